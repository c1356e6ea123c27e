"""The pictures and timings of the paint, gauge and wipe actions."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from itertools import accumulate, pairwise

import numpy as np

from ..color.calibration import Calibration
from ..color.codes import are_black, codes_of, have_mode, values_of
from ..color.color import BLACK, FULL_RGB, TRANSPARENT, Color, Mode
from ..color.gradient import Pattern, Shares, between, gradient
from ..hardware.leds import COLOR


class PaintMode(StrEnum):
    """How colours are spread over pixels."""

    GRADIENT = "gradient"
    BLOCKS = "blocks"
    REPEAT = "repeat"


class Direction(StrEnum):
    """The way that a wipe travels."""

    FORWARD = "forward"
    BACKWARD = "backward"
    OUTWARD = "outward"
    INWARD = "inward"


def paint(
    calibration: Calibration, colors: Sequence[Color], mode: PaintMode, length: int
) -> Pattern:
    """Spread colours over some pixels."""
    if mode is PaintMode.GRADIENT:
        return gradient(calibration, colors, length)
    places, count = np.arange(length), len(colors)
    chosen = places * count // length if mode is PaintMode.BLOCKS else places % count
    return Pattern(codes_of(colors)[chosen], np.ones(length))


def gauge(
    calibration: Calibration, colors: Sequence[Color], share: float, length: int
) -> Pattern:
    """Fill a share of some pixels with the first of two colours.

    The pixel on the boundary shows the fraction.
    """
    # Rounded, so that 0.1 + 0.2 does not light another pixel.
    filled = round(min(max(share, 0), 1) * length, 6)
    color, background = (codes_of([one]).repeat(length) for one in colors)
    way = (filled - np.arange(length)).clip(0, 1)
    return between(calibration, background, color, way)


def fitted(calibration: Calibration, pattern: Pattern, halves: int) -> Pattern:
    """Return a pattern for some halves. On white LEDs, a grey is a dimmer white."""
    colors, shares = pattern
    if not halves & COLOR:
        greys = values_of(colors).max(axis=0) / 255
        shares = shares * np.where(have_mode(colors, Mode.RGB), greys, 1)
    black = are_black(colors)
    return Pattern(calibration.fit_all(colors * ~black, halves), shares * ~black)


def opacity(
    pattern: Callable[[Sequence[Color]], Pattern], colors: Sequence[Color]
) -> Shares | None:
    """Return how far each pixel of a pattern covers, or None if all do fully."""
    if TRANSPARENT not in colors:
        return None
    stencil = pattern([BLACK if color == TRANSPARENT else FULL_RGB for color in colors])
    return stencil.shares * ~are_black(stencil.colors)


def wipe(
    direction: Direction, duration: float, length: int, steps: Sequence[int] = ()
) -> tuple[list[float], float]:
    """Return the seconds that each pixel waits, and those between two turns.

    Without the lengths of some steps, each pixel is a step.
    """
    forward = range(len(steps) or length)
    from_edge = [min(step, forward[-1] - step) for step in forward]
    middle = max(from_edge)
    turns = {
        Direction.FORWARD: forward,
        Direction.BACKWARD: forward[::-1],
        Direction.INWARD: from_edge,
        Direction.OUTWARD: [middle - turn for turn in from_edge],
    }[direction]
    pace = duration / (max(turns) + 1)
    delays = [turn * pace for turn in turns]
    return np.repeat(delays, steps).tolist() if steps else delays, pace


def step_lengths(steps: Sequence[int], length: int) -> list[int]:
    """Return the pixels of each step, for a count of steps or for their lengths."""
    if len(steps) == 1:
        count = min(steps[0], length)
        ends = [-(-length * step // count) for step in range(count)]
    else:
        ends = [end for end in accumulate(steps, initial=0) if end < length]
    return [stop - start for start, stop in pairwise([*ends, length])]
