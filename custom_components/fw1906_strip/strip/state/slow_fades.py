"""How far the slow fades of some halves have come."""

import numpy as np

from ..color.calibration import Calibration, Floats
from ..color.codes import VALUE_BITS, Codes, from_values, have_mode
from ..color.color import Mode
from ..hardware.leds import COLOR, WHITE
from .halves import NEVER, Halves, Mask, tidy

LONGEST_SHORT_FADE = 60
"""In seconds. A longer fade is part of the state, and so is a `dim`."""
INSTANT = 1e-6
"""The seconds of a fade that takes none."""
FIRST_STEP = 1e-6
"""The share of its brightness at which a fade from dark begins."""


def frozen(halves: Halves, calibration: Calibration, now: float) -> Halves:
    """Return halves that are where their slow fades have got to.

    This is the sum that the renderer does on pictures, done on colours.
    """
    origin, shown, fading = halves.origin, halves.copy(), halves.ends > now
    left = np.zeros(fading.shape)
    ends, starts = halves.ends[fading], halves.starts[fading]
    left[fading] = np.minimum((ends - now) / np.maximum(ends - starts, INSTANT), 1)
    old = origin.levels * left
    new = halves.levels * np.maximum(1 - left, FIRST_STEP) * (now >= halves.starts)
    levels = np.minimum(old + new, np.maximum(origin.levels, halves.levels))
    shown.lit = levels > 0

    leaves, arrives = (old > 0) & ~halves.lit, fading & halves.lit & ~origin.lit
    if (hands_over := (leaves & arrives[::-1]).any(axis=0)).any():
        # The two halves share out the pixel's brightness, which so does not dip.
        total = levels[:, hands_over].sum(axis=0)
        shares = levels[:, hands_over] / total
        levels[:, hands_over] = total.clip(max=255) * shares ** (1 / calibration.gamma)
    np.copyto(shown.brightness, tidy(levels), where=fading & shown.lit)

    only_old = (old > 0) & (new == 0)
    np.copyto(shown.color, origin.color, where=only_old)
    np.copyto(shown.effect, origin.effect, where=only_old)
    blends = (old > 0) & (new > 0) & (halves.color != origin.color)
    blends &= (halves.effect == 0) & (origin.effect == 0)
    for row, half in enumerate((COLOR, WHITE)):
        if blends[row].any():
            at = row, blends[row]
            way = new[at] / (old[at] + new[at])
            shown.color[at] = _blend(
                calibration, origin.color[at], halves.color[at], way, half
            )

    np.copyto(shown.last, shown.lit, where=shown.lit_pixels)
    shown.black &= ~shown.lit
    shown.opacity += (origin.opacity - shown.opacity) * left
    shown.ends[~fading] = NEVER
    _follow_beneath(shown, halves, fading & shown.lit)
    return shown


def _blend(
    calibration: Calibration, start: Codes, end: Codes, way: Floats, half: int
) -> Codes:
    colors = start.copy()
    whites = have_mode(start, Mode.KELVIN) & have_mode(end, Mode.KELVIN)
    first, last = (1 / (codes[whites] & VALUE_BITS) for codes in (start, end))
    kelvins = 1 / (first + (last - first) * way[whites])
    colors[whites] = from_values(Mode.KELVIN, kelvins[None])
    first, last = (calibration.duties_of(codes[~whites]) for codes in (start, end))
    colors[~whites] = calibration.nearest(first + (last - first) * way[~whites], half)
    return colors


def _follow_beneath(shown: Halves, goal: Halves, moved: Mask) -> None:
    """Dim what is beneath an effect as far as the effect itself is dimmed."""
    if (moved := moved & (goal.effect != 0)).any():
        ratios = (shown.brightness / goal.brightness * moved).max(axis=0)
        followed = np.minimum(goal.beneath.brightness * ratios, 255)
        where = (goal.effect != 0) & (ratios > 0) & goal.beneath.last
        np.copyto(shown.beneath.brightness, tidy(followed), where=where)
