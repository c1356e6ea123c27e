"""Colours as whole numbers, so that NumPy can work on a strip of them at once.

A code has a byte for each value, the first one lowest, and the mode above them. A
temperature takes all five bytes. Files and mixes hold codes, so this must not change.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .color import VALUE_LENGTHS, Color, Mode

type Codes = NDArray[np.int64]

MODES = Mode.RGB, Mode.RGBW, Mode.RGBWW, Mode.KELVIN, Mode.WHITE
MODE_SHIFT = 40
MODE_BITS = {mode: number << MODE_SHIFT for number, mode in enumerate(MODES)}
VALUE_BITS = (1 << MODE_SHIFT) - 1
VALUE_SHIFTS = np.arange(0, MODE_SHIFT, 8)[:, None]


def code_of(color: Color) -> int:
    """Return the code of a colour."""
    mode, value = color
    number = value[0] if mode is Mode.KELVIN else int.from_bytes(value, "little")
    return MODE_BITS[mode] | number


def codes_of(colors: Iterable[Color]) -> Codes:
    """Return the codes of some colours."""
    return np.array([*map(code_of, colors)], np.int64)


def color_of(code: int) -> Color:
    """Return the colour of a code."""
    mode, number = MODES[code >> MODE_SHIFT], code & VALUE_BITS
    if mode is Mode.KELVIN:
        return Color(mode, (number,))
    return Color(mode, tuple(number.to_bytes(VALUE_LENGTHS[mode], "little")))


def have_mode(codes: Codes, mode: Mode) -> NDArray[np.bool_]:
    """Return which codes are of a mode."""
    have: NDArray[np.bool_] = codes & ~VALUE_BITS == MODE_BITS[mode]
    return have


def are_black(codes: Codes) -> NDArray[np.bool_]:
    """Return which codes light nothing."""
    has_no_value: NDArray[np.bool_] = codes & VALUE_BITS == 0
    return has_no_value & ~have_mode(codes, Mode.WHITE)


def values_of(codes: Codes) -> Codes:
    """Return the five values of a row of codes, shaped (5, count)."""
    return codes >> VALUE_SHIFTS & 255


def from_values(mode: Mode, values: NDArray[Any]) -> Codes:
    """Return the codes for rows of values, which are rounded."""
    shifted = np.rint(values).astype(np.int64) << VALUE_SHIFTS[: len(values)]
    codes: Codes = shifted.sum(axis=0) | MODE_BITS[mode]
    return codes


def for_each(codes: Codes, work: Callable[[Color], object]) -> NDArray[Any]:
    """Return what a function gives for a row of codes, with one call a colour."""
    different, places = np.unique(codes, return_inverse=True)
    return np.array([work(color_of(code)) for code in different.tolist()])[places]
