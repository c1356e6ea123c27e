"""Print a table of measurements, and exit with 1 if one misses its target."""

import argparse
import asyncio
from pathlib import Path
import sys
import tempfile

from demo.hass import Hass, install_extra

from . import (
    dimming,
    encoding,
    frames,
    growth,
    holds,
    latency,
    scenes,
    signing,
    storage,
)
from .bench import Bench

MEASUREMENTS = {
    measure.__name__: measure
    for measure in (
        frames.still,
        latency.latency,
        latency.halves,
        latency.recorder,
        latency.live,
        scenes.scene,
        holds.holds,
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
        growth.growth,
        storage.storage,
    )
}
STOPWATCH = Path(__file__).with_name("stopwatch")
EXTRA_YAML = {"recorder": "recorder:\n", "scene": "light:\n  - platform: stopwatch\n"}


async def run(name: str, config: Path) -> bool:
    """Measure in a new Home Assistant, and return whether every target was met."""
    hass = Hass(config, extra_yaml="stopwatch:\n" + EXTRA_YAML.get(name, ""))
    install_extra(STOPWATCH, config)
    async with hass:
        rows = await MEASUREMENTS[name](Bench(hass))
    for *cells, met in rows:
        print("|", " | ".join(map(str, cells)), "|", "yes" if met else "NO", "|")
    for complaint in hass.complaints():
        print(complaint, file=sys.stderr)
    return all(row.met for row in rows) and not hass.complaints()


def main() -> int:
    """Read the arguments and run."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument(
        "names", nargs="*", choices=MEASUREMENTS, help="what to measure (default: all)"
    )
    names = parser.parse_args().names or list(MEASUREMENTS)
    print("| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
    met = []
    for name in names:
        with tempfile.TemporaryDirectory(prefix="fw1906-benchmark-") as config:
            met.append(asyncio.run(run(name, Path(config))))
    return 0 if all(met) else 1


sys.exit(main())
