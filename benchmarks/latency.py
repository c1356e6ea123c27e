"""How long a frame takes to leave."""

import asyncio
from itertools import pairwise
import socket
from statistics import median
import time

from demo.strip import DISPLAY_ID, HEADER, PUSH, VERSION_1, SimulatedStrip
from demo.waiting import wait_until

from .bench import LIGHT, SETTLE_SECONDS, Bench, Row, wire_time

ROUNDS = 50
FADE_ROUNDS = 9
FADE_SECONDS = 0.3
LIVE_PIXELS = 300
# Nothing else listens in the benchmark's network namespace.
LIVE_PORT = 4048
RGB_8_BIT = 0x0B


def _row(work: str, times: list[float], baseline: str, limit: float) -> Row:
    return Row(
        work,
        f"{median(times) * 1000:.1f} ms (worst {max(times) * 1000:.1f})",
        baseline,
        f"at most {limit * 1000:.0f} ms",
        median(times) <= limit,
    )


async def _first_change(strip: SimulatedStrip, since: int) -> float:
    """Wait for the first new picture from a frame on, and return when it came."""
    await wait_until(lambda: strip.changes(since), "No new frame came")
    return strip.changes(since)[0].time


async def latency(bench: Bench) -> list[Row]:
    """Time from an action's start until its frame has arrived."""
    delays, durations = [], []
    async with bench.strip(50) as strip:
        for number in range(ROUNDS):
            await asyncio.sleep(0.1)
            since = len(strip.frames)
            started, ended = await bench.time(
                "light.turn_on",
                entity_id=LIGHT,
                rgb_color=[255, 0, 0] if number % 2 else [0, 0, 255],
                transition=0,
            )
            delays.append(await _first_change(strip, since) - started)
            durations.append(ended - started)
    returns = f"{median(durations) * 1000:.1f} ms until the action returns"
    return [_row("Action to first packet, 50 chips", delays, returns, 0.005)]


async def recorder(bench: Bench) -> list[Row]:
    """Turn on a dark strip, whose 2000 half lights write states for the recorder."""
    if "recorder" not in (await bench.client.ws("get_config"))["components"]:
        raise RuntimeError(f"The recorder did not start:\n{bench.hass.log_tail}")
    delays, gaps, durations = [], [], []
    async with bench.strip(1000, "halves") as strip:
        await bench.client.wait_for_state("light.bench_pixel_1000_white", "off")
        await asyncio.sleep(SETTLE_SECONDS)
        for _ in range(FADE_ROUNDS):
            # Between two repeats of the still frame, so that the wire is free.
            await strip.next_frame()
            await asyncio.sleep(2 * wire_time(strip))
            since = len(strip.frames)
            started, ended = await bench.time(
                "light.turn_on",
                entity_id=LIGHT,
                rgbww_color=[255, 128, 0, 128, 255],
                brightness=255,
                transition=FADE_SECONDS,
            )
            await asyncio.sleep(FADE_SECONDS + 0.5)
            arrivals = [frame.time for frame in strip.changes(since)]
            delays.append(arrivals[0] - started)
            # From the start, or a fade that is only its last frame would have no gap.
            gaps.append(max(b - a for a, b in pairwise([started, *arrivals])))
            durations.append(ended - started)
            await bench.client.call("light.turn_off", entity_id=LIGHT, transition=0)
    return [
        _row(
            "Turn-on to first packet, 2000 half lights with the recorder",
            delays,
            f"{median(durations) * 1000:.0f} ms until the action returns",
            0.02,
        ),
        _row(
            f"Longest gap in that {FADE_SECONDS} s fade",
            gaps,
            f"{wire_time(strip) * 1000:.0f} ms a frame on the wire",
            2 * wire_time(strip),
        ),
    ]


async def _send_pictures(port: int, strip: SimulatedStrip) -> list[float]:
    """Send pictures to a port, and return how long each took to reach a strip."""
    delays = []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for number in range(ROUNDS):
            await asyncio.sleep(0.06)
            data = bytes([number + 1, 0, 255 - number]) * LIVE_PIXELS
            header = VERSION_1 | PUSH, 0, RGB_8_BIT, DISPLAY_ID, 0, len(data)
            since, sent = len(strip.frames), time.monotonic()
            sender.sendto(HEADER.pack(*header) + data, ("127.0.0.1", port))
            delays.append(await _first_change(strip, since) - sent)
    return delays


async def live(bench: Bench) -> list[Row]:
    """Time from a packet of live input until its frame has arrived."""
    async with bench.strip(LIVE_PIXELS) as strip:
        await bench.set_options(live_port=LIVE_PORT, live_senders=["127.0.0.1"])
        await strip.next_frame()
        delays = await _send_pictures(LIVE_PORT, strip)
    async with SimulatedStrip(LIVE_PIXELS, "RGB") as strip:
        direct = median(await _send_pictures(strip.port, strip))
    work = f"Live input, packet in to packet out, {LIVE_PIXELS} pixels"
    return [_row(work, delays, f"{direct * 1000:.1f} ms straight to the strip", 0.005)]
