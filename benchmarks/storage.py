"""What the integration writes to the disk."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress
from itertools import repeat
from pathlib import Path

from demo.client import DOMAIN

from .bench import LIGHT, Bench, Row

CHIPS = 300
SAVED_WITHIN = 4
LOOKS_A_SECOND = 20


def _versions(config: Path) -> dict[tuple[Path, int], int]:
    """Return the size of each of our files, by its path and the time of its write."""
    versions = {}
    for path in (config / ".storage").glob(f"{DOMAIN}*"):
        with suppress(FileNotFoundError):
            status = path.stat()
            versions[path, status.st_mtime_ns] = status.st_size
    return versions


async def _dim(bench: Bench, levels: Iterable[int]) -> tuple[float, float]:
    """Set a brightness each second, and return the writes and bytes of a minute."""
    await asyncio.sleep(SAVED_WITHIN)
    before = _versions(bench.hass.config)
    if not before:
        raise RuntimeError("The strip has stored nothing where the benchmark looks")
    seen, seconds = {}, 0
    for level in levels:
        await bench.client.call("light.turn_on", entity_id=LIGHT, brightness=level)
        seconds += 1
        for _ in range(LOOKS_A_SECOND):
            await asyncio.sleep(1 / LOOKS_A_SECOND)
            seen.update(_versions(bench.hass.config))
    sizes = [size for version, size in seen.items() if version not in before]
    return len(sizes) * 60 / seconds, sum(sizes) * 60 / seconds


async def storage(bench: Bench) -> list[Row]:
    """Repeat one call on a gradient, and then dim it."""
    async with bench.strip(CHIPS):
        await bench.client.call(
            "fw1906_strip.paint", entity_id=LIGHT, colors=["red", "2700K", "blue"]
        )
        await bench.client.call("light.turn_on", entity_id=LIGHT, brightness=250)
        repeats, _ = await _dim(bench, repeat(250, 6))
        writes, size = await _dim(bench, range(245, 95, -10))
    return [
        Row(
            "Written in a minute, the same call each second",
            f"{repeats:.0f} writes",
            "60 calls",
            "none",
            not repeats,
        ),
        Row(
            f"Written in a minute, dimming a {CHIPS}-chip gradient each second",
            f"{size / 1e6:.2f} MB in {writes:.0f} writes",
            "60 calls",
            "under 0.3 MB",
            0 < size < 300_000,
        ),
    ]
