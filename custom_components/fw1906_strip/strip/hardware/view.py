"""The part of a strip that a light shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import override

import numpy as np
from numpy.typing import NDArray

from .ranges import ranges_of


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
    def path(self) -> slice | NDArray[np.intp]:
        """Return what picks the pixels from an array, in the view's direction."""
        step = -1 if self.reverse else 1
        if len(self.spans) == 1:
            return _slice(self.spans[0][::step])
        return np.array(self.indices[::step])

    @cached_property
    def bits(self) -> int:
        """Return a bit for each pixel, so that views compare at once."""
        return sum((1 << len(s)) - 1 << min(s[0], s[-1]) for s in self.spans)

    def covers(self, other: View) -> bool:
        """Return whether every LED of the other view is in this one."""
        return not (other.halves & ~self.halves or other.bits & ~self.bits)

    def is_within(self, other: View) -> bool:
        """Return whether the other view covers this one."""
        return other.covers(self)

    def only(self, pixels: Iterable[int]) -> View:
        """Return the same halves of some pixels."""
        return View(ranges_of(pixels), self.halves)

    def overlaps(self, other: View) -> bool:
        """Return whether the views share an LED."""
        return bool(other.halves & self.halves and other.bits & self.bits)

    def part(self, first: int, last: int) -> View:
        """Return some pixels, numbered from 1 in this view's own direction."""
        ordered = self.indices[:: -1 if self.reverse else 1][first - 1 : last]
        spans = (ordered,) if isinstance(ordered, range) else ranges_of(ordered)
        return View(spans, self.halves)

    def take[T](self, items: list[T]) -> list[T]:
        """Return the view's share of a list that has an item for each pixel."""
        taken = []
        for where in self._slices:
            taken += items[where]
        return taken

    def put[T](self, items: list[T], values: Iterable[T]) -> None:
        """Replace the view's share of such a list."""
        values, done = list(values), 0
        for span in self.spans:
            items[_slice(span)] = values[done : (done := done + len(span))]

    @cached_property
    def _slices(self) -> list[slice]:
        return [_slice(span) for span in self.spans]

    @cached_property
    def _hash(self) -> int:
        return hash((self.spans, self.halves, self.reverse))

    @override
    def __hash__(self) -> int:
        """Hash once: views are looked up in every batch."""
        return self._hash


def _slice(span: range) -> slice:
    return slice(span.start, None if span.stop < 0 else span.stop, span.step)
