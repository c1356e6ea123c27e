"""Finds the longest callback of the event loop."""

from asyncio import Handle
from collections.abc import Iterator
from contextlib import contextmanager
import time
from unittest.mock import patch


@contextmanager
def timed_callbacks() -> Iterator[list[float]]:
    """Collect the CPU seconds of every callback that starts within a block."""
    taken: list[float] = []
    # asyncio's debug mode times callbacks too, but by the wall clock, and slows them.
    run = Handle._run  # noqa: SLF001

    def timed(handle: Handle) -> None:
        started = time.thread_time()
        run(handle)
        taken.append(time.thread_time() - started)

    with patch.object(Handle, "_run", timed):
        yield taken
