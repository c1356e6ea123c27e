"""An ESP that runs this project's own ESPHome firmware."""

from .pairing import Keys, Pairing
from .query import Contact
from .transport import EsphomeTransport

__all__ = ["Contact", "EsphomeTransport", "Keys", "Pairing"]
