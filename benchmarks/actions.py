"""How long actions take."""

import asyncio
from collections.abc import Iterable
import random
from statistics import median

from .bench import LIGHT, Bench, Row
from .stopwatch.light import COUNT

SCENES = 10
SCENE_ROUNDS = 60
LATENCY_ROUNDS = 50


async def _create_scenes(bench: Bench, lights: Iterable[str]) -> None:
    """Create the same random scenes for each kind of light."""
    rng = random.Random(1)
    for number in range(SCENES):
        states = [
            {
                "state": "on",
                "color_mode": "rgb",
                "rgb_color": [rng.randint(1, 255) for _ in range(3)],
                "brightness": rng.randint(1, 255),
            }
            for _ in range(COUNT)
        ]
        for name in lights:
            entities = {f"light.{name}_{n}": state for n, state in enumerate(states, 1)}
            await bench.client.call(
                "scene.create", scene_id=f"{name}_{number}", entities=entities
            )


async def scene(bench: Bench) -> list[Row]:
    """Time scenes that give every light a new colour, in turns with the baseline."""
    times: dict[str, list[float]] = {"bench_pixel": [], "idle": []}
    async with bench.strip(COUNT, "pixels"):
        await bench.client.wait_for_state(f"light.bench_pixel_{COUNT}", "off")
        await _create_scenes(bench, times)
        # Until the registries have been saved.
        await asyncio.sleep(12)
        for number in range(SCENE_ROUNDS):
            for name, taken in times.items():
                started, ended = await bench.time(
                    "scene.turn_on", entity_id=f"scene.{name}_{number % SCENES}"
                )
                taken.append(ended - started)
                await asyncio.sleep(0.4)
    ours, idle = map(median, times.values())
    return [
        Row(
            f"A scene over {COUNT} pixel lights",
            f"{ours * 1000:.0f} ms, {ours / idle:.2f} x",
            f"{idle * 1000:.0f} ms for lights that do nothing",
            "at most 1.25 x",
            ours / idle <= 1.25,
        )
    ]


async def latency(bench: Bench) -> list[Row]:
    """Time from an action's start until its frame has arrived."""
    delays, durations = [], []
    async with bench.strip(50) as strip:
        for number in range(LATENCY_ROUNDS):
            await asyncio.sleep(0.1)
            since = len(strip.frames)
            started, ended = await bench.time(
                "light.turn_on",
                entity_id=LIGHT,
                rgb_color=[255, 0, 0] if number % 2 else [0, 0, 255],
                transition=0,
            )
            await asyncio.sleep(0.1)
            delays.append(strip.changes(since)[0].time - started)
            durations.append(ended - started)
    return [
        Row(
            "Action to first packet, 50 chips",
            f"{median(delays) * 1000:.1f} ms",
            f"{median(durations) * 1000:.1f} ms until the action returns",
            "at most 15 ms",
            median(delays) <= 0.015,
        )
    ]
