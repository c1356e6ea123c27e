"""How smooth a dim fade is, and what that costs."""

import asyncio
from itertools import pairwise
from pathlib import Path
from statistics import median
import subprocess

from demo.hass import INTEGRATION, ROOT, Hass

from .bench import LIGHT, SETTLE_SECONDS, Bench, Row, cpu_during, wire_time

MODES = "even", "blend", "deep"
FADE_SECONDS = 6
LEAST_LEVELS = 100
LARGEST_JUMP = 0.06
RELEASE = "ac59a58"
"""The last release that did not dither its fades."""
TURNS = 3
MOST_CPU = 1.2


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


def _released(config: Path) -> Hass:
    """Return a Home Assistant that has the released integration."""
    hass = Hass(config, integration=None)
    folder = INTEGRATION.relative_to(ROOT)
    archive = subprocess.check_output(["git", "archive", RELEASE, folder], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=config, check=True)
    return hass


async def _load_of_fade(bench: Bench) -> float:
    """Return the CPU seconds that a second of the fade takes."""
    await _fade_in(bench)
    await asyncio.sleep(0.2)
    seconds = FADE_SECONDS - 0.4
    return await cpu_during(bench.hass.pid, seconds) / seconds


async def dither(bench: Bench) -> list[Row]:
    """Run the same dim fade here and in the release, at the same time."""
    rows = []
    async with (
        _released(bench.hass.config / "release") as hass,
        bench.strip(1000) as strip,
        (release := Bench(hass)).strip(1000),
    ):
        # With `even`, the release draws many frames and sends only eight.
        await release.set_options(dimming="blend")
        await asyncio.sleep(SETTLE_SECONDS)
        for mode in MODES:
            await bench.set_options(dimming=mode)
            loads = [
                await asyncio.gather(_load_of_fade(bench), _load_of_fade(release))
                for _ in range(TURNS)
            ]
            ours, theirs = (
                median(each) * wire_time(strip) for each in zip(*loads, strict=True)
            )
            rows.append(
                Row(
                    f"CPU per frame of that fade, 1000 chips, `{mode}`",
                    f"{ours * 1000:.2f} ms, {ours / theirs:.2f} x",
                    f"{theirs * 1000:.2f} ms for `blend` at {RELEASE}",
                    f"at most {MOST_CPU} x",
                    ours / theirs <= MOST_CPU,
                )
            )
    return rows
