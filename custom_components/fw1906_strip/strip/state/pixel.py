"""What was asked of a pixel, as small immutable values."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, override

from ..color.color import Color
from ..hardware.leds import COLOR, WHITE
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
        return Pixel(
            color or self.color, white or self.white, lit, lit or self.last, black
        )

    def with_black(self, halves: int, black: bool) -> Pixel:
        """Return this pixel with some halves marked as a picture's black, or not."""
        marks = self.black | halves if black else self.black & ~halves
        return self if marks == self.black else self._replace(black=marks)

    def resumed(self, halves: int) -> Pixel:
        """Return this pixel with some halves lit as they last were."""
        if self.lit & halves:
            return self
        lit = self.lit | (self.last & halves or halves) & ~self.black
        return Pixel(self.color, self.white, lit, lit or self.last, self.black)


class Mix(NamedTuple):
    """A remembered pattern."""

    shown: Sequence[tuple[int, LitHalves]]
    """In stretches."""
    turned_off: Sequence[range]
    """The dark pixels that are not the picture's black."""

    @property
    def length(self) -> int:
        """Return the number of pixels."""
        return sum(count for count, _ in self.shown)

    def resized(self, length: int) -> Mix:
        """Return the mix cut to a length, or with its last pixel continued."""
        shown, room = [], length
        for count, halves in self.shown:
            if room > 0:
                shown.append((min(count, room), halves))
            room -= count
        if room > 0:
            shown.append((room, shown[-1][1]))
        end = self.length
        turned_off = [
            range(span.start, length if span.stop == end else min(span.stop, length))
            for span in self.turned_off
        ]
        return Mix(shown, turned_off)

    def pixels(self, blank: Pixel, halves: int) -> list[Pixel]:
        """Return the mix as pixels."""
        pixels: list[Pixel] = []
        for count, shown in self.shown:
            pixels += [blank.with_black(halves, True).showing(halves, shown)] * count
        for span in self.turned_off:
            pixels[span.start : span.stop] = [blank] * len(span)
        return pixels


def stretches[T](values: Iterable[T]) -> list[tuple[int, T]]:
    """Count equal neighbours, so that work is done once for each stretch of them."""
    return [(len(list(equals)), value) for value, equals in groupby(values)]


def tidy_brightness(brightness: float) -> float:
    """Undo the rounding errors of scaling, so that equal values compare equal."""
    nearest = round(brightness)
    return nearest if nearest and abs(brightness - nearest) < 1e-6 else brightness
