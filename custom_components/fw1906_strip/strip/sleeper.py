"""A sleep that another task can end early."""

import asyncio


class Sleeper:
    """Cheaper than an Event with a time-out, which cancels the task each time."""

    def __init__(self) -> None:
        """Start with nobody asleep."""
        self._future: asyncio.Future[None] | None = None

    def wake(self) -> None:
        """End the sleep, if there is one."""
        if self._future and not self._future.done():
            self._future.set_result(None)

    async def sleep(self, until: float | None = None) -> None:
        """Sleep until woken, or until a time on the event loop's clock."""
        loop = asyncio.get_running_loop()
        self._future = loop.create_future()
        timer = None if until is None else loop.call_at(until, self.wake)
        try:
            await self._future
        finally:
            if timer:
                timer.cancel()
