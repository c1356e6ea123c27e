"""Takes a fade from the bytes that show to those at rest, without a step."""

import numpy as np

from ..render.picture import Picture
from .dimming import DITHER_BELOW, FLOAT_ERROR, Bytes, thresholds

# Not the step of the thresholds at rest, or the pixels that differ between two
# levels would all change at the same moment.
SILVER_RATIO = 1 + 2**0.5


class Glide:
    """Bends the exact duties a little, so that they meet the bytes at both ends."""

    def __init__(
        self, start: Picture, shown: Picture | Bytes, end: Picture, at_rest: Bytes
    ) -> None:
        """Take the exact duties at both ends, and what shows there."""
        way = start - end
        self._end = end
        self._per_duty = np.divide(
            1, way, out=np.zeros_like(way), where=np.abs(way) > FLOAT_ERROR / 10
        )
        self._end_error = at_rest - end
        self._start_error = shown - start - self._end_error

    def bent(self, exact: Picture) -> Picture:
        """Return duties that move one way for as long as the exact ones do."""
        bent: Picture = exact - self._end
        bent *= self._per_duty
        bent.clip(0, 1, out=bent)
        bent *= self._start_error
        bent += self._end_error
        bent += exact
        bent *= exact > 0
        return bent.clip(0, 255, out=bent)


class Dither:
    """Rounds each LED up or down against a threshold of its own."""

    def __init__(self, pixel_count: int) -> None:
        """Let warm round down where cold rounds up, so that their sum stays even."""
        spread = thresholds(pixel_count, SILVER_RATIO, 0.5).astype(np.float32)
        self._thresholds = np.tile(spread, (2, 3, 1))
        self._thresholds[1, 1] = 1 - spread

    def round(self, duties: Picture) -> Bytes:
        """Return the bytes for some duties."""
        added = np.where(duties < DITHER_BELOW, self._thresholds, np.float32(0.5))
        added += duties
        return added.astype(np.uint8)
