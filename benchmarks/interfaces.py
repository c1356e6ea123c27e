"""How long each way of using a strip keeps its owner waiting."""

import asyncio
from collections.abc import Awaitable, Callable
from statistics import median
import time

from demo.client import DOMAIN

from .bench import LIGHT, Bench, Row

SMALL, LARGE = 50, 4096
ROUNDS = 15
LIMIT = 0.1
"""What people take for instant."""
PICTURES = ["red", "2700K", "blue"], ["gold", "teal"]

type Use = Callable[[int], Awaitable[object]]
"""Makes one request, which differs between even and odd numbers."""


async def _median_wait(use: Use) -> float:
    taken = []
    for number in range(ROUNDS):
        await asyncio.sleep(0.05)
        started = time.monotonic()
        await use(number % 2)
        taken.append(time.monotonic() - started)
    return median(taken)


async def _uses(bench: Bench) -> dict[str, Use]:
    client = bench.client

    async def paint(number: int) -> None:
        await client.call(f"{DOMAIN}.paint", entity_id=LIGHT, colors=PICTURES[number])

    async def assist(number: int) -> None:
        reply = await client.ws(
            "call_service",
            domain="scripted_agent",
            service="call_tool",
            service_data={
                "tool": f"{DOMAIN}__paint",
                "args": {"name": "Bench", "colors": PICTURES[number]},
            },
            return_response=True,
        )
        if not reply["response"].get("success"):
            raise RuntimeError(f"Assist could not paint: {reply}")

    for number in range(len(PICTURES)):
        await paint(number)
        await client.call("scene.create", scene_id=f"{number}", snapshot_entities=LIGHT)
    return {
        "Dimming a painted strip with `light.turn_on`": lambda number: client.call(
            "light.turn_on", entity_id=LIGHT, brightness=100 + 100 * number
        ),
        "Painting a gradient with the **Paint** action": paint,
        "Activating a scene with a gradient": lambda number: client.call(
            "scene.turn_on", entity_id=f"scene.{number}"
        ),
        "A stroke on the card": lambda number: client.ws(
            f"{DOMAIN}/change",
            entity_id=LIGHT,
            step="stroke",
            action=f"{DOMAIN}.paint",
            data={"colors": PICTURES[number][:1], "first": 10, "last": 20},
        ),
        "Painting through Assist, without the language model's time": assist,
        "Saving the options form, until the strip is back": lambda number: (
            bench.set_options(default_transition=number)
        ),
    }


async def interfaces(bench: Bench) -> list[Row]:
    """Time each kind of request on a small and on a large strip."""
    waits: dict[str, list[float]] = {}
    for chips, lights in (SMALL, "halves"), (LARGE, "none"):
        async with bench.strip(chips, lights, enable_lights=False):
            for work, use in (await _uses(bench)).items():
                waits.setdefault(work, []).append(await _median_wait(use))
    idle = await _median_wait(lambda _: bench.client.ws("auth/current_user"))
    return [
        Row(
            work,
            f"{small * 1000:.1f} ms at {SMALL} chips, {large * 1000:.1f} at {LARGE}",
            f"{idle * 1000:.1f} ms for any request",
            f"at most {LIMIT * 1000:.0f} ms",
            max(small, large) <= LIMIT,
        )
        for work, (small, large) in waits.items()
    ]
