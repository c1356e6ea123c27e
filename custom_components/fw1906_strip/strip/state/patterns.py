"""The pictures and timings of the paint, gauge and wipe actions."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from itertools import accumulate, pairwise

from ..color.calibration import Calibration
from ..color.color import BLACK, FULL_RGB, TRANSPARENT, Color
from ..color.gradient import DimmedColor, between, gradient
from .pixel import spread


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
) -> list[DimmedColor]:
    """Spread colours over some pixels."""
    if mode is PaintMode.GRADIENT:
        return gradient(calibration, colors, length)
    if mode is PaintMode.BLOCKS:
        return [(colors[index * len(colors) // length], 1) for index in range(length)]
    return [(colors[index % len(colors)], 1) for index in range(length)]


def gauge(
    calibration: Calibration, share: float, color: Color, background: Color, length: int
) -> list[DimmedColor]:
    """Fill a share of some pixels. The one on the boundary shows the fraction."""
    # Rounded, so that 0.1 + 0.2 does not light another pixel.
    full, fraction = divmod(round(min(max(share, 0), 1) * length, 6), 1)
    bar = (background, 0) if color.is_black else (color, 1)
    colors: list[DimmedColor] = [bar] * int(full)
    if fraction:
        colors += between(calibration, background, color, [fraction])
    rest = (color, 0) if background.is_black else (background, 1)
    return colors + [rest] * (length - len(colors))


def opacity(
    pattern: Callable[[Sequence[Color]], list[DimmedColor]], colors: Sequence[Color]
) -> list[float] | None:
    """Return how far each pixel of a pattern covers, or None if all do fully."""
    if TRANSPARENT not in colors:
        return None
    stencil = pattern([BLACK if color == TRANSPARENT else FULL_RGB for color in colors])
    return [0 if color.is_black else share for color, share in stencil]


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
    return spread(zip(steps, delays, strict=True)) if steps else delays, pace


def step_lengths(steps: Sequence[int], length: int) -> list[int]:
    """Return the pixels of each step, for a count of steps or for their lengths."""
    if len(steps) == 1:
        count = min(steps[0], length)
        ends = [-(-length * step // count) for step in range(count)]
    else:
        ends = [end for end in accumulate(steps, initial=0) if end < length]
    return [stop - start for start, stop in pairwise([*ends, length])]
