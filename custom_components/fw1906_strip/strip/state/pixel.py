"""What was asked of a pixel, as small immutable values."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby, repeat
from typing import NamedTuple, override

from ..color.color import Color
from ..hardware.leds import BOTH, COLOR, WHITE
from ..hardware.view import View


class Palette(tuple[Color, ...]):
    """An effect's colours, which all its pixels share."""

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    @override
    def __hash__(self) -> int:
        """Hash once, and not again for each pixel."""
        return self._hash


class ActiveEffect(NamedTuple):
    """An effect as it was started on a light."""

    name: str
    view: View
    speed: float = 1.0
    colors: tuple[Color, ...] = ()


class Half(NamedTuple):
    """What the colour LEDs or the white LEDs of a pixel show while they are lit."""

    color: Color
    brightness: float
    """Up to 255. Dimming a pattern leaves fractions."""
    effect: ActiveEffect | None = None


type LitHalves = tuple[Half | None, Half | None]
"""The colour half and the white half. A dark one is None."""

DARK: LitHalves = (None, None)


class Pixel(NamedTuple):
    """Both halves of a pixel."""

    color: Half
    white: Half
    lit: int
    last: int
    """The halves that are lit, or that were before the pixel went dark."""
    black: int = 0
    """The halves that are dark as part of a picture, and not merely turned off."""
    beneath: Pixel | None = None
    """What it was before its effect started, and is again when that stops."""

    def lit_halves(self, halves: int) -> LitHalves:
        """Return what some halves show."""
        lit = self.lit & halves
        return (
            self.color if lit & COLOR else None,
            self.white if lit & WHITE else None,
        )

    def effects(self, halves: int) -> list[ActiveEffect]:
        """Return the effects that some halves show."""
        return [half.effect for half in self.lit_halves(halves) if half and half.effect]

    def showing(self, halves: int, shown: LitHalves) -> Pixel:
        """Return this pixel with some halves changed. Dark ones keep their colour."""
        color, white = shown
        lit = self.lit & ~halves | (COLOR if color else 0) | (WHITE if white else 0)
        black = self.black & ~halves if color or white else self.black
        last = lit or self.last
        return Pixel(
            color or self.color, white or self.white, lit, last, black, self.beneath
        )

    def blackened(self, halves: int) -> Pixel:
        """Return this pixel with some halves dark, as a picture's black."""
        lit = self.lit & ~halves
        last = lit or self.last & halves or halves
        return self._replace(lit=lit, last=last, black=self.black | halves)

    def without_black(self, halves: int) -> Pixel:
        """Return this pixel with its dark halves merely turned off."""
        return self._replace(black=self.black & ~halves)

    def resumed(self, halves: int) -> Pixel:
        """Return this pixel with some halves lit as they last were."""
        if self.lit & halves:
            return self
        lit = self.lit | (self.last & halves or halves) & ~self.black
        last = lit or self.last
        return Pixel(self.color, self.white, lit, last, self.black, self.beneath)

    def scaled(self, halves: int, new: float, old: float) -> Pixel:
        """Return this pixel with its lit halves at `new` parts in `old`."""
        if new == old:
            # The result would be a rounding error off, and that is another mix.
            return self
        color, white, lit, last, black, beneath = self
        alike = color is white
        if lit & halves & COLOR:
            level = tidy_brightness(min(color.brightness * new / old, 255))
            color = Half(color.color, level, color.effect)
        if alike and lit & halves == BOTH:
            white = color
        elif lit & halves & WHITE:
            level = tidy_brightness(min(white.brightness * new / old, 255))
            white = Half(white.color, level, white.effect)
        if beneath and lit & halves:
            beneath = beneath.scaled(halves, new, old)
        return Pixel(color, white, lit, last, black, beneath)


class Spot(NamedTuple):
    """What a stored mix knows of one pixel."""

    shown: LitHalves
    waiting: LitHalves | None = DARK
    """What it would show again, if it was turned off. Old mixes do not know: None."""


class Mix(NamedTuple):
    """The pattern on some halves: a pixel and a count for each stretch of equals.

    Objects that are kept for every stretch would set the garbage collector off.
    """

    pixels: Sequence[Pixel]
    counts: Sequence[int]
    halves: int

    @classmethod
    def of(cls, pixels: Iterable[Pixel], halves: int) -> Mix:
        """Return the pattern of some pixels."""
        firsts, counts = [], []
        for pixel, equals in groupby(pixels):
            firsts.append(pixel)
            counts.append(len(list(equals)))
        return cls(firsts, counts, halves)

    def shown(self) -> Iterator[tuple[int, LitHalves]]:
        """Yield what each stretch shows."""
        lit = map(Pixel.lit_halves, self.pixels, repeat(self.halves))
        return zip(self.counts, lit, strict=True)


def spread[T](counted: Iterable[tuple[int, T]]) -> list[T]:
    """Undo `stretches`."""
    values: list[T] = []
    for count, value in counted:
        values += [value] * count
    return values


def stretches[T](values: Iterable[T]) -> list[tuple[int, T]]:
    """Count equal neighbours, so that work is done once for each stretch of them."""
    return [(len(list(equals)), value) for value, equals in groupby(values)]


def tidy_brightness(brightness: float) -> float:
    """Undo the rounding errors of scaling, so that equal values compare equal."""
    nearest = round(brightness)
    return nearest if nearest and abs(brightness - nearest) < 1e-6 else brightness
