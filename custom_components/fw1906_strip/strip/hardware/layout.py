"""The runs that a strip is made of, and where on them each pixel is."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .chips import Chip
from .leds import Leds
from .view import View
from .wiring import Wiring

MAX_CHIPS = 4096
NO_PIXEL = -1

type Numbers = NDArray[np.intp]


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

    @cached_property
    def places(self) -> Numbers:
        """Return for each pixel how many come before it on the wire, skipped or not."""
        per_chip = len(self.wiring.pixels)
        along = np.arange(self.chip_count * per_chip)[:: -1 if self.reverse else 1]
        return along[~np.isin(along // per_chip, [*self.skip])]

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

    @cached_property
    def starts(self) -> list[tuple[Run, int]]:
        """Return each run with its first pixel."""
        return [*zip(self.runs, [0, *self.joints], strict=True)]

    @property
    def gaps(self) -> list[Gap]:
        """Return the skipped chips, in the order of the pixels."""
        return [gap for run, start in self.starts for gap in run.gaps(start)]

    def pixels_at(self, key: str, places: Numbers) -> Numbers:
        """Return the pixel at each of some places of a run, or NO_PIXEL."""
        pixels = np.full(len(places), NO_PIXEL)
        for run, start in self.starts:
            if run.key == key:
                by_place = np.full(run.places.max() + 1, NO_PIXEL)
                by_place[run.places] = np.arange(start, start + run.pixel_count)
                on_wire = (places >= 0) & (places < len(by_place))
                pixels[on_wire] = by_place[places[on_wire]]
        return pixels

    @cached_property
    def whole(self) -> View:
        """Return the view of every LED."""
        return View.of(0, self.pixel_count, self.leds.halves)
