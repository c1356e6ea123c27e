"""The stand-by frame: what a bridge shows when it turns its strip on by itself."""

import math
import zlib

from ..base import Lamp
from ..ddp_packet import whole_triplets

SETTLE_SECONDS = 5.0
# It takes a whole render, which a stream of commands must not pay for each time.
RENDER_DELAY = 1.0


class StandbyFrame:
    """Renders it soon after the lights change, and waits for it to stay the same."""

    def __init__(self, lamp: Lamp, now: float) -> None:
        """Render nothing yet."""
        self._lamp = lamp
        self._revision = lamp.revision
        self._changed_at = now
        self._render_at = now + RENDER_DELAY
        self._settled_at = math.inf
        self.data = b""
        self.checksum = 0

    def notice(self, now: float) -> bool:
        """Return whether the lights have changed since the last look."""
        if self._revision == self._lamp.revision:
            return False
        self._revision, self._changed_at = self._lamp.revision, now
        self._render_at = min(self._render_at, now + RENDER_DELAY)
        return True

    def advance(self, now: float) -> float | None:
        """Render if due. Return when to call again, or None once it has settled."""
        self.notice(now)
        if now >= self._render_at:
            self._render_at = math.inf
            data = whole_triplets(self._lamp.standby_frame())
            if data != self.data:
                self.data, self.checksum = data, zlib.crc32(data)
                self._settled_at = self._changed_at + SETTLE_SECONDS
        if self._render_at < math.inf:
            return self._render_at
        return self._settled_at if now < self._settled_at else None
