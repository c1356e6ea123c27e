"""From a picture to bytes: the curve, and the one rounding."""

from typing import override

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..render.picture import DUTIES, LEVEL, Picture

type Bytes = NDArray[np.uint8]
"""Shaped (2, 3, pixels): red, green, blue, then cold, warm and a zero."""

TINY = np.float32(1e-30)
GOLDEN_RATIO = (1 + 5**0.5) / 2
BLEND_BELOW = 32
# Keeps a sum that is whole but for the error of floats from rounding either way.
THRESHOLD_MARGIN = 0.002


class EvenDimming:
    """Gives equal pixels equal bytes."""

    def __init__(self, gamma: float) -> None:
        """Use a gamma."""
        self._gamma = gamma

    def curve(self, picture: Picture) -> Picture:
        """Return each output's duty, from 0 to 255 and not yet rounded."""
        duties = picture[:, DUTIES]
        gain = 255 * picture[:, LEVEL, None] ** (self._gamma - 1)
        # The strongest LED of a lit half gets at least 1, and the others keep the hue.
        least = 1 / duties.max(axis=1, keepdims=True, initial=TINY)
        exact: Picture = duties * np.maximum(gain, least)
        return np.minimum(exact, 255, out=exact)

    def round(self, exact: Picture) -> Bytes:
        """Return the bytes for some duties."""
        return np.rint(exact).astype(np.uint8)


class BlendDimming(EvenDimming):
    """Lets dim neighbours round differently, so that they average to the true level."""

    def __init__(self, gamma: float, pixel_count: int) -> None:
        """Give each pixel a threshold. Those of any stretch are evenly spread."""
        super().__init__(gamma)
        spread = np.arange(1, pixel_count + 1) * GOLDEN_RATIO % 1
        self._thresholds = spread.clip(THRESHOLD_MARGIN, 1 - THRESHOLD_MARGIN)

    @override
    def curve(self, picture: Picture) -> Picture:
        levels = np.maximum(picture[:, LEVEL, None], 1 / 255)
        above_one = np.maximum(255 * levels - 1, 0) / 254
        exact: Picture = picture[:, DUTIES] * (
            (1 + 254 * above_one**self._gamma) / levels
        )
        # The duties of a lit pixel add up to at least 1.
        exact /= exact.sum(axis=(0, 1)).clip(TINY, 1)
        return np.minimum(exact, 255, out=exact)

    @override
    def round(self, exact: Picture) -> Bytes:
        outputs = exact.reshape(6, -1)
        # Rounding the running sum keeps the pixel's total, as well as each share.
        sums = np.floor(outputs.cumsum(axis=0) + self._thresholds)
        blended = np.diff(sums, axis=0, prepend=0)
        is_dim = outputs.max(axis=0) < BLEND_BELOW
        rounded = np.where(is_dim, blended, np.rint(outputs))
        return rounded.astype(np.uint8).reshape(exact.shape)


def dimming_of(calibration: Calibration, pixel_count: int) -> EvenDimming:
    """Return the dimming that a strip is set to."""
    if calibration.blend_dimming:
        return BlendDimming(calibration.gamma, pixel_count)
    return EvenDimming(calibration.gamma)
