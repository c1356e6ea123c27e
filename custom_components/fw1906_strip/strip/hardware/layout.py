"""The runs that a strip is made of, and where on them each pixel is."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple

from .chips import Chip
from .leds import Leds
from .view import View
from .wiring import Wiring

MAX_CHIPS = 4096

type Place = tuple[str, int]
"""A run's key, and how many pixels come before on its wire, skipped or not."""


class Gap(NamedTuple):
    """Skipped chips in a row."""

    after: int
    """How many pixels come before them."""
    chips: int


@dataclass(frozen=True)
class Run:
    """The chips on one data wire, all wired alike."""

    chip: Chip
    wiring: Wiring
    chip_count: int
    skip: frozenset[int] = frozenset()
    """The chips that are sent black and are no pixels, from 0 along the wire."""
    reverse: bool = False
    key: str = ""
    """What tells it from the strip's other runs, whatever is changed about it."""

    @property
    def pixel_count(self) -> int:
        """Return the number of pixels."""
        return (self.chip_count - len(self.skip)) * len(self.wiring.pixels)

    @property
    def frame_size(self) -> int:
        """Return the number of bytes in a frame."""
        return self.chip_count * self.chip.outputs

    @property
    def idle_ma(self) -> float:
        """Return what the chips draw while dark."""
        return self.chip_count * self.chip.idle_ma

    def places(self) -> list[Place]:
        """Return where its pixels are, in the order of their numbers."""
        per_chip = len(self.wiring.pixels)
        along = range(self.chip_count * per_chip)[:: -1 if self.reverse else 1]
        return [(self.key, at) for at in along if at // per_chip not in self.skip]

    def gaps(self, pixels_before: int) -> Iterator[Gap]:
        """Yield its gaps, in the order of the pixels."""
        chips = range(self.chip_count)[:: -1 if self.reverse else 1]
        for skipped, row in groupby(chips, self.skip.__contains__):
            count = len(list(row))
            if skipped:
                yield Gap(pixels_before, count)
            else:
                pixels_before += count * len(self.wiring.pixels)


@dataclass(frozen=True)
class Layout:
    """Runs with the same kinds of LED, end to end."""

    runs: tuple[Run, ...]

    @property
    def chip(self) -> Chip:
        """Return the chip of the first run, which stands for the strip."""
        return self.runs[0].chip

    @cached_property
    def leds(self) -> Leds:
        """Return the LEDs of a pixel."""
        return self.runs[0].wiring.leds

    @cached_property
    def pixel_count(self) -> int:
        """Return the number of pixels."""
        return sum(run.pixel_count for run in self.runs)

    @property
    def idle_ma(self) -> float:
        """Return what the chips draw while dark."""
        return sum(run.idle_ma for run in self.runs)

    @property
    def joints(self) -> list[int]:
        """Return how many pixels come before each run but the first."""
        return list(accumulate(run.pixel_count for run in self.runs[:-1]))

    @property
    def gaps(self) -> list[Gap]:
        """Return the skipped chips, in the order of the pixels."""
        starts = zip(self.runs, [0, *self.joints], strict=True)
        return [gap for run, start in starts for gap in run.gaps(start)]

    @cached_property
    def places(self) -> list[Place]:
        """Return where the LEDs of each pixel are."""
        return [place for run in self.runs for place in run.places()]

    @cached_property
    def pixel_at(self) -> dict[Place, int]:
        """Return the index of the pixel at each place."""
        return {place: index for index, place in enumerate(self.places)}

    @cached_property
    def whole(self) -> View:
        """Return the view of every LED."""
        return View.of(0, self.pixel_count, self.leds.halves)
