"""The array that whole-frame work shares.

Picture are shaped (2, 4, pixels). For the colour half they hold red, green, blue and
the level; for the white half cold, warm, nothing and the level. The level goes from
0 to 1 as the eye sees it, and each tint is already multiplied by it. A straight
line between two cells is then an even fade that keeps its hue on the way to black.
"""

from collections.abc import Iterable
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Mixer
from ..hardware.leds import COLOR, WHITE
from ..state.pixel import Look

type Picture = NDArray[np.float32]
type Mask = NDArray[np.bool_]

TINT = slice(3)
LEVEL = 3
PIXEL = Struct("8f")


def dark_cells(pixel_count: int) -> Picture:
    """Return the cells of a dark strip."""
    return np.zeros((2, 4, pixel_count), np.float32)


def cells_of(mixer: Mixer, looks: Iterable[Look]) -> Picture:
    """Return the cells of some pixels, without their effects."""
    tint_of, rows = mixer.tint, bytearray()
    for color, white in looks:
        red = green = blue = cold = warm = color_level = white_level = 0.0
        if color:
            (red, green, blue, _, _), color_level = tint_of(color.tone), color.level
        if white:
            (_, _, _, cold, warm), white_level = tint_of(white.tone), white.level
        rows += PIXEL.pack(red, green, blue, color_level, cold, warm, 0, white_level)
    cells = np.frombuffer(rows, np.float32).reshape(-1, 2, 4).transpose(1, 2, 0).copy()
    cells[:, LEVEL] /= 255
    cells[:, TINT] *= cells[:, LEVEL, None]
    return cells


def half_rows(halves: int) -> slice:
    """Return the rows of cells that a mask of halves stands for."""
    return slice(0 if halves & COLOR else 1, 2 if halves & WHITE else 1)
