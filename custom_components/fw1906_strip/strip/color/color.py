"""A colour as it was asked for."""

from enum import StrEnum
from typing import NamedTuple

from ..hardware.leds import BOTH, Leds


class Mode(StrEnum):
    """A way to name a colour. The values are Home Assistant's colour modes."""

    RGB = "rgb"
    RGBW = "rgbw"
    RGBWW = "rgbww"
    KELVIN = "color_temp"
    WHITE = "white"


VALUE_LENGTHS = {
    Mode.RGB: 3,
    Mode.RGBW: 4,
    Mode.RGBWW: 5,
    Mode.KELVIN: 1,
    Mode.WHITE: 0,
}


class Color(NamedTuple):
    """A colour without its brightness."""

    mode: Mode
    value: tuple[int, ...] = ()

    @property
    def is_black(self) -> bool:
        """Return whether it lights nothing."""
        return bool(self.value) and not any(self.value)


BLACK = Color(Mode.RGB, (0, 0, 0))
TRANSPARENT = Color(Mode.KELVIN, (0,))
"""A black that does not cover what is beneath its layer."""
FULL_RGB = Color(Mode.RGB, (255, 255, 255))
FULL_WHITE = Color(Mode.WHITE)


def modes_of(leds: Leds, halves: int) -> frozenset[Mode]:
    """Return the modes of a light that has these halves of a pixel."""
    shown = leds.only(halves)
    if not shown.rgb:
        return frozenset({Mode.KELVIN if shown.tunable else Mode.WHITE})
    if shown != leds:
        return frozenset({Mode.RGB})
    modes = {Mode.RGB, Mode.KELVIN, Mode.WHITE}
    if leds.halves == BOTH:
        modes |= {Mode.RGBW, Mode.RGBWW} if leds.tunable else {Mode.RGBW}
    return frozenset(modes)
