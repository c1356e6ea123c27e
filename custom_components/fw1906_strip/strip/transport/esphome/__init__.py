"""An ESP that runs this project's own ESPHome firmware."""

from .query import query_status
from .transport import EsphomeTransport

__all__ = ["EsphomeTransport", "query_status"]
