"""How time and memory grow with a strip's length."""

import asyncio
from statistics import median

from .bench import LIGHT, Bench, Row

LENGTHS = 400, 1000, 4096
PAINTINGS = 40


def _row(work: str, values: list[float], unit: str, chips: int, most: float) -> Row:
    """Judge a figure for each length. At one of them it has a limit."""
    by_length = dict(zip(LENGTHS, values, strict=True))
    per_chip = [value / length for length, value in by_length.items()]
    longer = LENGTHS[-1] / LENGTHS[0]
    return Row(
        f"{work}, {' / '.join(map(str, LENGTHS))} chips",
        f"{' / '.join(f'{value:.2f}' for value in values)} {unit}",
        f"{values[-1] / values[0]:.1f} x for {longer:.1f} x the chips",
        f"linear, and at most {most} {unit} at {chips}",
        max(per_chip) == per_chip[0] and by_length[chips] <= most,
    )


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


async def paint(bench: Bench) -> list[Row]:
    """Time gradients at each length."""
    times = []
    for chips in LENGTHS:
        async with bench.strip(chips):
            times.append(await _paint(bench) * 1000)
    return [_row("Painting a gradient", times, "ms", 4096, 10)]


async def memory(bench: Bench) -> list[Row]:
    """Measure the memory at each length."""
    sizes = []
    # The first strip only imports what all need, and its figure is dropped.
    for chips in LENGTHS[0], *LENGTHS:
        await bench.client.ws("stopwatch/memory", start=True)
        async with bench.strip(chips):
            await _paint(bench)
            await bench.client.call("light.turn_on", entity_id=LIGHT, effect="fire")
            sizes.append(await bench.client.ws("stopwatch/memory", start=False) / 1e6)
    return [_row(f"Memory after {PAINTINGS} paintings", sizes[1:], "MB", 1000, 10)]
