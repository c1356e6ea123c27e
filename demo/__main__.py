"""Run Home Assistant with a simulated FW1906 strip, on this machine only."""

import argparse
import asyncio
from pathlib import Path
import re
import signal
import sys
from tempfile import TemporaryDirectory

from .check import check
from .client import ApiError
from .hass import PASSWORD, USERNAME, Hass, StartError, free_port
from .home import DASHBOARD, WIRING, Runs, furnish, show_notice, simulated_runs
from .terminal import TerminalView

USUAL_PORT = 8123
REDRAW_INTERVAL = 0.05
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def _wiring(text: str) -> str:
    """Return the letters of a wiring that can show the demo's colours."""
    letters = text.upper()
    pixel = letters[:3] if set(letters[:3]) == set(letters[3:]) else letters
    leds = "".join(sorted(pixel.replace("X", "")))
    if len(letters) != len(WIRING) or not re.fullmatch("BC?GRW?", leds):
        raise argparse.ArgumentTypeError(
            "give six letters: R, G and B, perhaps C and W, and X for the rest"
        )
    return letters


async def _watch(hass: Hass, runs: Runs) -> None:
    """Draw the strip for as long as Home Assistant runs."""
    await show_notice(hass.client)
    print(f"\n  Open      {hass.url}/{DASHBOARD}")
    print(f"  Username  {USERNAME}")
    print(f"  Password  {PASSWORD}")
    print(f"\nThe two runs, on UDP ports {runs.first.port} and {runs.second.port}.")
    print("The green is a notice over the scene. Ctrl-C stops the demo.\n")
    view = TerminalView(sys.stdout)
    while True:
        view.draw(runs.pixels)
        for run in runs:
            run.frames.clear()
        if hass.wants_restart:
            await hass.restart()
        elif not hass.running:
            raise StartError(f"Home Assistant stopped. Its log ends:\n{hass.log_tail}")
        await asyncio.sleep(REDRAW_INTERVAL)


async def _run(config: Path, arguments: argparse.Namespace) -> bool:
    print("Starting Home Assistant")
    async with (
        simulated_runs() as runs,
        Hass(config, port=free_port(USUAL_PORT)) as hass,
    ):
        print("Adding the strip, its runs, segments, scenes and a dashboard")
        home = await furnish(hass.client, runs, arguments.wiring)
        if not arguments.check:
            await _watch(hass, runs)
        passed = await check(hass.client, runs, home)
    for complaint in hass.complaints():
        print(f"FAILED  Home Assistant logged: {complaint}")
    return passed and not hass.complaints()


async def main(arguments: argparse.Namespace) -> int:
    """Run the demo in a folder that is removed afterwards. Return the exit status."""
    with TemporaryDirectory(prefix="strip-demo-") as config:
        demo = asyncio.create_task(_run(Path(config), arguments))
        for number in STOP_SIGNALS:
            asyncio.get_running_loop().add_signal_handler(number, demo.cancel)
        try:
            return 0 if await demo else 1
        except asyncio.CancelledError:
            print("\nStopped")
            return 1 if arguments.check else 0
        except (ApiError, StartError, TimeoutError) as error:
            print(error, file=sys.stderr)
            return 1


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument(
        "--check",
        action="store_true",
        help="set a few colours, compare what the strip receives, and exit 0 or 1",
    )
    parser.add_argument(
        "--wiring",
        type=_wiring,
        default=WIRING,
        help=f"what to tell Home Assistant. The first run is {WIRING}, so "
        "another order gives wrong colours for the wiring assistant to mend",
    )
    sys.exit(asyncio.run(main(parser.parse_args())))
