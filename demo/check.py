"""Set colours through Home Assistant's API and compare what the strip receives."""

from collections.abc import Sequence
from typing import NamedTuple

from .client import Client, Json
from .home import (
    NOTICE,
    NOTICE_PIXELS,
    PIXEL_COUNT,
    RUN_PIXELS,
    SEGMENTS,
    SKIPPED_CHIPS,
    STRIP,
    Home,
    Runs,
)
from .strip import BLUE, COLD, DARK, GREEN, RED, WARM, Pixel, SimulatedStrip, encode
from .waiting import wait_until

FRAME_TIMEOUT = 10


class Step(NamedTuple):
    """An action, and the pixels that it must lead to."""

    title: str
    action: str
    data: Json
    pixels: Sequence[Pixel]


def _steps(home: Home, scene: Sequence[Pixel]) -> list[Step]:
    def turn_on(title: str, light: str, pixels: list[Pixel], **color: object) -> Step:
        data = {"entity_id": light, "brightness": 255, **color}
        return Step(title, "light.turn_on", data, pixels)

    def under_notice(pixels: Sequence[Pixel]) -> list[Pixel]:
        return [*[GREEN] * NOTICE_PIXELS, *pixels[NOTICE_PIXELS:]]

    _, _, front = SEGMENTS[0]
    back = PIXEL_COUNT - front
    strip = {"entity_id": STRIP}
    blue = [BLUE] * PIXEL_COUNT
    return [
        turn_on("The strip in red", STRIP, [RED] * PIXEL_COUNT, rgb_color=[255, 0, 0]),
        turn_on("Cold white", STRIP, [COLD] * PIXEL_COUNT, color_temp_kelvin=6500),
        turn_on("Warm white", STRIP, [WARM] * PIXEL_COUNT, color_temp_kelvin=2700),
        turn_on(
            "One segment in blue, across the joint of two runs",
            home.segments[0],
            [BLUE] * front + [WARM] * back,
            rgb_color=[0, 0, 255],
        ),
        Step("Off", "light.turn_off", strip, [DARK] * PIXEL_COUNT),
        turn_on(
            "One pixel in green",
            f"{STRIP}_pixel_3_color",
            [DARK] * 2 + [GREEN] + [DARK] * (PIXEL_COUNT - 3),
            rgb_color=[0, 255, 0],
        ),
        Step("A scene", "scene.turn_on", {"entity_id": home.scenes[-1]}, scene),
        Step(
            "A notice over the scene",
            "fw1906_strip.paint",
            strip | NOTICE,
            under_notice(scene),
        ),
        turn_on(
            "A change under the notice",
            STRIP,
            under_notice(blue),
            rgb_color=[0, 0, 255],
        ),
        Step(
            "The notice's time runs out",
            "fw1906_strip.paint",
            strip | NOTICE | {"expires": 1},
            blue,
        ),
    ]


async def check(client: Client, runs: Runs, home: Home) -> bool:
    """Print each step's outcome, up to the first failure. Return whether all passed."""
    await wait_until(lambda: DARK not in runs.pixels, "The scene never showed")
    # A frame may have been on its way, but the one after shows the scene.
    for run in runs * 2:
        await run.next_frame()
    for step in _steps(home, runs.pixels):
        await client.call(step.action, **step.data)
        for number, (run, frame) in enumerate(_frames(runs, step.pixels), 1):
            try:
                await run.wait_for_bytes(frame, FRAME_TIMEOUT)
            except TimeoutError:
                print(
                    f"FAILED  {step.title}: on run {number}, {_difference(frame, run)}"
                )
                return False
        print(f"ok      {step.title}")
    return True


def _frames(runs: Runs, pixels: Sequence[Pixel]) -> list[tuple[SimulatedStrip, bytes]]:
    """Return each run, and the bytes that it needs to show its share of some pixels."""
    far = list(pixels[RUN_PIXELS:])
    for chip in SKIPPED_CHIPS:
        far.insert(chip - 1, DARK)
    return [
        (run, encode(chips, run.wiring))
        for run, chips in zip(runs, (pixels[:RUN_PIXELS], far), strict=True)
    ]


def _difference(expected: bytes, strip: SimulatedStrip) -> str:
    received = strip.frames[-1].data
    size = len(strip.wiring)
    for chip, start in enumerate(range(0, len(expected), size), 1):
        wanted, got = expected[start : start + size], received[start : start + size]
        if wanted != got:
            return f"chip {chip} got {got.hex(' ')}, not {wanted.hex(' ')}"
    return f"the frame has {len(received)} bytes, not {len(expected)}"
