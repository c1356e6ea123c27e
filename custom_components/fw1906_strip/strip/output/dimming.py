"""The dim end: the floor, the curve, and how a picture at rest is rounded."""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration, Duties
from ..hardware.view import View
from ..render.picture import (
    DUTIES,
    LEAST,
    LEVEL,
    WHITENESS,
    Picture,
    half_rows,
    warming,
)
from ..state.pixel_type import ONE_STEP, Least

type Bytes = NDArray[np.uint8]
"""Shaped (2, 3, pixels): red, green, blue, then cold, warm and a zero."""
type Flags = NDArray[np.bool_]
"""One for each pixel."""

TINY = np.float32(1e-30)
DITHER_BELOW = 32
"""From this duty on, one step is too small to see."""
FAINTEST_SHARE = 1 / 8
"""An LED that is weaker, beside the strongest, hardly changes the hue."""
GOLDEN_RATIO = (1 + 5**0.5) / 2
FLOAT_ERROR = 1e-4
# Keeps a sum that is whole but for the error of floats from rounding either way.
THRESHOLD_MARGIN = 0.002


class Dimming(StrEnum):
    """How a strip shows the levels that eight bits cannot."""

    EVEN = "even"
    BLEND = "blend"
    DEEP = "deep"


LOWEST_DUTY = {Dimming.BLEND: 1, Dimming.DEEP: 1 / 16}
"""At brightness 1, where neighbours share out the fractions of a step."""


def thresholds(pixel_count: int, step: float, first: float) -> NDArray[np.float64]:
    """Return a threshold for each pixel. Those of any stretch are evenly spread."""
    spread = (first + np.arange(pixel_count) * step) % 1
    return spread.clip(THRESHOLD_MARGIN, 1 - THRESHOLD_MARGIN)


class Dimmer:
    """Turns pictures into duties, and those into bytes."""

    def __init__(
        self,
        calibration: Calibration,
        dimming: Dimming,
        pixel_count: int,
        lights: Sequence[View] = (),
    ) -> None:
        """Take the lights that must not go dark while they are on."""
        self._calibration = calibration
        self._gamma = calibration.gamma
        self._lowest = LOWEST_DUTY.get(dimming)
        self._thresholds = thresholds(pixel_count, GOLDEN_RATIO, GOLDEN_RATIO)
        self._lights = lights
        self.leaves_pixels_dark = dimming is Dimming.DEEP

    def floor(self, duties: Duties, brightness: float) -> Least:
        """Return the least duty of a colour's strongest RGB LED, and of its whites.

        Rounding would turn a dim orange red. So, unless neighbours share the
        fractions, it stays where every LED that counts has a whole step.
        """
        if self._lowest:
            return ONE_STEP
        red, green, blue, cold, warm = duties
        color, white, gain = max(red, green, blue), max(cold, warm), 0.0
        faintest = max(color, white) * FAINTEST_SHARE
        if color and faintest * 255 * (brightness / 255) ** self._gamma < 1:
            gain = 1 / min([duty for duty in duties if duty >= faintest])
        if not white or (not color and abs(cold + warm - 1) < FLOAT_ERROR):
            return max(color * gain, 1), 1
        return max(color * gain, 1), max(white * gain, 1) * (cold + warm) / white

    def curve(self, picture: Picture) -> Picture:
        """Return each LED's duty, from 0 to 255 and not yet rounded."""
        duties, least = picture[:, DUTIES], picture[:, LEAST, None]
        levels = picture[:, LEVEL, None]
        if self._calibration.dim_to_warm:
            duties = duties + warming(self._calibration, picture)
            duties[duties < FLOAT_ERROR * picture[:, WHITENESS, None]] = 0
        exact: Picture
        if lowest := self._lowest:
            above = np.maximum(255 * levels - least, 0) / 254
            duty = lowest * least + (255 - lowest) * above**self._gamma
            exact = duties * (duty / np.maximum(levels, least / 255 + TINY))
            # The duties of a lit pixel add up to at least the lowest.
            total = lowest * np.minimum(least[0] + least[1], 1)
            exact *= np.maximum(total / (exact.sum(axis=(0, 1)) + TINY), 1)
        else:
            strength = duties.max(axis=1, keepdims=True, initial=TINY)
            strength[1, 0] += duties[1, :2].min(axis=0)
            gain = 255 * levels ** (self._gamma - 1)
            exact = duties * np.maximum(gain, least / strength)
        capped: Picture = np.minimum(exact, 255, out=exact)
        return capped

    def temperatures(self, picture: Picture) -> Flags | None:
        """Return where cold and warm share one duty, if the strip has both."""
        if not self._calibration.leds.tunable:
            return None
        cold, warm, _, level = picture[1, : LEVEL + 1]
        are: Flags = np.abs(cold + warm - level) < FLOAT_ERROR * level
        return are

    def round(self, exact: Picture, temperatures: Flags | None) -> Bytes:
        """Return the bytes for some duties at rest."""
        rounded = whole_steps(exact, temperatures, np.rint)
        if not self._lowest:
            return rounded
        outputs = exact.reshape(6, -1)
        # Rounding the running sum keeps the pixel's total, as well as each share.
        sums = np.floor(outputs.cumsum(axis=0) + self._thresholds)
        shared = np.diff(sums, axis=0, prepend=0).reshape(exact.shape)
        peaks = outputs.max(axis=0)
        if temperatures is not None:
            np.maximum(peaks, outputs[3] + outputs[4], out=peaks, where=temperatures)
        np.copyto(rounded, shared, "unsafe", peaks < DITHER_BELOW)
        if self.leaves_pixels_dark:
            self._leave_none_dark(exact, rounded)
        return rounded

    def _leave_none_dark(self, exact: Picture, rounded: Bytes) -> None:
        """Light one LED of each light, and of each row of lit pixels, that has none."""
        wanted, shows = exact.max(axis=1) > 0, rounded.max(axis=1) > 0
        lit = wanted.any(axis=0)
        if (wanted == shows).all():
            return
        edges = np.flatnonzero(np.diff(lit, prepend=False, append=False))
        shown_before = np.append(0, shows.any(axis=0).cumsum())[edges]
        dark_rows = edges.reshape(-1, 2)[shown_before[::2] == shown_before[1::2]]
        places = [(slice(2), slice(*row)) for row in dark_rows.tolist()]
        pixels = np.arange(len(lit))
        for rows, path in [
            *places,
            *((half_rows(v.halves), v.path) for v in self._lights),
        ]:
            if wanted[rows, path].any() and not shows[rows, path].any():
                duties = exact[rows][:, :, path]
                total = duties.sum(axis=(0, 1))
                # The pixel that would be the first to light as the brightness rises.
                place = ((total + self._thresholds[path]) * (total > 0)).argmax()
                half, led = divmod(int(duties[:, :, place].argmax()), 3)
                half, pixel = half + (rows.start or 0), pixels[path][place]
                rounded[half, led, pixel] = shows[half, pixel] = 1


def whole_steps(exact: Picture, temperatures: Flags | None, round_: np.ufunc) -> Bytes:
    """Round each duty alone, but a temperature's two so that their sum is right."""
    rounded = round_(exact)
    if temperatures is not None:
        total = exact[1, 0] + exact[1, 1]
        shared = temperatures | (total < 1 + FLOAT_ERROR)
        # Sharing out the whole steps lets neither fall as the brightness rises.
        steps = round_(total)
        cold = np.rint(exact[1, 0] * (steps / (total + TINY)))
        np.copyto(rounded[1, :2], (cold, steps - cold), where=shared)
    whole: Bytes = rounded.astype(np.uint8)
    return whole
