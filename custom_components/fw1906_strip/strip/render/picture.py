"""The array that whole-frame work shares.

A picture is shaped (2, 4, pixels). For the colour half it holds red, green, blue and
the level; for the white half cold, warm, nothing and the level. The level goes from
0 to 1 as the eye sees it, and each duty is already multiplied by it. A straight
line between two pictures is then an even fade that keeps its hue on the way to black.
"""

from collections.abc import Iterable
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..hardware.leds import COLOR, WHITE
from ..state.pixel import LitHalves

type Picture = NDArray[np.float32]
type Mask = NDArray[np.bool_]

DUTIES = slice(3)
LEVEL = 3
PIXEL = Struct("8f")


def dark_picture(pixel_count: int) -> Picture:
    """Return the picture of a dark strip."""
    return np.zeros((2, 4, pixel_count), np.float32)


def picture_of(
    calibration: Calibration, shown: Iterable[tuple[int, LitHalves]]
) -> Picture:
    """Return the picture of some stretches of pixels, without their effects."""
    duties_of, rows, counts = calibration.duties, bytearray(), []
    for count, (color, white) in shown:
        red = green = blue = cold = warm = 0.0
        if color:
            red, green, blue, cold, warm = duties_of(color.color)
        if white is not color:
            cold, warm = duties_of(white.color)[3:] if white else (0, 0)
        first, second = (
            color.brightness if color else 0,
            white.brightness if white else 0,
        )
        rows += PIXEL.pack(red, green, blue, first, cold, warm, 0, second)
        counts.append(count)
    columns = np.frombuffer(rows, np.float32).reshape(-1, 2, 4).transpose(1, 2, 0)
    picture = columns.repeat(counts, axis=2)
    picture[:, LEVEL] /= 255
    picture[:, DUTIES] *= picture[:, LEVEL, None]
    return picture


def half_rows(halves: int) -> slice:
    """Return the rows of picture that a mask of halves stands for."""
    return slice(0 if halves & COLOR else 1, 2 if halves & WHITE else 1)
