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

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..color.codes import VALUE_BITS, have_mode
from ..color.color import Mode
from ..state.halves import Looks
from ..state.pixel_type import PixelType

type Picture = NDArray[np.float32]

DUTIES = slice(3)
LEVEL, LEAST, WHITENESS, MIREDS = range(3, 7)


def dark_picture(calibration: Calibration, pixel_count: int) -> Picture:
    """Return the picture of a dark strip."""
    rows = MIREDS + 1 if calibration.dim_to_warm else LEAST + 1
    return np.zeros((2, rows, pixel_count), np.float32)


def picture_of(kind: PixelType, looks: Looks) -> Picture:
    """Return the picture of some looks, without their effects."""
    calibration, lit = kind.calibration, looks.lit
    picture = dark_picture(calibration, lit.shape[1])
    duties, floors = kind.shade(looks)
    colors = np.count_nonzero(lit[0])
    picture[0, DUTIES][:, lit[0]] = duties[:3, :colors]
    picture[1, :2][:, lit[1]] = duties[3:, colors:]
    picture[:, LEAST][lit] = floors
    picture[:, LEVEL] = looks.levels
    picture[:, LEVEL] /= 255
    picture[:, DUTIES] *= picture[:, LEVEL, None]
    if calibration.dim_to_warm:
        picture[:, WHITENESS] = have_mode(looks.color, Mode.KELVIN) * picture[:, LEVEL]
        kelvins = np.maximum(looks.color & VALUE_BITS, 1)
        picture[:, MIREDS] = 1e6 / kelvins * picture[:, WHITENESS]
        # The output adds it again, for whichever level a fade has reached by then.
        picture[:, DUTIES] -= warming(calibration, picture)
    return picture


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
