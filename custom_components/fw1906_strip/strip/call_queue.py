"""The one door to a strip: its calls, applied one after the other."""

import asyncio
from collections import deque
from collections.abc import Callable
import logging
from math import inf
from time import perf_counter

from .errors import StripError
from .state.commands import Call
from .state.edit import Steps

_LOGGER = logging.getLogger(__name__)

SLICE_SECONDS = 0.004
"""After so much work, the event loop gets a turn."""

type Done[T] = Callable[[T | Exception], None]


class CallQueue[T]:
    """Works on the event loop, in slices, and so waits for no thread."""

    def __init__(self, apply: Callable[[Call], Steps[T]]) -> None:
        """Take what applies a call, whole or not at all."""
        self._apply = apply
        self._waiting: deque[tuple[Steps[T], Done[T]]] = deque()
        self._is_busy = False

    def submit(self, call: Call, done: Done[T]) -> None:
        """Add a call, which starts at once if no other is under way."""
        self._waiting.append((self._apply(call), done))
        if not self._is_busy:
            self._work()

    def finish(self) -> None:
        """Apply all calls now, since the strip is about to stop."""
        self._work(inf)

    def _work(self, seconds: float = SLICE_SECONDS) -> None:
        self._is_busy, deadline = True, perf_counter() + seconds
        try:
            while self._waiting and perf_counter() < deadline:
                self._step()
        finally:
            if self._waiting:
                asyncio.get_running_loop().call_soon(self._work)
            else:
                self._is_busy = False

    def _step(self) -> None:
        steps, done = self._waiting[0]
        result: T | Exception
        try:
            next(steps)
        except StopIteration as stop:
            result = stop.value
        except StripError as err:
            result = err
        except Exception as err:
            # Its caller may not be waiting.
            _LOGGER.exception("Could not carry out a call")
            result = err
        else:
            return
        self._waiting.popleft()
        done(result)
