"""What the measurements share."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

from demo.client import Client
from demo.strip import SimulatedStrip

LIGHT = "light.bench"


class Row(NamedTuple):
    """One line of the report."""

    work: str
    measured: str
    baseline: str
    target: str
    met: bool


class Bench:
    """A real Home Assistant with the stopwatch in it."""

    def __init__(self, client: Client) -> None:
        """Use a client's instance."""
        self.client = client

    @asynccontextmanager
    async def strip(
        self, chips: int, lights: str = "none"
    ) -> AsyncIterator[SimulatedStrip]:
        """Set up an FW1906 strip for the length of a block."""
        async with SimulatedStrip(chips) as strip:
            entry = await self.client.add_strip(
                "Bench", port=strip.port, chip_count=chips, lights=lights
            )
            await self.client.wait_for_state(LIGHT, "off")
            try:
                yield strip
            finally:
                await self.client.remove_entry(entry)

    async def time(self, action: str, **data: Any) -> tuple[float, float]:
        """Return when an action started and ended, on the monotonic clock."""
        started, ended = await self.client.ws(
            "stopwatch/action", action=action, data=data
        )
        return started, ended

    async def cpu_during(self, seconds: float) -> float:
        """Return the CPU seconds that the whole process uses in some time."""
        before: float = await self.client.ws("stopwatch/cpu")
        await asyncio.sleep(seconds)
        after: float = await self.client.ws("stopwatch/cpu")
        return after - before
