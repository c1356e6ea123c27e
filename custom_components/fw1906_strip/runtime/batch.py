"""Gathers the calls that arrive together."""

import asyncio
from collections.abc import Callable, Sequence
from enum import IntEnum
import gc
from typing import NamedTuple

from homeassistant.core import Context, callback

from ..strip.state.commands import Request

# Members of a light group arrive one iteration after the other lights.
BATCH_ITERATIONS = 2
LARGE_BATCH = 100


class Rank(IntEnum):
    """Which of two lights on the same LEDs counts as the narrower."""

    STRIP = 0
    SEGMENT = 1
    PIXEL = 2


class Call(NamedTuple):
    """A request to one light."""

    request: Request
    rank: Rank
    context: Context | None


class Batcher:
    """Hands over a scene, an area or a list of entities as one batch."""

    def __init__(self, apply: Callable[[Sequence[Call]], None]) -> None:
        """Start with no calls."""
        self._apply = apply
        self._loop = asyncio.get_running_loop()
        self._calls: list[Call] = []
        self._waiters: list[asyncio.Future[None]] = []

    @callback
    def async_submit(self, call: Call) -> asyncio.Future[None]:
        """Add a call. The future is done once every light has written its state."""
        if not self._calls:
            self._call_after(BATCH_ITERATIONS, self.async_flush)
        self._calls.append(call)
        if len(self._calls) == LARGE_BATCH:
            self._pause_garbage_collector()
        # A future each, or one cancelled caller would cancel all the others.
        waiter = self._loop.create_future()
        self._waiters.append(waiter)
        return waiter

    def _pause_garbage_collector(self) -> None:
        """Pause it for the few loop iterations until every caller has returned.

        Each waiting call keeps some forty objects alive. The collector would scan them
        over and over and take them for long-lived, which brings on a full collection,
        a third of a second long, every few scenes over a thousand lights.
        """
        if gc.isenabled():
            gc.disable()
            self._call_after(BATCH_ITERATIONS + 2, gc.enable)

    def _call_after(self, iterations: int, action: Callable[[], None]) -> None:
        if iterations:
            self._loop.call_soon(self._call_after, iterations - 1, action)
        else:
            action()

    @callback
    def async_flush(self) -> None:
        """Apply the calls, widest first."""
        calls, self._calls = self._calls, []
        waiters, self._waiters = self._waiters, []
        if not calls:
            return
        try:
            self._apply(sorted(calls, key=_narrowness))
        except Exception as err:  # noqa: BLE001
            for waiter in waiters:
                if not waiter.done():
                    waiter.set_exception(err)
        for waiter in waiters:
            if not waiter.done():
                waiter.set_result(None)


def _narrowness(call: Call) -> tuple[int, int, int]:
    start, stop, halves, _ = call.request.view
    return start - stop, -halves.bit_count(), call.rank
