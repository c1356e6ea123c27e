"""A scene over a thousand lights, beside one over lights that do nothing."""

import asyncio
import random
from statistics import median

from .bench import SETTLE_SECONDS, Bench, Row
from .stopwatch.light import COUNT

KINDS = "bench_pixel", "idle"
SCENES = 10
ROUNDS = 20
LIMIT = 1.05


async def _create(bench: Bench, kind: str, number: int) -> None:
    """Create a scene that gives each light of a kind a colour and a brightness."""
    rng = random.Random(number)
    entities = {
        f"light.{kind}_{light}": {
            "state": "on",
            "color_mode": "rgb",
            "rgb_color": [rng.randint(1, 255) for _ in range(3)],
            "brightness": rng.randint(1, 255),
        }
        for light in range(1, COUNT + 1)
    }
    await bench.client.call(
        "scene.create", scene_id=f"{kind}_{number}", entities=entities
    )


async def scene(bench: Bench) -> list[Row]:
    """Activate the scenes of the two kinds in turns."""
    times: dict[str, list[float]] = {kind: [] for kind in KINDS}
    async with bench.strip(COUNT, "pixels"):
        await bench.client.wait_for_state(f"light.bench_pixel_{COUNT}", "off")
        for number in range(SCENES):
            for kind in KINDS:
                await _create(bench, kind, number)
        await asyncio.sleep(SETTLE_SECONDS)
        for turn in range(ROUNDS):
            for kind, taken in times.items():
                started, ended = await bench.time(
                    "scene.turn_on", entity_id=f"scene.{kind}_{turn % SCENES}"
                )
                taken.append(ended - started)
                # Until the fade has ended, so that the baseline does not pay for it.
                await asyncio.sleep(0.4)
    ours, idle = map(median, times.values())
    return [
        Row(
            f"A scene over {COUNT} pixel lights",
            f"{ours * 1000:.0f} ms, {ours / idle:.2f} x",
            f"{idle * 1000:.0f} ms for lights that do nothing",
            f"at most {LIMIT} x",
            ours / idle <= LIMIT,
        )
    ]
