"""How smooth a dim fade is, and what that costs."""

import asyncio
from itertools import pairwise

from .bench import LIGHT, SETTLE_SECONDS, Bench, Row, cpu_per_frame, wire_time

MODES = "even", "blend", "deep"
FADE_SECONDS = 6
LEAST_LEVELS = 100
LARGEST_JUMP = 0.06
MOST_CPU = 0.0015


async def _fade_in(bench: Bench) -> None:
    await bench.client.call("light.turn_off", entity_id=LIGHT, transition=0)
    await bench.client.call(
        "light.turn_on",
        entity_id=LIGHT,
        color_temp_kelvin=3000,
        brightness_pct=20,
        transition=FADE_SECONDS,
    )


async def levels(bench: Bench) -> list[Row]:
    """Count the levels of a dim fade in each mode."""
    rows = []
    for mode in MODES:
        async with bench.strip(60) as strip:
            await bench.set_options(dimming=mode)
            await strip.next_frame()
            await _fade_in(bench)
            await asyncio.sleep(FADE_SECONDS + 0.5)
            frames = [frame.data for frame in strip.changes()]
        totals = list(map(sum, frames))
        jump = max(abs(b - a) for a, b in pairwise(totals)) / totals[-1]
        back = sum(
            sum(map(int.__gt__, *step, strict=True)) for step in pairwise(frames)
        )
        rows.append(
            Row(
                f"A {FADE_SECONDS} s fade from off to 20%, 60 chips, `{mode}`",
                f"{len(set(totals))} levels, jumps to {jump:.1%}, {back} steps back",
                f"{totals[-1] / strip.chip_count:.1f} steps a chip at the end",
                f"at least {LEAST_LEVELS}, at most {LARGEST_JUMP:.0%}, none",
                len(set(totals)) >= LEAST_LEVELS and jump <= LARGEST_JUMP and not back,
            )
        )
    return rows


async def dither(bench: Bench) -> list[Row]:
    """Measure what a frame of that fade costs in each mode, on a long strip."""
    costs = {}
    async with bench.strip(1000) as strip:
        await asyncio.sleep(SETTLE_SECONDS)
        for mode in MODES:
            await bench.set_options(dimming=mode)
            await _fade_in(bench)
            costs[mode] = await cpu_per_frame(bench.hass.pid, strip, FADE_SECONDS / 2)
    return [
        Row(
            "CPU per frame of that fade, 1000 chips",
            ", ".join(f"`{mode}` {cost * 1000:.2f} ms" for mode, cost in costs.items()),
            f"{wire_time(strip) * 1000:.0f} ms a frame on the wire",
            f"at most {MOST_CPU * 1000} ms",
            max(costs.values()) <= MOST_CPU,
        )
    ]
