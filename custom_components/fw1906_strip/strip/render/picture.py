"""The array that whole-frame work shares.

A picture is shaped (2, rows, pixels). For the colour half it holds red, green, blue and
the level; for the white half cold, warm, nothing and the level. The level goes from
0 to 1 as the eye sees it, and each duty is already multiplied by it. A straight line
between two pictures is then an even fade that keeps its hue on the way to black, and
pictures can be added.

The next row carries the floor that output/dimming.py gave the colour, and is 0 where a
half is dark. With `dim_to_warm`, two more tell how much of a half is a temperature,
and which, both multiplied by the level too.
"""

from collections.abc import Iterable
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration, Duties
from ..color.color import Mode
from ..hardware.leds import COLOR, WHITE
from ..state.pixel import Half, LitHalves
from ..state.pixel_type import PixelType

type Picture = NDArray[np.float32]
type Mask = NDArray[np.bool_]
"""Shaped (2, 1, pixels): a flag for each half."""

DUTIES = slice(3)
LEVEL, LEAST, WHITENESS, MIREDS = range(3, 7)
DARK_HALF = (0.0,) * 5
PIXEL = Struct("10f")


def dark_picture(calibration: Calibration, pixel_count: int) -> Picture:
    """Return the picture of a dark strip."""
    rows = MIREDS + 1 if calibration.dim_to_warm else LEAST + 1
    return np.zeros((2, rows, pixel_count), np.float32)


def picture_of(kind: PixelType, shown: Iterable[tuple[int, LitHalves]]) -> Picture:
    """Return the picture of some stretches of pixels, without their effects."""
    shade, values, counts, mireds = kind.shade, bytearray(), [], []
    warms = kind.calibration.dim_to_warm
    for count, halves in shown:
        first, second = halves
        color: Duties = DARK_HALF
        white: Duties = DARK_HALF
        if first:
            duties, least = shade(first, halves)
            color = *duties[:3], first.brightness, least[0]
        if second:
            if second is not first:
                duties, least = shade(second, halves)
            white = *duties[3:], 0, second.brightness, least[1]
        values += PIXEL.pack(*color, *white)
        counts.append(count)
        if warms:
            mireds.append([_mireds(kind, half) for half in halves])
    picture = dark_picture(kind.calibration, len(counts))
    picture[:, : LEAST + 1] = (
        np.frombuffer(values, np.float32).reshape(-1, 2, 5).transpose(1, 2, 0)
    )
    picture[:, LEVEL] /= 255
    picture[:, DUTIES] *= picture[:, LEVEL, None]
    if warms:
        picture[:, MIREDS] = np.transpose(mireds) * picture[:, LEVEL]
        picture[:, WHITENESS] = (picture[:, MIREDS] > 0) * picture[:, LEVEL]
        # The output adds it again, for whichever level a fade has reached by then.
        picture[:, DUTIES] -= warming(kind.calibration, picture)
    return picture.repeat(counts, axis=2)


def warming(calibration: Calibration, picture: Picture) -> Picture:
    """Return what `dim_to_warm` adds to the duties of a picture."""
    knots, duties = calibration.whites
    shift = np.zeros_like(picture[:, DUTIES])
    ends = np.where(picture[0, WHITENESS] > 0, knots[-1], 1e6 / calibration.warm_kelvin)
    for half, channels in enumerate((duties[:3], duties[3:])):
        whiteness, level = picture[half, WHITENESS], picture[half, LEVEL]
        if whiteness.any():
            asked = picture[half, MIREDS] / np.maximum(whiteness, 1e-30)
            dimmed = (255 * (1 - level) / 254).clip(0, 1)
            shown = asked + np.maximum(ends - asked, 0) * dimmed
            for row, curve in enumerate(channels):
                change = np.interp(shown, knots, curve) - np.interp(asked, knots, curve)
                shift[half, row] = whiteness * change
    return shift


def _mireds(kind: PixelType, half: Half | None) -> float:
    if half is None or half.color.mode is not Mode.KELVIN:
        return 0
    return (
        0 if half.effect and kind.painted_by(half.effect) else 1e6 / half.color.value[0]
    )


def resized[T: np.generic](
    array: NDArray[T], shape: tuple[int, ...], fill: float = 0
) -> NDArray[T]:
    """Return a copy of an array for another number of pixels, or of rows."""
    copy = np.full(shape, fill, array.dtype)
    kept = tuple(map(slice, map(min, shape, array.shape, strict=True)))
    copy[kept] = array[kept]
    return copy


def half_rows(halves: int) -> slice:
    """Return the rows of a picture that a mask of halves stands for."""
    return slice(0 if halves & COLOR else 1, 2 if halves & WHITE else 1)
