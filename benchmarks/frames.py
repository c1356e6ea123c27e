"""What frames cost, and how many there are."""

import asyncio
from typing import Any

from demo.strip import SimulatedStrip

from .bench import LIGHT, Bench, Row

SECONDS = 8
BIT_SECONDS = 1.25e-6
RESET_SECONDS = 200e-6


async def cpu_per_frame(bench: Bench, strip: SimulatedStrip, **turn_on: Any) -> float:
    """Return the whole process's CPU seconds for each frame that a turn-on sends."""
    await bench.client.call("light.turn_on", entity_id=LIGHT, **turn_on)
    await asyncio.sleep(0.5)
    since = len(strip.frames)
    return await bench.cpu_during(SECONDS) / (len(strip.frames) - since)


async def cpu(bench: Bench) -> list[Row]:
    """Measure a fade and every effect."""
    async with bench.strip(1000) as strip:
        await asyncio.sleep(12)
        idle = await bench.cpu_during(SECONDS) / SECONDS
        await bench.client.call(
            "fw1906_strip.paint", entity_id=LIGHT, colors=["red", "blue"], transition=0
        )
        fade = await cpu_per_frame(
            bench, strip, rgbww_color=[0, 255, 0, 99, 255], transition=SECONDS + 1
        )
        states = await bench.client.states()
        effects = {}
        for name in states[LIGHT]["attributes"]["effect_list"][1:]:
            # At their normal speed, slow effects render frames that are never sent.
            await bench.client.call(
                "fw1906_strip.start_effect", entity_id=LIGHT, effect=name, speed=20
            )
            effects[name] = await cpu_per_frame(bench, strip)
    costliest = max(effects, key=lambda name: effects[name])
    return [
        Row(
            f"CPU per frame of {work}, 1000 chips",
            f"{seconds * 1000:.2f} ms",
            f"{idle * 1000:.1f} ms a second while still",
            "at most 1.5 ms",
            seconds <= 0.0015,
        )
        for work, seconds in (("a fade", fade), (costliest, effects[costliest]))
    ]


async def rate(bench: Bench) -> list[Row]:
    """Count the frames of an effect that changes with each."""
    rows = []
    for chips, least in (512, 30), (1024, 0):
        async with bench.strip(chips) as strip:
            await bench.client.call("light.turn_on", entity_id=LIGHT, effect="rainbow")
            await asyncio.sleep(1)
            since = len(strip.frames)
            await asyncio.sleep(SECONDS)
            frames = strip.changes(since)
        ours = (len(frames) - 1) / (frames[-1].time - frames[0].time)
        wire = 1 / (strip.size * 8 * BIT_SECONDS + RESET_SECONDS)
        rows.append(
            Row(
                f"Frames a second over DDP, {chips} chips",
                f"{ours:.1f}, {ours / wire:.1%}",
                f"{wire:.1f} on the wire",
                "at least 92%" + (f", and {least}" if least else ""),
                ours >= max(0.92 * wire, least),
            )
        )
    return rows


async def still(bench: Bench) -> list[Row]:
    """Watch a strip that is lit and left alone."""
    without = await bench.cpu_during(SECONDS) / SECONDS
    async with bench.strip(50) as strip:
        await bench.client.call("light.turn_on", entity_id=LIGHT, brightness=100)
        await asyncio.sleep(12)
        writes = await bench.client.subscribe(
            "subscribe_events", event_type="state_changed"
        )
        since = len(strip.frames)
        used = await bench.cpu_during(SECONDS) / SECONDS
        frames, written = len(strip.frames) - since, writes.qsize()
    await bench.client.close()
    return [
        Row(
            f"A still strip, for {SECONDS} s",
            f"{frames} frames, {written} state writes, {used * 1000:.1f} ms CPU/s",
            f"{without * 1000:.1f} ms/s without a strip",
            "a frame a second, no writes",
            abs(frames - SECONDS) <= 1 and not written,
        )
    ]
