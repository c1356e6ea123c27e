"""Steps from one colour to another that look even to the eye."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .calibration import Calibration
from .codes import (
    VALUE_BITS,
    Codes,
    are_black,
    codes_of,
    from_values,
    have_mode,
    values_of,
)
from .color import Color, Mode

type Shares = NDArray[np.float64]

# The matrices of Björn Ottosson's Oklab. Its last step is linear, so a straight line
# between the cube roots of these cone responses is a straight line in Oklab.
RGB_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
)
CONES_TO_RGB = np.linalg.inv(RGB_TO_CONES)
SCREEN_GAMMA = 2.2
LINEAR = (np.arange(256) / 255) ** SCREEN_GAMMA

# Finer steps than these change no byte, and would make a gradient's mix longer.
SHARE_STEPS = 1024
KELVIN_STEP = 5


class Pattern(NamedTuple):
    """A colour for each pixel, and its share of the brightness."""

    colors: Codes
    shares: Shares


def between(calibration: Calibration, start: Codes, end: Codes, way: Shares) -> Pattern:
    """Return, for each pair of colours, the one at a share of the way between."""
    from_black, to_black = are_black(start), are_black(end)
    colors = np.where(from_black | (way == 1) & ~to_black, end, start)
    shares = np.where(from_black, way, np.where(to_black, 1 - way, 1))
    shares = np.ceil((shares * SHARE_STEPS).round(6)) / SHARE_STEPS

    rest = ~(from_black | to_black) & (start != end) & (way > 0) & (way < 1)
    for blend, mode in (_in_mireds, Mode.KELVIN), (_in_oklab, Mode.RGB):
        if (both := rest & have_mode(start, mode) & have_mode(end, mode)).any():
            colors[both] = blend(start[both], end[both], way[both])
            rest &= ~both
    if rest.any():
        # One set of LEDs hands over to another, at a steady total.
        first, last = (calibration.duties_of(codes[rest]) for codes in (start, end))
        duties = first + (last - first) * way[rest]
        colors[rest] = calibration.codes_of(Mode.RGBWW, duties)
    return Pattern(colors, shares)


def gradient(calibration: Calibration, colors: Sequence[Color], length: int) -> Pattern:
    """Spread colours evenly over some pixels, the first and last at the ends."""
    stops, spans = codes_of(colors), len(colors) - 1
    places = np.arange(length) * spans / max(length - 1, 1)
    before = places.astype(int)
    after = np.minimum(before + 1, spans)
    return between(calibration, stops[before], stops[after], places - before)


def _in_mireds(start: Codes, end: Codes, way: Shares) -> Codes:
    kelvins = 1 / ((1 - way) / (start & VALUE_BITS) + way / (end & VALUE_BITS))
    return from_values(Mode.KELVIN, KELVIN_STEP * np.rint([kelvins / KELVIN_STEP]))


def _in_oklab(start: Codes, end: Codes, way: Shares) -> Codes:
    first, last = (
        np.cbrt(RGB_TO_CONES @ LINEAR[values_of(c)[:3]]) for c in (start, end)
    )
    roots = first + (last - first) * way
    linear = np.clip(CONES_TO_RGB @ (roots * roots * roots), 0, 1)
    return from_values(Mode.RGB, 255 * linear ** (1 / SCREEN_GAMMA))
