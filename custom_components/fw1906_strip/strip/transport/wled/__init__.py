"""Stock WLED, 0.14 to 16, as a bridge."""

from .transport import WledTransport

__all__ = ["WledTransport"]
