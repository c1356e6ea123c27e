"""Print a table of measurements, and exit with 1 if one misses its target."""

import argparse
import asyncio
from pathlib import Path
import re
import sys
import tempfile

from demo.hass import ROOT, Hass, install_extra

from . import (
    database,
    dimming,
    encoding,
    frames,
    growth,
    holds,
    interfaces,
    latency,
    scenes,
    signing,
    storage,
)
from .bench import Bench

MEASUREMENTS = {
    measure.__name__: measure
    for measure in (
        interfaces.interfaces,
        database.database,
        frames.still,
        latency.latency,
        latency.recorder,
        latency.live,
        scenes.scene,
        holds.pictures,
        holds.pixels,
        holds.segments,
        holds.layers,
        dimming.levels,
        dimming.dither,
        frames.cpu,
        frames.ledfx,
        frames.rate,
        frames.runs,
        signing.signing,
        encoding.spi,
        growth.paint,
        growth.memory,
        storage.storage,
    )
}
PAGE = ROOT / "docs/performance.md"
EXTRAS = Path(__file__).with_name("stopwatch"), ROOT / "tests/e2e/scripted_agent"
EXTRA_YAML = {
    "interfaces": "scripted_agent:\n",
    "database": "recorder:\n  commit_interval: 0\n",
    "recorder": "recorder:\n",
    "scene": "light:\n  - platform: stopwatch\n",
}


def write_to_page(work: str, line: str) -> None:
    """Replace the row of the page that is about the same work."""
    row = re.compile(rf"^\| {re.escape(work)} \|.*", re.MULTILINE)
    text, count = row.subn(lambda _: line, PAGE.read_text())
    PAGE.write_text(text)
    if not count:
        print(f"{PAGE.name} has no such row yet. Paste it in.", file=sys.stderr)


async def run(name: str, config: Path, *, write: bool) -> bool:
    """Measure in a new Home Assistant, and return whether every target was met."""
    hass = Hass(config, extra_yaml="stopwatch:\n" + EXTRA_YAML.get(name, ""))
    for extra in EXTRAS:
        install_extra(extra, config)
    async with hass:
        rows = await MEASUREMENTS[name](Bench(hass))
    for row in rows:
        print(line := f"| {' | '.join(row[:-1])} | {'yes' if row.met else 'NO'} |")
        if write:
            write_to_page(row.work, line)
    for complaint in hass.complaints():
        print(complaint, file=sys.stderr)
    return all(row.met for row in rows) and not hass.complaints()


def main() -> int:
    """Read the arguments and run."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument(
        "names", nargs="*", choices=MEASUREMENTS, help="what to measure (default: all)"
    )
    parser.add_argument(
        "--write",
        action="store_true",
        help="also put the rows into docs/performance.md",
    )
    options = parser.parse_args()
    print("| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
    met = []
    for name in options.names or MEASUREMENTS:
        with tempfile.TemporaryDirectory(prefix="fw1906-benchmark-") as config:
            met.append(asyncio.run(run(name, Path(config), write=options.write)))
    return 0 if all(met) else 1


sys.exit(main())
