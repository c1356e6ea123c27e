"""Which lights of a scene have something to add to the wider ones.

A scene holds each light as it reported itself, and a narrow light reports less exactly
than the strip's mix. So it overrides only if it would otherwise report something else.
"""

from collections.abc import Iterator, Sequence
from itertools import batched, groupby
from typing import Protocol

import numpy as np

from ..color.calibration import Calibration
from .commands import Command, Keep, Rank, Request, StartEffect, TurnOff, TurnOn
from .effects import Effects
from .halves import Halves, Labels, Mask
from .pixel_state import PixelState
from .report import Report, Reporter

PIXEL_LIGHTS_PER_STEP = 256


class Progress(Protocol):
    """The edit that applies a scene, as far as it has come."""

    shown: PixelState
    now: float
    halves: Halves
    effects: Effects
    reached: Mask

    def put_back(self, where: Mask) -> None:
        """Leave some halves as they were before the scene."""


def overriding(edit: Progress, requests: Sequence[Request]) -> Iterator[list[Request]]:
    """Yield the requests that are to be applied next. They come widest first."""
    kind, named = edit.shown.kind, np.zeros(edit.reached.shape, bool)
    before = Reporter(edit.shown, edit.now)
    for _, same in groupby(requests, lambda one: one.rank is Rank.PIXEL or id(one)):
        run = list(same)
        if len(run) == len(requests):
            yield [one for one in run if type(one.command) is not Keep]
        else:
            now = Reporter(PixelState(kind, edit.halves, edit.effects), np.inf)
            wanted, kept = [], np.zeros(named.shape, bool)
            for some in batched(run, PIXEL_LIGHTS_PER_STEP, strict=False):
                for request in some:
                    where = request.view.rows, request.view.columns
                    if (
                        type(request.command) is Keep
                        and not edit.shown.halves.lit[where].any()
                    ):
                        # As if it had been called, so that it remembers the same.
                        request.command = TurnOff()
                    is_inside = named[where].any()
                    if type(request.command) is Keep:
                        kept[where] = is_inside and _has_changed(request, before, now)
                    elif not (is_inside and _holds(request, now)):
                        wanted.append(request)
                yield []
            if kept.any():
                edit.put_back(kept)
            yield wanted
        if run[-1] is not requests[-1]:
            for request in run:
                named[request.view.rows, request.view.columns] = True


def measured_apart(requests: Sequence[Request], pixel_count: int) -> Labels | None:
    """Label alike the halves that have the same lights, if a scene leaves one open.

    One that was written by hand may have no colour or no brightness for a light. Were
    that measured over halves that others set, each activation would change it again.
    """
    commands = (one.command for one in requests if one.rank is not Rank.PIXEL)
    if all(_is_complete(command) for command in commands):
        return None
    marks = np.zeros((2, pixel_count), np.int64)
    for number, request in enumerate(requests):
        marks[request.view.rows, request.view.columns] ^= hash((number,))
    return np.unique(marks, return_inverse=True)[1] + 1


def rounds_of(requests: Sequence[Request]) -> int:
    """Return how often to apply a scene.

    A colour or a brightness that it leaves open comes from the state, which its other
    lights then change. A second round does now what a second activation would do.
    """
    is_open = any(
        isinstance(one, TurnOn | StartEffect) and not (one.color and one.brightness)
        for one in (request.command for request in requests)
    )
    return 2 if is_open and len(requests) > 1 else 1


def _is_complete(command: Command) -> bool:
    if isinstance(command, TurnOn):
        return bool(command.color and command.brightness)
    return bool(getattr(command, "brightness", True))


def _has_changed(request: Request, before: Reporter, now: Reporter) -> bool:
    view = request.view
    if request.rank is Rank.PIXEL:
        return before.pixel(view) != now.pixel(view)
    old, new = (x.state.halves[view.rows, view.columns] for x in (before, now))
    return bool(old.looks_unlike(new).any())


def _holds(request: Request, now: Reporter) -> bool:
    """Return whether a light reports all that a scene says of it."""
    command, view = request.command, request.view
    if not isinstance(command, TurnOn | StartEffect):
        # A mix or a turn-off that says nothing new changes nothing.
        return False
    report, mix = (
        (now.pixel(view), None) if request.rank is Rank.PIXEL else now.light(view)
    )
    if report is None or mix:
        return False
    return report == _expected(command, report, view.halves, now.state.kind.calibration)


def _expected(
    command: TurnOn | StartEffect, report: Report, halves: int, calibration: Calibration
) -> Report:
    color = calibration.fit(command.color, halves) if command.color else report.color
    effect = command.name if isinstance(command, StartEffect) else None
    return Report(color, command.brightness or report.brightness, effect)
