"""How time and memory grow with a strip's length."""

import asyncio
from statistics import median

from .bench import LIGHT, Bench, Row
from .frames import cpu_per_frame

LENGTHS = 100, 1000, 4096
PAINTINGS = 40


async def _paint(bench: Bench) -> float:
    """Paint gradients that each make a new mix, and return the median time."""
    taken = []
    for number in range(PAINTINGS):
        started, ended = await bench.time(
            "fw1906_strip.paint",
            entity_id=LIGHT,
            colors=[[255, number * 6, 0], "2700K", [0, number * 6, 255]],
        )
        taken.append(ended - started)
        await asyncio.sleep(0.05)
    return median(taken)


async def growth(bench: Bench) -> list[Row]:
    """Measure each length, and compare it per chip with the one before."""
    figures: dict[str, list[float]] = {"paint": [], "frame": [], "memory": []}
    for chips in LENGTHS:
        async with bench.strip(chips) as strip:
            figures["paint"].append(await _paint(bench) * 1000)
            frame = await cpu_per_frame(bench, strip, effect="rainbow")
            figures["frame"].append(frame * 1000)
        # Tracing is slow, so it has a run of its own.
        await bench.client.ws("stopwatch/memory", start=True)
        async with bench.strip(chips):
            await _paint(bench)
            await bench.client.call("light.turn_on", entity_id=LIGHT, effect="fire")
            held = await bench.client.ws("stopwatch/memory", start=False)
            figures["memory"].append(held / 1e6)

    def row(work: str, key: str, unit: str, limit: float | None = None) -> Row:
        _, middle, longest = values = figures[key]
        ratio = longest / middle
        linear = LENGTHS[2] / LENGTHS[1]
        return Row(
            f"{work}, {' / '.join(map(str, LENGTHS))} chips",
            f"{' / '.join(f'{value:.2f}' for value in values)} {unit}",
            f"{ratio:.1f} x for {linear:.1f} x the chips",
            "linear" + (f", under {limit} {unit} at {LENGTHS[1]}" if limit else ""),
            ratio <= linear * 1.25 and (limit is None or middle < limit),
        )

    return [
        row("Painting a gradient", "paint", "ms"),
        row("CPU per frame of rainbow", "frame", "ms"),
        row(f"Memory after {PAINTINGS} paintings", "memory", "MB", 10),
    ]
