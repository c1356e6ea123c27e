"""Gathers the calls that arrive together."""

import asyncio
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

from homeassistant.core import Context, callback

from ..strip.state.commands import Request

# Members of a light group arrive one iteration after the other lights.
BATCH_ITERATIONS = 2
# Waiting calls are slow, as the garbage collector scans all that each holds. A scene
# waits for every one of its calls, so it is enough that a few wait for the batch.
WAITING_PIXEL_CALLS = 20

type Waiters = Sequence[asyncio.Future[None]]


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

    def __init__(self, apply: Callable[[Sequence[Call], Waiters], None]) -> None:
        """Start with no calls."""
        self._apply = apply
        self._loop = asyncio.get_running_loop()
        self._calls: list[Call] = []
        self._waiters: list[asyncio.Future[None]] = []
        self._pixel_calls: dict[int, int] = {}

    @callback
    def async_submit(self, call: Call) -> asyncio.Future[None] | None:
        """Add a call. The future is done once every light has written its state."""
        if not self._calls:
            self._flush_after(BATCH_ITERATIONS)
        self._calls.append(call)
        if call.rank is Rank.PIXEL:
            context = id(call.context)
            count = self._pixel_calls[context] = self._pixel_calls.get(context, 0) + 1
            if count > WAITING_PIXEL_CALLS:
                return None
        # A future each, or one cancelled caller would cancel all the others.
        self._waiters.append(waiter := self._loop.create_future())
        return waiter

    def _flush_after(self, iterations: int) -> None:
        if iterations:
            self._loop.call_soon(self._flush_after, iterations - 1)
        else:
            self.async_flush()

    @callback
    def async_flush(self) -> None:
        """Apply the calls, widest first."""
        calls, waiters = self._calls, self._waiters
        self._calls, self._waiters, self._pixel_calls = [], [], {}
        if not calls:
            return
        try:
            self._apply(sorted(calls, key=_narrowness), waiters)
        except Exception as err:  # noqa: BLE001
            for waiter in waiters:
                if not waiter.done():
                    waiter.set_exception(err)


def _narrowness(call: Call) -> tuple[int, int, int]:
    view = call.request.view
    return -view.length, -view.halves.bit_count(), call.rank
