"""Writes the states of the lights whose pixels changed, a slice at a time."""

import asyncio
from collections import deque
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain

import numpy as np

from homeassistant.core import CALLBACK_TYPE, Context, callback

from ...strip.hardware.view import View
from ...strip.state.commands import Rank
from .lights import Follower

type Waiters = Sequence[asyncio.Future[None]]

# About 2 ms of work, after which the event loop can send a frame.
SLICE = 32
PIXELS_PER_WRITE = 128
WIDE_WRITE = 4
"""A wide light costs so many writes, and one more for each `PIXELS_PER_WRITE`."""


class StateWriter:
    """The lights of one strip."""

    def __init__(self, pixel_count: int) -> None:
        """Start with none."""
        self._small: list[list[Follower]] = [[] for _ in range(pixel_count)]
        self._wide: set[Follower] = set()
        self._stale: dict[Follower, Context | None] = {}
        self._queue: deque[Follower | asyncio.Future[None]] = deque()

    @callback
    def async_add(self, light: Follower) -> CALLBACK_TYPE:
        """Start writing an entity's state, and return what ends that."""
        if light.rank is Rank.PIXEL:
            self._small[light.view.indices[0]].append(light)
        else:
            self._wide.add(light)
        return partial(self._remove, light)

    def _remove(self, light: Follower) -> None:
        self._stale.pop(light, None)
        if light.rank is Rank.PIXEL:
            self._small[light.view.indices[0]].remove(light)
        else:
            self._wide.remove(light)

    @callback
    def async_refresh(
        self, changes: Iterable[tuple[View, Context | None]], waiters: Waiters = ()
    ) -> None:
        """Refresh each light on some views once, with the last context that hit it."""
        contexts: list[Context | None] = []
        last_hit = np.full(len(self._small), -1)
        small: dict[Follower, Context | None] = {}
        direct: dict[View, Context | None] = {}
        widest: tuple[View, Context | None] | None = None
        for view, context in changes:
            if widest and context is widest[1] and widest[0].covers(view):
                continue
            widest = None
            if view.length == 1:
                # A scene brings thousands of these.
                last_hit[index := view.indices[0]] = len(contexts)
                lights = self._small[index]
            else:
                last_hit[view.columns] = len(contexts)
                lights = list(chain.from_iterable(view.take(self._small)))
                direct[view] = context
                widest = view, context
            contexts.append(context)
            for light in lights:
                if light.view.halves & view.halves:
                    small[light] = context
        wide = {
            light: direct.get(light.view, contexts[hit])
            for light in sorted(self._wide, key=_place)
            if (hit := last_hit[light.view.columns].max()) >= 0
        }
        self.async_queue(wide | small, waiters)

    @callback
    def async_queue(
        self, lights: dict[Follower, Context | None], waiters: Waiters = ()
    ) -> None:
        """Refresh some lights, and then let some callers go on."""
        if not self._queue:
            asyncio.get_running_loop().call_soon(self._write_slice)
        self._stale |= lights
        self._queue.extend(chain(lights, waiters))

    def _write_slice(self) -> None:
        queue, stale, room = self._queue, self._stale, SLICE
        try:
            while queue and room > 0:
                item = queue.popleft()
                if isinstance(item, asyncio.Future):
                    if not item.done():
                        item.set_result(None)
                elif item in stale:
                    room -= (
                        1
                        if item.rank is Rank.PIXEL
                        else WIDE_WRITE + item.view.length // PIXELS_PER_WRITE
                    )
                    item.async_refresh(stale.pop(item))
        finally:
            if queue:
                asyncio.get_running_loop().call_soon(self._write_slice)


def _place(light: Follower) -> tuple[Rank, int]:
    return light.rank, light.view.indices[0]
