"""What a strip is made of, and the parts of it that a light can show."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .chips import Chip
from .leds import Leds
from .wiring import Wiring

MAX_CHIPS = 4096


class View(NamedTuple):
    """Some halves of a range of pixels, counted from 0 as in a slice."""

    start: int
    stop: int
    halves: int
    reverse: bool = False

    @property
    def length(self) -> int:
        """Return the number of pixels."""
        return self.stop - self.start

    def covers(self, other: View) -> bool:
        """Return whether every LED of the other view is in this one."""
        return (
            self.start <= other.start
            and other.stop <= self.stop
            and not other.halves & ~self.halves
        )

    def part(self, first: int, last: int) -> View:
        """Return some pixels, numbered from 1 in this view's own direction."""
        if self.reverse:
            return self._replace(start=self.stop - last, stop=self.stop - first + 1)
        return self._replace(start=self.start + first - 1, stop=self.start + last)


@dataclass(frozen=True)
class Layout:
    """A number of chips, all wired alike."""

    chip: Chip
    wiring: Wiring
    chip_count: int

    @cached_property
    def leds(self) -> Leds:
        """Return the LEDs of a pixel."""
        return self.wiring.leds

    @cached_property
    def pixel_count(self) -> int:
        """Return the number of pixels."""
        return self.chip_count * len(self.wiring.pixels)

    @property
    def frame_size(self) -> int:
        """Return the number of bytes in a frame."""
        return self.chip_count * self.chip.outputs

    @property
    def idle_ma(self) -> float:
        """Return what the chips draw while dark."""
        return self.chip_count * self.chip.idle_ma

    @cached_property
    def whole(self) -> View:
        """Return the view of every LED."""
        return View(0, self.pixel_count, self.leds.halves)
