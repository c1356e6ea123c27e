"""How long the event loop is kept from Home Assistant's other work."""

import asyncio
from collections.abc import Iterator, Sequence
from itertools import pairwise
import random
from statistics import median
import time
from typing import Any

from demo.client import DOMAIN

from .bench import LIGHT, Bench, Row

CHIPS = 4096
SEGMENTS = 256
ROUNDS = 3
WATCH_SECONDS = 3.2
"""Until the fade has ended and the change is on the disk."""
BUSY_CHIPS, BUSY_SEGMENTS, LAYERS = 100, 32, 16
REQUESTS = 100
REQUEST_LIMIT = 0.1
PAINT = f"{DOMAIN}.paint"

type Call = tuple[str, dict[str, Any]]


def _colors(rng: random.Random, count: int) -> list[list[int]]:
    return [[rng.randint(1, 255) for _ in range(3)] for _ in range(count)]


async def _hold(bench: Bench, work: str, calls: Sequence[Call], limit_ms: int) -> Row:
    """Make each call, and judge the longest callbacks that they lead to."""
    await asyncio.sleep(0.5)
    holds, totals = [], []
    for action, data in calls:
        longest, total = await bench.client.ws(
            "stopwatch/hold", action=action, data=data, seconds=WATCH_SECONDS
        )
        holds.append(longest * 1000)
        totals.append(total * 1000)
    return Row(
        f"Hold of {work}",
        f"{median(holds):.1f} ms (worst {max(holds):.1f})",
        f"{median(totals):.0f} ms for all callbacks",
        f"at most {limit_ms} ms",
        median(holds) <= limit_ms,
    )


async def _snapshot(bench: Bench, number: int, lights: list[str]) -> Call:
    """Save some lights as a scene, and return the call that restores it."""
    name = f"picture_{number}"
    await bench.client.call("scene.create", scene_id=name, snapshot_entities=lights)
    return "scene.turn_on", {"entity_id": f"scene.{name}"}


async def holds(bench: Bench) -> list[Row]:
    """Paint, dim and restore the longest strip."""
    rng = random.Random(1)

    def paintings(count: int) -> Iterator[Call]:
        for _ in range(ROUNDS):
            yield PAINT, {"entity_id": LIGHT, "colors": _colors(rng, count)}

    levels: list[Call] = [
        ("light.turn_on", {"entity_id": LIGHT, "brightness": 200 - 50 * number})
        for number in range(ROUNDS)
    ]
    async with bench.strip(CHIPS):
        scenes = []
        for number, (action, data) in enumerate(paintings(3)):
            await bench.client.call(action, **data)
            scenes.append(await _snapshot(bench, number, [LIGHT]))
        return [
            await _hold(bench, f"{work}, {CHIPS} chips", calls, limit)
            for work, calls, limit in (
                ("a gradient", list(paintings(3)), 5),
                ("a gradient's brightness", levels, 5),
                ("a gradient's scene", scenes, 5),
                ("a colour for each chip", list(paintings(CHIPS)), 15),
            )
        ]


async def segments(bench: Bench) -> list[Row]:
    """Restore scenes that hold the strip and all its segments, each with a picture."""
    rng, rows, length = random.Random(1), [], CHIPS // SEGMENTS
    side_by_side = [(n * length + 1, (n + 1) * length) for n in range(SEGMENTS)]
    nested = [(n * length // 2 + 1, CHIPS - n * length // 2) for n in range(SEGMENTS)]
    for name, ranges, limit in (
        ("side by side", side_by_side, 20),
        ("nested", nested, 100),
    ):
        async with bench.strip(CHIPS):
            lights, scenes = await bench.add_segments(ranges), []
            for number in range(ROUNDS):
                await bench.client.call(
                    PAINT, entity_id=LIGHT, colors=_colors(rng, SEGMENTS + 1)
                )
                scenes.append(await _snapshot(bench, number, [LIGHT, *lights]))
            work = f"a scene over {SEGMENTS} segments of {CHIPS} chips, {name}"
            rows.append(await _hold(bench, work, scenes, limit))
    return rows


async def _requests(bench: Bench) -> list[float]:
    """Time requests that come at any moment between two frames."""
    rng, taken = random.Random(1), []
    for _ in range(REQUESTS):
        await asyncio.sleep(rng.uniform(0, 0.04))
        started = time.monotonic()
        await bench.client.state(LIGHT)
        taken.append(time.monotonic() - started)
    return taken


async def layers(bench: Bench) -> list[Row]:
    """Ask for a state while every layer has a fire on every segment."""
    rows = []
    ends = [BUSY_CHIPS * n // BUSY_SEGMENTS for n in range(BUSY_SEGMENTS + 1)]
    async with bench.strip(BUSY_CHIPS) as strip:
        lights = await bench.add_segments(
            [(start + 1, stop) for start, stop in pairwise(ends)]
        )
        idle = median(await _requests(bench))
        # A layer that is still fading in lets those beneath it show.
        for case, transition in ("the top one hiding the rest", 0), ("all showing", 60):
            await bench.client.call(
                f"{DOMAIN}.clear_layer", entity_id=LIGHT, transition=0
            )
            for layer in range(LAYERS):
                await bench.client.call(
                    f"{DOMAIN}.start_effect",
                    entity_id=lights,
                    effect="fire",
                    speed=1 + layer / 10,
                    layer=f"Fire {layer}",
                    transition=transition,
                )
            since, started = len(strip.frames), time.monotonic()
            taken = await _requests(bench)
            rate = len(strip.changes(since)) / (time.monotonic() - started)
            rows.append(
                Row(
                    f"An API request under {LAYERS} layers of fire on "
                    f"{BUSY_SEGMENTS} segments, {case}",
                    f"{median(taken) * 1000:.1f} ms (worst {max(taken) * 1000:.1f}), "
                    f"at {rate:.0f} frames a second",
                    f"{idle * 1000:.1f} ms without layers",
                    f"at most {REQUEST_LIMIT * 1000:.0f} ms at worst",
                    max(taken) <= REQUEST_LIMIT and rate > 0,
                )
            )
    return rows
