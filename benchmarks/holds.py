"""How long the event loop is kept from Home Assistant's other work."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from itertools import pairwise
import random
from statistics import median
import time
from typing import Any

from demo.client import DOMAIN

from .bench import LIGHT, Bench, Row

CHIPS = 4096
SEGMENTS = 256
PIXEL_LIGHTS = 2048
HOLD_LIMIT = 0.02
CURRENT_LIMIT = 30_000
"""Low enough to dim the strip, which takes more work."""
WATCH_SECONDS = 0.35
"""Until the default fade has ended."""
LONG_FADE = 600
BUSY_CHIPS, BUSY_SEGMENTS, LAYERS = 100, 32, 16
REQUESTS = 100
REQUEST_LIMIT = 0.1
PAINT, DIM, EFFECT = (f"{DOMAIN}.{name}" for name in ("paint", "dim", "start_effect"))

type Work = Callable[[], Awaitable[object]]


class Holds:
    """The longest hold of each of some pieces of work."""

    def __init__(self, bench: Bench) -> None:
        """Start with none."""
        self._client = bench.client
        self._holds: dict[str, float] = {}
        self._collection = 0.0

    async def watch(self, name: str, work: Work) -> None:
        """Do some work, and note the longest callback until its fade has ended."""
        await self._client.ws("stopwatch/holds", start=True)
        await work()
        await asyncio.sleep(WATCH_SECONDS)
        hold, collection = await self._client.ws("stopwatch/holds", start=False)
        self._holds[name] = max(hold, self._holds.get(name, 0))
        self._collection = max(self._collection, collection)

    def row(self, work: str) -> Row:
        """Judge the longest of all."""
        name, longest = max(self._holds.items(), key=lambda hold: hold[1])
        baseline = f"{median(self._holds.values()) * 1000:.1f} ms for the median"
        if self._collection:
            baseline += f", {self._collection * 1000:.0f} ms for a full collection"
        return Row(
            f"Longest hold of {work}",
            f"{longest * 1000:.1f} ms ({name})",
            baseline,
            f"at most {HOLD_LIMIT * 1000:.0f} ms",
            longest <= HOLD_LIMIT,
        )


def _colors(count: int, seed: int = 1) -> list[list[int]]:
    rng = random.Random(seed)
    return [[rng.randint(1, 255) for _ in range(3)] for _ in range(count)]


async def _commands(bench: Bench, segments: list[str]) -> Holds:
    """Give every kind of command, each in a long fade or a `dim` of a gradient."""
    client, holds = bench.client, Holds(bench)
    card = {"entity_id": LIGHT, "step": "step"}

    def call(action: str, lights: object = LIGHT, **data: Any) -> Work:
        return partial(client.call, action, entity_id=lights, **data)

    async def paint_and_undo() -> None:
        data = {"colors": _colors(3, seed=2)}
        await client.ws(f"{DOMAIN}/change", action=PAINT, data=data, **card)
        await client.ws(f"{DOMAIN}/undo", **card)

    async def off_under_layers() -> None:
        for number in range(LAYERS):
            await call(PAINT, colors=_colors(3, number), layer=f"Layer {number}")()
        await call("light.turn_off")()

    await call(PAINT, colors=_colors(SEGMENTS + 1))()
    lights = [LIGHT, *segments]
    await client.call("scene.create", scene_id="picture", snapshot_entities=lights)
    commands = {
        "colour": call("light.turn_on", rgb_color=[0, 80, 255]),
        "brightness": call("light.turn_on", brightness=99),
        "off": call("light.turn_off"),
        "toggle": call("light.toggle"),
        "paint": call(PAINT, colors=["gold", "3000K", "teal"]),
        "gauge": call(f"{DOMAIN}.gauge", value=70),
        "wipe": call(f"{DOMAIN}.wipe", color="lime", duration=WATCH_SECONDS),
        "effect": call(EFFECT, effect="fire"),
        "dim": call(DIM, direction="up"),
        "stop": call(DIM, direction="stop"),
        "scene": call("scene.turn_on", "scene.picture"),
        "undo": paint_and_undo,
        "off under 16 layers": off_under_layers,
    }
    if segments:
        commands["a colour for all"] = call("light.turn_on", lights, color_name="red")
        commands["an effect on each"] = call(EFFECT, segments, effect="fireworks")
    fades = {
        "a long fade": call("light.turn_on", brightness=9, transition=LONG_FADE),
        "a `dim`": call(DIM, direction="down", duration=60),
    }
    gradient = call(PAINT, colors=["red", "2700K", "blue"], brightness=250)
    for fade_name, fade in fades.items():
        for name, command in commands.items():

            async def work(fade: Work = fade, command: Work = command) -> None:
                for step in gradient, fade, command:
                    await step()

            await holds.watch(f"{name}, in {fade_name}", work)
    return holds


async def segments(bench: Bench) -> list[Row]:
    """Command the longest strip with the most segments."""
    rows, length = [], CHIPS // SEGMENTS
    side_by_side = [(n * length + 1, (n + 1) * length) for n in range(SEGMENTS)]
    nested = [(n * length // 2 + 1, CHIPS - n * length // 2) for n in range(SEGMENTS)]
    for name, ranges in ("side by side", side_by_side), ("nested", nested):
        async with bench.strip(CHIPS, max_current_ma=CURRENT_LIMIT):
            holds = await _commands(bench, await bench.add_segments(ranges))
            await holds.watch("a reload", bench.reload)
        rows.append(holds.row(f"a command, {CHIPS} chips, {SEGMENTS} segments {name}"))
    return rows


async def pixels(bench: Bench) -> list[Row]:
    """Command a strip with the most half lights."""
    chips = PIXEL_LIGHTS // 2
    async with bench.strip(chips, "halves"):
        await bench.client.wait_for_state(f"light.bench_pixel_{chips}_white", "off")
        holds = await _commands(bench, [])
    return [holds.row(f"a command, {PIXEL_LIGHTS} half lights")]


async def pictures(bench: Bench) -> list[Row]:
    """Paint the pictures that take the most work, and reload with each."""
    holds, client = Holds(bench), bench.client
    paintings = {
        "whites": ["2700K", "6500K"],
        "colours and whites": ["red", "2700K", "blue", "6500K"],
        "a colour for each chip": _colors(CHIPS),
    }
    for chip, wiring in ("fw1906", "CWXGRB"), ("ge1603r", "RGB"), ("fw1906", "GRBWXX"):
        async with bench.strip(CHIPS, chip=chip, wiring=wiring):
            for name, colors in paintings.items():
                paint = partial(client.call, PAINT, entity_id=LIGHT, colors=colors)
                await holds.watch(f"{name} on {wiring}", paint)
            await holds.watch(f"a reload on {wiring}", bench.reload)
    return [holds.row(f"a painting or a reload, {CHIPS} chips")]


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
