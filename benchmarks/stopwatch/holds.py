"""Finds the longest callback of the event loop."""

from asyncio import Handle
import gc
import time
from typing import Any
from unittest.mock import patch


class HoldWatch:
    """Times every callback, in CPU seconds, from its creation until `stop`."""

    def __init__(self) -> None:
        """Start."""
        self._holds = [0.0]
        self._collections = [0.0]
        self._collected = self._collecting_since = 0.0
        # asyncio's debug mode times callbacks too, but by the wall clock.
        run = Handle._run  # noqa: SLF001

        def timed(handle: Handle) -> None:
            self._collected, started = 0, time.thread_time()
            run(handle)
            self._holds.append(time.thread_time() - started - self._collected)

        self._patch = patch.object(Handle, "_run", timed)
        self._patch.start()
        gc.callbacks.append(self._collecting)

    def stop(self) -> tuple[float, float]:
        """Return the longest callback, and the longest full garbage collection."""
        self._patch.stop()
        gc.callbacks.remove(self._collecting)
        return max(self._holds), max(self._collections)

    def _collecting(self, phase: str, info: dict[str, Any]) -> None:
        # A full collection scans all of Home Assistant, in whichever callback it falls.
        if phase == "start":
            self._collecting_since = time.thread_time()
        elif info["generation"] == 2:
            self._collections.append(time.thread_time() - self._collecting_since)
            self._collected += self._collections[-1]
