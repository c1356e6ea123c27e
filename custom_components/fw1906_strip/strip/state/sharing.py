"""Shares out the LEDs among the lights that one call reaches.

Each LED takes its colour, its effect and on or off from the widest light that has it,
and its brightness from the narrowest segment.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Floats
from ..color.codes import Codes, code_of
from ..hardware.view import Columns
from .commands import Rank, Request, TurnOff, TurnOn
from .halves import Halves, Labels, Mask, peaks


class Lead(NamedTuple):
    """The pixels on which a light is the widest, or many pixel lights are."""

    request: Request
    columns: Columns
    places: NDArray[np.intp]
    """Where in the light's view each of them is."""
    colors: Codes | None = None
    """For each of many pixel lights, whose requests are otherwise alike."""


class Kept(NamedTuple):
    """For each half, the brightness of its widest light and of its narrowest."""

    widest: Floats
    narrowest: Floats


class Sharing:
    """Which of some lights decides what, on each half of a strip."""

    def __init__(self, requests: Sequence[Request], pixel_count: int) -> None:
        """Take the requests, widest first. Their places from 1 are the labels."""
        self.widest: Labels = np.zeros((2, pixel_count), np.intp)
        self.narrowest: Labels = self.widest.copy()
        """0 where the call reaches none."""
        self.leads: list[Lead] = []
        self._requests = requests
        for labels in _alike(requests):
            if requests[labels[0] - 1].rank is Rank.PIXEL:
                self._add_pixel_lights(labels)
            else:
                self._add(labels[0])
        np.copyto(self.narrowest, self.widest, where=self.narrowest == 0)
        asked = [getattr(one.command, "brightness", 0) or 0 for one in requests]
        given = np.array([0, *asked], float)
        self.given: Floats = given[self.narrowest]
        """The brightness that was asked of each half, or 0."""
        np.copyto(self.given, given[self.widest], where=self.given == 0)

    def split(self, narrowest: Labels) -> None:
        """Measure apart the halves of narrower lights that a scene goes on to set."""
        self.widest = self.narrowest = narrowest * (self.widest > 0)

    def kept(self, halves: Halves, levels: Floats) -> Kept:
        """Return the brightness that each half's widest and narrowest light keep.

        A dark one keeps what it remembers, but no more than the widest keeps.
        """
        widest = peaks(levels, self.widest)
        if not widest[self.widest > 0].all():
            widest = np.where(widest, widest, _remembered(halves, self.widest))
        narrowest = widest
        if (is_narrower := self.narrowest != self.widest).any():
            remembered = np.minimum(_remembered(halves, self.narrowest), widest)
            own = peaks(levels, self.narrowest)
            narrowest = np.where(own, own, np.where(is_narrower, remembered, widest))
        return Kept(np.rint(widest).clip(min=1), np.rint(narrowest).clip(min=1))

    def scale_to_kept(self, halves: Halves, where: Mask, kept: Kept) -> None:
        """Give each light the brightness that it had."""
        wanted = kept.narrowest[where & halves.lit]
        if (wanted == wanted[:1]).all():
            # Equally bright segments act as one, so a gradient to black has no steps.
            halves.scale(where, self.widest, kept.narrowest)
            return
        halves.scale(where, self.widest, kept.widest)
        error = abs(peaks(halves.levels * where, self.narrowest) - kept.narrowest)
        halves.scale(where & (error > 0.5), self.narrowest, kept.narrowest)

    def _add(self, label: int) -> None:
        request = self._requests[label - 1]
        rows, columns = request.view.rows, request.view.columns
        self.narrowest[rows, columns] = label
        places = np.flatnonzero(self.widest[rows.start, columns] == 0)
        if len(places):
            if len(places) < request.view.length:
                columns = np.arange(self.widest.shape[1])[columns][places]
            self.widest[rows, columns] = label
            self.leads.append(Lead(request, columns, places))

    def _add_pixel_lights(self, labels: list[int]) -> None:
        requests = [self._requests[label - 1] for label in labels]
        first, rows = requests[0], requests[0].view.rows
        columns = np.array([request.view.indices[0] for request in requests])
        if not (free := self.widest[rows.start, columns] == 0).any():
            return
        colors = None
        if isinstance(first.command, TurnOn) and first.command.color:
            codes = [code_of(request.command.color) for request in requests]  # type: ignore[union-attr, arg-type]
            colors = np.array(codes)[free]
        self.widest[rows, columns[free]] = np.array(labels)[free]
        places = np.zeros(np.count_nonzero(free), np.intp)
        self.leads.append(Lead(first, columns[free], places, colors))


def _alike(requests: Sequence[Request]) -> Iterator[list[int]]:
    """Yield each wide light's label, and those of pixel lights that can go together.

    A NumPy call for each of a thousand pixel lights would take far too long.
    """
    numbered = enumerate(requests, 1)
    for _, run in groupby(numbered, lambda pair: pair[1].rank is Rank.PIXEL or pair[0]):
        groups: dict[Hashable, list[int]] = {}
        for label, request in run:
            command = request.command
            key: Hashable = label
            if request.rank is Rank.PIXEL and not request.timing.delays:
                if type(command) is TurnOn and not command.is_unasked:
                    key = (
                        request.view.halves,
                        request.timing,
                        command.color is None,
                        command.brightness is None,
                    )
                elif type(command) is TurnOff:
                    key = request.view.halves, request.timing
            groups.setdefault(key, []).append(label)
        yield from groups.values()


def _remembered(halves: Halves, lights: Labels) -> Floats:
    """Return the brightness that each dark light would come on at."""
    remembered, beneath = np.zeros(lights.shape), halves.beneath
    choices: list[Mask | bool] = [beneath.last & ~beneath.black, beneath.last, True]
    for wakes in choices:
        peak = peaks(beneath.brightness * wakes, lights)
        if (remembered := np.where(remembered, remembered, peak))[lights > 0].all():
            break
    return remembered
