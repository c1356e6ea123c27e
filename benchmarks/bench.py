"""What the measurements share."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
import time
from typing import Any, NamedTuple

from demo.client import FLOWS, ApiError, Json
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
        self,
        chips: int,
        lights: str = "none",
        chip: str = "fw1906",
        wiring: str = "CWXGRB",
    ) -> AsyncIterator[SimulatedStrip]:
        """Set up a strip for the length of a block."""
        async with SimulatedStrip(chips, wiring) as strip:
            self._entry_id = await self.client.add_strip(
                "Bench",
                port=strip.port,
                chip_count=chips,
                chip=chip,
                wiring=wiring,
                lights=lights,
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
                await self._answer(
                    "subentries",
                    [self._entry_id, "run"],
                    name=f"Run {number}",
                    host="127.0.0.1",
                    port=run.port,
                    send_only=True,
                    chip="fw1906",
                    chip_count=chips,
                    wiring=run.wiring,
                )
                await run.next_frame()
                runs.append(run)
            await self.client.wait_for_state(LIGHT, "off")
            yield runs

    async def set_options(self, **options: Any) -> None:
        """Change some of the strip's options, and wait until they apply."""
        await self._answer("options", self._entry_id, **options)
        # This reload waits for the one that the change has started.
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

    async def _answer(self, kind: str, handler: object, **answers: Any) -> None:
        """Walk a flow to its end, and give each form the answers that it asks for."""
        path = f"{FLOWS}/{kind}/flow"
        step = await self.client.rest("POST", path, {"handler": handler})
        while step["type"] != "create_entry":
            if step["type"] == "abort" or step.get("errors"):
                raise ApiError("flow", str(step.get("errors") or step["reason"]))
            if step["type"] == "menu":
                reply = {"next_step_id": "bridge"}
            else:
                reply = _asked_for(step["data_schema"], answers)
            step = await self.client.rest("POST", f"{path}/{step['flow_id']}", reply)

    async def time(self, action: str, **data: Any) -> tuple[float, float]:
        """Return when an action started and ended, on the monotonic clock."""
        started, ended = await self.client.ws(
            "stopwatch/action", action=action, data=data
        )
        return started, ended


def _asked_for(fields: list[Json], answers: Json) -> Json:
    reply = {}
    for field in fields:
        name = field["name"]
        if "schema" in field:
            reply[name] = _asked_for(field["schema"], answers)
        elif name in answers:
            reply[name] = answers[name]
    return reply
