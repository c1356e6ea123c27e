"""The array that whole-frame work shares.

A picture is shaped (2, 4, pixels). For the colour half it holds red, green, blue and
the level; for the white half cold, warm, nothing and the level. The level goes from
0 to 1 as the eye sees it, and each duty is already multiplied by it. A straight line
between two pictures is then an even fade that keeps its hue on the way to black, and
pictures can be added.
"""

from collections.abc import Iterable
from struct import Struct

import numpy as np
from numpy.typing import NDArray

from ..hardware.leds import COLOR, WHITE
from ..state.pixel import LitHalves
from ..state.pixel_type import PixelType

type Picture = NDArray[np.float32]
type Mask = NDArray[np.bool_]
"""Shaped (2, 1, pixels): a flag for each half."""

DUTIES = slice(3)
LEVEL = 3
PIXEL = Struct("8f")


def dark_picture(pixel_count: int) -> Picture:
    """Return the picture of a dark strip."""
    return np.zeros((2, 4, pixel_count), np.float32)


def picture_of(kind: PixelType, shown: Iterable[tuple[int, LitHalves]]) -> Picture:
    """Return the picture of some stretches of pixels, without their effects."""
    dimmed, rows, counts = kind.dimmed, bytearray(), []
    for count, (first, second) in shown:
        red = green = blue = cold = warm = color_level = white_level = 0.0
        if first:
            (red, green, blue, cold, warm), color_level = dimmed(first)
        if not second:
            cold = warm = 0
        elif second is first:
            white_level = color_level
        else:
            (_, _, _, cold, warm), white_level = dimmed(second)
        rows += PIXEL.pack(red, green, blue, color_level, cold, warm, 0, white_level)
        counts.append(count)
    picture = (
        np.frombuffer(rows, np.float32).reshape(-1, 2, 4).transpose(1, 2, 0).copy()
    )
    picture[:, LEVEL] /= 255
    picture[:, DUTIES] *= picture[:, LEVEL, None]
    return picture.repeat(counts, axis=2)


def resized[T: np.generic](
    array: NDArray[T], pixel_count: int, fill: float = 0
) -> NDArray[T]:
    """Return a copy of an array for another number of pixels."""
    copy = np.full((*array.shape[:-1], pixel_count), fill, array.dtype)
    kept = min(array.shape[-1], pixel_count)
    copy[..., :kept] = array[..., :kept]
    return copy


def half_rows(halves: int) -> slice:
    """Return the rows of a picture that a mask of halves stands for."""
    return slice(0 if halves & COLOR else 1, 2 if halves & WHITE else 1)
