"""Blends between colours that look even to the eye."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .calibration import Mixer
from .color import Color, Mode

type Stroke = tuple[Color, float]
"""A colour and its share of the brightness."""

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


def blend(
    mixer: Mixer, start: Color, end: Color, shares: Sequence[float]
) -> list[Stroke]:
    """Return the colours at some shares of the way from one to another."""
    if start.is_black:
        return [(end, share) for share in shares]
    if end.is_black:
        return [(start, 1 - share) for share in shares]
    if start == end:
        return [(start, 1)] * len(shares)
    way = np.array(shares)[:, None]
    if start.mode is end.mode is Mode.KELVIN:
        mode = Mode.KELVIN
        values = 1 / ((1 - way) / start.value[0] + way / end.value[0])
    elif start.mode is end.mode is Mode.RGB:
        mode = Mode.RGB
        cones = (1 - way) * _cone_roots(start) + way * _cone_roots(end)
        linear = np.clip(cones**3 @ CONES_TO_RGB.T, 0, 1)
        values = 255 * linear ** (1 / SCREEN_GAMMA)
    else:
        # One set of LEDs hands over to another, at a steady total.
        mode = Mode.RGBWW
        tints = (1 - way) * mixer.tint(start) + way * mixer.tint(end)
        values = 255 * tints ** (1 / mixer.calibration.gamma)
    rows = np.rint(values).astype(int).tolist()
    return [
        (start if share == 0 else end if share == 1 else Color(mode, tuple(row)), 1)
        for share, row in zip(shares, rows, strict=True)
    ]


def gradient(mixer: Mixer, colors: Sequence[Color], length: int) -> list[Stroke]:
    """Spread colours evenly over some pixels, the first and last at the ends."""
    spans = len(colors) - 1
    if not spans or length == 1:
        return [(colors[0], 1)] * length
    shares: dict[int, list[float]] = {}
    for index in range(length):
        place = index * spans / (length - 1)
        span = min(int(place), spans - 1)
        shares.setdefault(span, []).append(place - span)
    return [
        stroke
        for span, within in shares.items()
        for stroke in blend(mixer, colors[span], colors[span + 1], within)
    ]


def _cone_roots(tone: Color) -> NDArray[np.float64]:
    linear = (np.array(tone.value) / 255) ** SCREEN_GAMMA
    return np.asarray(np.cbrt(RGB_TO_CONES @ linear), dtype=np.float64)
