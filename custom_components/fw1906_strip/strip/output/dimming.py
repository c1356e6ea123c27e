"""The dim end: the floor, the curve, and how a picture at rest is rounded."""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..color.calibration import Calibration, Floats
from ..hardware.view import View
from ..render.picture import DUTIES, LEAST, LEVEL, WHITENESS, Picture, warming

type Bytes = NDArray[np.uint8]
"""Shaped (2, 3, pixels): red, green, blue, then cold, warm and a zero."""
type Flags = NDArray[np.bool_]
"""One for each pixel."""

TINY = np.float32(1e-30)
DITHER_BELOW = 32
"""From this duty on, one step is too small to see."""
FAINTEST_SHARE = 1 / 8
"""An LED that is weaker, beside the strongest, hardly changes the hue."""
MOST_COLDER = 300
"""The kelvins by which rounding may make a white colder than was asked."""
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

    def floor(self, duties: Floats, brightness: ArrayLike) -> Floats:
        """Return the least duty of colours' strongest RGB LEDs, and of their whites.

        Rounding would turn a dim orange red. So, unless neighbours share the
        fractions, it stays where every LED that counts has a whole step.
        """
        if self._lowest:
            return np.ones((2, duties.shape[1]))
        color, white, whites = duties[:3].max(0), duties[3:].max(0), duties[3:].sum(0)
        faintest = np.maximum(color, white) * FAINTEST_SHARE
        is_dim = faintest * 255 * np.divide(brightness, 255) ** self._gamma < 1
        weakest = np.where(duties >= faintest, duties, np.inf).min(axis=0)
        gain = (is_dim & (color > 0)) / (weakest + TINY)
        is_temperature = (color == 0) & (abs(whites - 1) < FLOAT_ERROR)
        white_floor = np.maximum(white * gain, 1) * whites / (white + TINY)
        white_floor[is_temperature | (white == 0)] = 1
        return np.array([np.maximum(color * gain, 1), white_floor])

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
            # NumPy takes several times as long for a power of 0.
            gain = 255 * (levels + TINY) ** (self._gamma - 1)
            exact = duties * np.maximum(gain, least / strength)
        capped: Picture = np.minimum(exact, 255, out=exact)
        return capped

    def temperatures(self, picture: Picture) -> Flags | None:
        """Return where cold and warm share one duty, unless no pixel has both."""
        if not (self._calibration.leds.tunable and picture[1, LEVEL].any()):
            return None
        cold, warm, _, level = picture[1, : LEVEL + 1]
        are: Flags = np.abs(cold + warm - level) < FLOAT_ERROR * level
        return are

    def round(self, exact: Picture, temperatures: Flags | None) -> Bytes:
        """Return the bytes for some duties at rest."""
        rounded = self.whole_steps(exact, temperatures, np.rint)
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

    def whole_steps(
        self, exact: Picture, temperatures: Flags | None, round_: np.ufunc
    ) -> Bytes:
        """Round each duty alone, but a temperature's two so that their sum is right."""
        rounded = round_(exact)
        if temperatures is not None:
            total = exact[1, 0] + exact[1, 1]
            shared = temperatures | (total < 1 + FLOAT_ERROR)
            # Sharing out the whole steps lets neither fall as the brightness rises.
            steps, share = round_(total), exact[1, 0] / (total + TINY)
            kelvins = self._calibration.kelvin_at(share.astype(float)) + MOST_COLDER
            most = np.floor(steps * self._calibration.cold_share(kelvins) + FLOAT_ERROR)
            cold = np.minimum(np.rint(steps * share), most)
            np.copyto(rounded[1, :2], (cold, steps - cold), where=shared)
        whole: Bytes = rounded.astype(np.uint8)
        return whole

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
            *((v.rows, v.path) for v in self._lights),
        ]:
            if wanted[rows, path].any() and not shows[rows, path].any():
                duties = exact[rows][:, :, path]
                total = duties.sum(axis=(0, 1))
                # The pixel that would be the first to light as the brightness rises.
                place = ((total + self._thresholds[path]) * (total > 0)).argmax()
                half, led = divmod(int(duties[:, :, place].argmax()), 3)
                half, pixel = half + (rows.start or 0), pixels[path][place]
                rounded[half, led, pixel] = shows[half, pixel] = 1
