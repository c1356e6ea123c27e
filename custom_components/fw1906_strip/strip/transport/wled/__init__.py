"""Stock WLED, 0.14 to 16, as a bridge."""

from .hold import Hold
from .placement import WledRun
from .transport import WledTransport

__all__ = ["Hold", "WledRun", "WledTransport"]
