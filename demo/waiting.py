"""Wait for something that another process brings about."""

import asyncio
from collections.abc import Awaitable, Callable
from inspect import isawaitable
import time

PATIENCE = 30.0
POLL_INTERVAL = 0.02


async def wait_until(
    condition: Callable[[], object | Awaitable[object]],
    complaint: Callable[[], str] | str = "The condition never held",
    within: float = PATIENCE,
) -> None:
    """Return once a plain or async condition is true, or raise TimeoutError."""
    deadline = time.monotonic() + within
    while True:
        outcome = condition()
        if await outcome if isawaitable(outcome) else outcome:
            return
        if time.monotonic() > deadline:
            reason = complaint if isinstance(complaint, str) else complaint()
            raise TimeoutError(f"{reason} (waited {within:g} s)")
        await asyncio.sleep(POLL_INTERVAL)
