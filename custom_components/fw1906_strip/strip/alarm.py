"""A sleep that another task can end early."""

import asyncio


class Alarm:
    """Cheaper than an Event with a time-out, which cancels the task each time."""

    def __init__(self) -> None:
        """Start with nobody asleep."""
        self._sleeper: asyncio.Future[None] | None = None

    def ring(self) -> None:
        """Wake the sleeper, if there is one."""
        if self._sleeper and not self._sleeper.done():
            self._sleeper.set_result(None)

    async def sleep(self, until: float | None = None) -> None:
        """Sleep until it rings, or until a time on the event loop's clock."""
        loop = asyncio.get_running_loop()
        self._sleeper = loop.create_future()
        timer = None if until is None else loop.call_at(until, self.ring)
        try:
            await self._sleeper
        finally:
            if timer:
                timer.cancel()
