"""What frames cost, and how many there are."""

import asyncio
from statistics import median

from demo.strip import SimulatedStrip

from .bench import (
    LIGHT,
    SETTLE_SECONDS,
    Bench,
    Row,
    cpu_during,
    cpu_per_frame,
    wire_time,
)
from .ledfx import LedFx

SECONDS = 4
EFFECT_SECONDS = 1.5
LEDFX_TURNS = 3
LEDFX_LIMIT = 0.5
RUNS, RUN_CHIPS = 8, 512


def _frame_rate(strip: SimulatedStrip, since: int) -> float:
    """Return how many different frames a second have come."""
    frames = strip.changes(since)
    return (len(frames) - 1) / (frames[-1].time - frames[0].time)


async def _start_rainbow(bench: Bench) -> None:
    await bench.client.call("light.turn_on", entity_id=LIGHT, effect="rainbow")
    await asyncio.sleep(1)


async def cpu(bench: Bench) -> list[Row]:
    """Measure every effect."""
    pid = bench.hass.pid
    async with bench.strip(1000) as strip:
        await asyncio.sleep(SETTLE_SECONDS)
        states = await bench.client.states()
        effects = {}
        for name in states[LIGHT]["attributes"]["effect_list"][1:]:
            # At their normal speed, slow effects render frames that are never sent.
            await bench.client.call(
                "fw1906_strip.start_effect",
                entity_id=LIGHT,
                effect=name,
                speed=20,
                transition=0,
            )
            effects[name] = await cpu_per_frame(pid, strip, EFFECT_SECONDS) * 1000
    ranked = sorted(effects.items(), key=lambda effect: -effect[1])
    shown = [effect for effect in ranked if effect[1] > 1] or ranked[:1]
    return [
        Row(
            "CPU per frame of the costliest effect, 1000 chips",
            ", ".join(f"{name} {cost:.2f} ms" for name, cost in shown),
            f"{median(effects.values()):.2f} ms for the median effect",
            "at most 1 ms",
            max(effects.values()) <= 1,
        ),
    ]


async def ledfx(bench: Bench) -> list[Row]:
    """Run our rainbow and that of LedFx in turns, at the same frame rate."""
    ours, theirs = [], []
    async with (
        bench.strip(1000, chip="ge1603r", wiring="RGB") as strip,
        SimulatedStrip(1000, "RGB") as other,
        LedFx(bench.hass.config / "ledfx") as program,
    ):
        rate = round(1 / wire_time(strip))
        await program.add_device(other.port, 1000, refresh_rate=rate)
        await asyncio.sleep(SETTLE_SECONDS)
        for _ in range(LEDFX_TURNS):
            await _start_rainbow(bench)
            ours.append(await cpu_per_frame(bench.hass.pid, strip, SECONDS))
            await bench.client.call("light.turn_off", entity_id=LIGHT, transition=0)
            # At speed 1 it draws ten pictures a second, and repeats them in between.
            await program.start_effect("rainbow", speed=rate / 10)
            await asyncio.sleep(1)
            theirs.append(await cpu_per_frame(program.pid, other, SECONDS))
            await program.stop_effect()
    ratio = median(ours) / median(theirs)
    return [
        Row(
            "CPU per frame of rainbow, 1000 RGB pixels",
            f"{median(ours) * 1000:.2f} ms, {ratio:.2f} x",
            f"{median(theirs) * 1000:.2f} ms for LedFx {program.version}",
            f"at most {LEDFX_LIMIT} x",
            ratio <= LEDFX_LIMIT,
        )
    ]


async def rate(bench: Bench) -> list[Row]:
    """Count the frames of an effect that changes with each."""
    rows = []
    for chips, least in (512, 30), (1024, 0):
        async with bench.strip(chips) as strip:
            await _start_rainbow(bench)
            since = len(strip.frames)
            await asyncio.sleep(SECONDS)
            ours, wire = _frame_rate(strip, since), 1 / wire_time(strip)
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


async def runs(bench: Bench) -> list[Row]:
    """Count the frames of the slowest run of a long strip, and what all cost."""
    async with bench.runs(RUNS, RUN_CHIPS) as strips:
        await _start_rainbow(bench)
        marks = [len(strip.frames) for strip in strips]
        load = await cpu_during(bench.hass.pid, SECONDS) / SECONDS
        slowest = min(map(_frame_rate, strips, marks, strict=True))
    return [
        Row(
            f"Frames a second, {RUNS * RUN_CHIPS} chips on {RUNS} runs",
            f"{slowest:.1f}, with {load:.1%} of a core",
            f"{1 / wire_time(SimulatedStrip(RUNS * RUN_CHIPS)):.1f} on one wire",
            "at least 30, within 25%",
            slowest >= 30 and load <= 0.25,
        )
    ]


async def still(bench: Bench) -> list[Row]:
    """Watch a strip that is lit and left alone."""
    without = await cpu_during(bench.hass.pid, SECONDS) / SECONDS
    async with bench.strip(50) as strip:
        await bench.client.call("light.turn_on", entity_id=LIGHT, brightness=100)
        await asyncio.sleep(SETTLE_SECONDS)
        writes = await bench.client.subscribe(
            "subscribe_events", event_type="state_changed"
        )
        since = len(strip.frames)
        used = await cpu_during(bench.hass.pid, SECONDS) / SECONDS
        frames, written = len(strip.frames) - since, writes.qsize()
    return [
        Row(
            f"A still strip, for {SECONDS} s",
            f"{frames} frames, {written} state writes, {used * 1000:.1f} ms CPU/s",
            f"{without * 1000:.1f} ms/s without a strip",
            "a frame a second, no writes",
            abs(frames - SECONDS) <= 1 and not written,
        )
    ]
