"""What was asked of a pixel, as small immutable values.

codec.py stores these tuples field by field: a new field needs a storage migration.
"""

from functools import cached_property
from typing import NamedTuple, override

from ..color.color import Color
from ..hardware.layout import View
from ..hardware.leds import COLOR, WHITE


class Palette(tuple[Color, ...]):
    """An effect's colours, which every pixel of its run shares."""

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    @override
    def __hash__(self) -> int:
        """Hash once, and not again for each pixel."""
        return self._hash


class ActiveEffect(NamedTuple):
    """An effect as it was started on a light."""

    effect: str
    view: View
    speed: float = 1.0
    colors: tuple[Color, ...] = ()


class Half(NamedTuple):
    """What one half shows while it is lit."""

    tone: Color
    level: float
    """The brightness up to 255. Dimming a pattern leaves fractions."""
    run: ActiveEffect | None = None


type Look = tuple[Half | None, Half | None]
"""What the colour half and the white half show. A dark half is None."""

DARK: Look = (None, None)


class Pixel(NamedTuple):
    """Both halves of a pixel."""

    color: Half
    white: Half
    lit: int
    last: int
    """The halves that are lit, or that were before the pixel went dark."""

    def look(self, halves: int) -> Look:
        """Return what some halves show."""
        lit = self.lit & halves
        return (
            self.color if lit & COLOR else None,
            self.white if lit & WHITE else None,
        )

    def showing(self, halves: int, look: Look) -> Pixel:
        """Return this pixel with some halves changed. Dark ones keep their shade."""
        color, white = look
        lit = self.lit & ~halves | (COLOR if color else 0) | (WHITE if white else 0)
        return Pixel(color or self.color, white or self.white, lit, lit or self.last)

    def resumed(self, halves: int) -> Pixel:
        """Return this pixel with some halves lit as they last were."""
        if self.lit & halves:
            return self
        lit = self.lit | (self.last & halves or halves)
        return Pixel(self.color, self.white, lit, lit)


def spread(shade: Half, halves: int) -> Look:
    """Return the look of one shade on some halves."""
    return (shade if halves & COLOR else None, shade if halves & WHITE else None)


def tidy_level(level: float) -> float:
    """Undo the rounding errors of scaling, so that equal levels compare equal."""
    nearest = round(level)
    return nearest if nearest and abs(level - nearest) < 1e-6 else level
