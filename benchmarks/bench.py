"""What the measurements share."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
import time
from typing import Any, NamedTuple

from demo.client import FLOWS, Json
from demo.hass import Hass
from demo.strip import SimulatedStrip

LIGHT = "light.bench"
BIT_SECONDS = 1.25e-6
RESET_SECONDS = 200e-6
SETTLE_SECONDS = 11
"""Home Assistant saves its registries ten seconds after a change."""


class Row(NamedTuple):
    """One line of the report."""

    work: str
    measured: str
    baseline: str
    target: str
    met: bool


def wire_time(strip: SimulatedStrip) -> float:
    """Return the seconds that one frame takes on a strip's data wire."""
    return strip.size * 8 * BIT_SECONDS + RESET_SECONDS


def cpu_time(pid: int) -> float:
    """Return the CPU seconds that all threads of a process have used."""
    # Linux's clock_getcpuclockid(), which Python lacks. /proc counts only hundredths.
    return time.clock_gettime(~pid << 3 | 2)


async def cpu_during(pid: int, seconds: float) -> float:
    """Return the CPU seconds that a process uses in some time."""
    before = cpu_time(pid)
    await asyncio.sleep(seconds)
    return cpu_time(pid) - before


async def cpu_per_frame(pid: int, strip: SimulatedStrip, seconds: float) -> float:
    """Return a process's CPU seconds for each frame that it sends to a strip."""
    await asyncio.sleep(0.5)
    since = len(strip.frames)
    return await cpu_during(pid, seconds) / (len(strip.frames) - since)


class Bench:
    """A real Home Assistant with the stopwatch in it."""

    def __init__(self, hass: Hass) -> None:
        """Use an instance that is running."""
        self.hass = hass
        self.client = hass.client
        self._entry_id = ""

    @asynccontextmanager
    async def strip(
        self, chips: int, lights: str = "none", wiring: str = "CWXGRB", **answers: Any
    ) -> AsyncIterator[SimulatedStrip]:
        """Set up a strip for the length of a block."""
        async with SimulatedStrip(chips, wiring) as strip:
            self._entry_id = await self.client.add_strip(
                "Bench",
                port=strip.port,
                chip_count=chips,
                wiring=wiring,
                lights=lights,
                **answers,
            )
            await self.client.wait_for_state(LIGHT, "off")
            try:
                yield strip
            finally:
                await self.client.remove_entry(self._entry_id)

    @asynccontextmanager
    async def runs(self, count: int, chips: int) -> AsyncIterator[list[SimulatedStrip]]:
        """Set up one strip of several equal runs for the length of a block."""
        async with AsyncExitStack() as stack:
            runs = [await stack.enter_async_context(self.strip(chips))]
            for number in range(2, count + 1):
                run = await stack.enter_async_context(SimulatedStrip(chips))
                await self.client.add_run(
                    self._entry_id, f"Run {number}", port=run.port, chip_count=chips
                )
                await run.next_frame()
                runs.append(run)
            await self.client.wait_for_state(LIGHT, "off")
            yield runs

    async def set_options(self, **options: Any) -> None:
        """Change some of the strip's options, and wait until they apply."""
        form = await self.client.options_flow(self._entry_id)
        answers = _answered(form["data_schema"], options)
        await self.client.answer(form, answers, f"{FLOWS}/options/flow")
        # This reload waits for the one that the change has started.
        await self.reload()

    async def reload(self) -> None:
        """Reload the strip, and wait until its light is back."""
        await self.client.reload_entry(self._entry_id)
        await self.client.wait_for_state(LIGHT, "on", "off")

    async def add_segments(self, ranges: Sequence[tuple[int, int]]) -> list[str]:
        """Add a segment for each first and last pixel, and return their lights."""
        await self.client.ws(
            "stopwatch/segments", entry_id=self._entry_id, ranges=ranges
        )
        lights = [f"light.segment_{n}" for n in range(1, len(ranges) + 1)]
        await self.client.wait_for_state(lights[-1], "off")
        return lights

    async def time(self, action: str, **data: Any) -> tuple[float, float]:
        """Return when an action started and ended, on the monotonic clock."""
        started, ended = await self.client.ws(
            "stopwatch/action", action=action, data=data
        )
        return started, ended


def _answered(fields: list[Json], changes: Json) -> Json:
    """Return a form's suggested answers, with some changes in whichever section."""
    reply = {}
    for field in fields:
        name = field["name"]
        suggested = field.get("description", {}).get("suggested_value")
        if "schema" in field:
            reply[name] = _answered(field["schema"], changes)
        elif (value := changes.get(name, suggested)) is not None:
            reply[name] = value
    return reply
