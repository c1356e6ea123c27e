"""Steps from one colour to another that look even to the eye."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .calibration import Calibration
from .color import Color, Mode

type DimmedColor = tuple[Color, float]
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


def between(
    calibration: Calibration, start: Color, end: Color, shares: ArrayLike
) -> list[DimmedColor]:
    """Return the colours at some rising shares of the way from one to another."""
    way = np.asarray(shares)[:, None]
    if start.is_black:
        return [(end, share) for share in way[:, 0].tolist()]
    if end.is_black:
        return [(start, 1 - share) for share in way[:, 0].tolist()]
    if start == end:
        return [(start, 1)] * len(way)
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
        duties = (1 - way) * calibration.duties(start) + way * calibration.duties(end)
        values = 255 * duties ** (1 / calibration.gamma)
    # Neighbours on a long strip often round alike, and then share one object.
    rows = np.rint(values).astype(int)
    is_new = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))
    colors = [(Color(mode, tuple(row)), 1.0) for row in rows[is_new].tolist()]
    steps = [colors[index] for index in (is_new.cumsum() - 1).tolist()]
    if way[0] == 0:
        steps[0] = start, 1
    if way[-1] == 1:
        steps[-1] = end, 1
    return steps


def gradient(
    calibration: Calibration, colors: Sequence[Color], length: int
) -> list[DimmedColor]:
    """Spread colours evenly over some pixels, the first and last at the ends."""
    spans = len(colors) - 1
    if not spans or length == 1:
        return [(colors[0], 1)] * length
    if len(colors) == length:
        return [(color, 1) for color in colors]
    places = np.arange(length) * spans / (length - 1)
    numbers = np.minimum(places.astype(int), spans - 1)
    used, firsts = np.unique(numbers, return_index=True)
    steps = []
    for span, shares in zip(
        used.tolist(), np.split(places - numbers, firsts[1:]), strict=True
    ):
        steps += between(calibration, colors[span], colors[span + 1], shares)
    return steps


def _cone_roots(color: Color) -> NDArray[np.float64]:
    linear = (np.array(color.value) / 255) ** SCREEN_GAMMA
    return np.asarray(np.cbrt(RGB_TO_CONES @ linear), dtype=np.float64)
