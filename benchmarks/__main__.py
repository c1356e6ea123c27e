"""Print a table of measurements, and exit with 1 if one misses its target."""

import argparse
import asyncio
from pathlib import Path
import shutil
import sys
import tempfile

from demo.hass import Hass

from . import actions, encoding, frames, growth
from .bench import Bench

# The scene comes last: its thousand lights leave work behind for the registries.
MEASUREMENTS = {
    measure.__name__: measure
    for measure in (
        frames.still,
        actions.latency,
        frames.cpu,
        frames.rate,
        encoding.spi,
        growth.growth,
        actions.scene,
    )
}
STOPWATCH = Path(__file__).with_name("stopwatch")
STOPWATCH_YAML = "stopwatch:\nlight:\n  - platform: stopwatch\n"


async def run(names: list[str], config: Path) -> bool:
    """Take some measurements, and return whether all met their targets."""
    hass = Hass(config, extra_yaml=STOPWATCH_YAML)
    shutil.copytree(STOPWATCH, config / "custom_components" / STOPWATCH.name)
    all_met = True
    async with hass:
        print("| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
        for name in names:
            for *cells, met in await MEASUREMENTS[name](Bench(hass.client)):
                print(
                    "|", " | ".join(map(str, cells)), "|", "yes" if met else "NO", "|"
                )
                all_met = all_met and bool(met)
    for complaint in hass.complaints():
        print(complaint, file=sys.stderr)
    return all_met and not hass.complaints()


def main() -> int:
    """Read the arguments and run."""
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument(
        "names", nargs="*", choices=MEASUREMENTS, help="what to measure (default: all)"
    )
    names = parser.parse_args().names or list(MEASUREMENTS)
    with tempfile.TemporaryDirectory(prefix="fw1906-benchmark-") as config:
        return 0 if asyncio.run(run(names, Path(config))) else 1


sys.exit(main())
