"""The part of a strip that a light shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import override

import numpy as np
from numpy.typing import NDArray

from .leds import COLOR, WHITE
from .ranges import ranges_of

type Columns = slice | NDArray[np.intp]


@dataclass(frozen=True)
class View:
    """Some halves of some pixels, which are counted from 0."""

    spans: tuple[range, ...]
    """The pixels in order, none twice. A span may run backwards."""
    halves: int
    reverse: bool = False
    """Whether effects and actions count from the last pixel. Mixes never do."""

    @classmethod
    def of(cls, start: int, stop: int, halves: int) -> View:
        """Return the view of one piece."""
        return cls((range(start, stop),), halves)

    @cached_property
    def length(self) -> int:
        """Return the number of pixels."""
        return sum(map(len, self.spans))

    @cached_property
    def indices(self) -> Sequence[int]:
        """Return the pixels in order."""
        return self.spans[0] if len(self.spans) == 1 else [*chain(*self.spans)]

    @cached_property
    def rows(self) -> slice:
        """Return its halves in an array that has a row for each half."""
        return slice(0 if self.halves & COLOR else 1, 2 if self.halves & WHITE else 1)

    @cached_property
    def columns(self) -> Columns:
        """Return its pixels, in order, in an array that has a column for each."""
        if len(self.spans) == 1:
            return _slice(self.spans[0])
        return np.array(self.indices)

    @cached_property
    def path(self) -> Columns:
        """Return the same in the view's own direction."""
        if not self.reverse:
            return self.columns
        return View(tuple(s[::-1] for s in self.spans[::-1]), self.halves).columns

    @cached_property
    def width_order(self) -> tuple[int, int, int]:
        """Return what sorts the widest view first. One with both halves is wider."""
        return -self.halves.bit_count(), -self.length, self.indices[0]

    @cached_property
    def bits(self) -> int:
        """Return a bit for each pixel, so that views compare at once."""
        return sum((1 << len(s)) - 1 << min(s[0], s[-1]) for s in self.spans)

    def covers(self, other: View) -> bool:
        """Return whether every LED of the other view is in this one."""
        return not (other.halves & ~self.halves or other.bits & ~self.bits)

    def overlaps(self, other: View) -> bool:
        """Return whether the views share an LED."""
        return bool(other.halves & self.halves and other.bits & self.bits)

    def moved(self, places: Mapping[int, int]) -> View | None:
        """Return the view of those pixels that have a new place, if any has."""
        if all(places.get(index) == index for index in self.indices):
            return self
        pixels = [places[index] for index in self.indices if index in places]
        return View(ranges_of(pixels), self.halves, self.reverse) if pixels else None

    def take[T](self, items: list[T]) -> list[T]:
        """Return the view's share of a list that has an item for each pixel."""
        taken = []
        for where in self._slices:
            taken += items[where]
        return taken

    @cached_property
    def _slices(self) -> list[slice]:
        return [_slice(span) for span in self.spans]

    @cached_property
    def _hash(self) -> int:
        return hash((self.spans, self.halves, self.reverse))

    @override
    def __hash__(self) -> int:
        """Hash once: views are looked up in every call."""
        return self._hash


def _slice(span: range) -> slice:
    return slice(span.start, None if span.stop < 0 else span.stop, span.step)
