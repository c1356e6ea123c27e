"""Set colours through Home Assistant's API and compare what the strip receives."""

from typing import NamedTuple

from .client import Client, Json
from .home import CHIP_COUNT, SEGMENTS, STRIP, Home
from .strip import SimulatedStrip

FRAME_TIMEOUT = 10

# One chip's bytes, in the order cold, warm, unused, green, red, blue.
DARK = bytes.fromhex("00 00 00 00 00 00")
RED = bytes.fromhex("00 00 00 00 FF 00")
GREEN = bytes.fromhex("00 00 00 FF 00 00")
BLUE = bytes.fromhex("00 00 00 00 00 FF")
COLD = bytes.fromhex("FF 00 00 00 00 00")
WARM = bytes.fromhex("00 FF 00 00 00 00")


class Step(NamedTuple):
    """An action, and the frame that it must lead to."""

    title: str
    action: str
    data: Json
    frame: bytes


def _steps(home: Home, scene_frame: bytes) -> list[Step]:
    def turn_on(title: str, light: str, frame: bytes, **color: object) -> Step:
        data = {"entity_id": light, "brightness": 255, **color}
        return Step(title, "light.turn_on", data, frame)

    _, _, front = SEGMENTS[0]
    back = CHIP_COUNT - front
    return [
        turn_on("The strip in red", STRIP, RED * CHIP_COUNT, rgb_color=[255, 0, 0]),
        turn_on("Cold white", STRIP, COLD * CHIP_COUNT, color_temp_kelvin=6500),
        turn_on("Warm white", STRIP, WARM * CHIP_COUNT, color_temp_kelvin=2700),
        turn_on(
            "One segment in blue",
            home.segments[0],
            BLUE * front + WARM * back,
            rgb_color=[0, 0, 255],
        ),
        Step("Off", "light.turn_off", {"entity_id": STRIP}, DARK * CHIP_COUNT),
        turn_on(
            "One pixel in green",
            f"{STRIP}_pixel_3_color",
            DARK * 2 + GREEN + DARK * (CHIP_COUNT - 3),
            rgb_color=[0, 255, 0],
        ),
        Step("A scene", "scene.turn_on", {"entity_id": home.scenes[-1]}, scene_frame),
    ]


async def check(client: Client, strip: SimulatedStrip, home: Home) -> bool:
    """Print each step's outcome, up to the first failure. Return whether all passed."""
    await strip.wait_for(lambda _: len(strip.lit) == CHIP_COUNT)
    # A frame may have been on its way, but the one after shows the scene.
    await strip.next_frame()
    scene_frame = (await strip.next_frame()).data
    for step in _steps(home, scene_frame):
        await client.call(step.action, **step.data)
        try:
            await strip.wait_for_bytes(step.frame, FRAME_TIMEOUT)
        except TimeoutError:
            print(f"FAILED  {step.title}: {_difference(step.frame, strip)}")
            return False
        print(f"ok      {step.title}")
    return True


def _difference(expected: bytes, strip: SimulatedStrip) -> str:
    received = strip.frames[-1].data
    size = len(strip.wiring)
    for chip, start in enumerate(range(0, len(expected), size), 1):
        wanted, got = expected[start : start + size], received[start : start + size]
        if wanted != got:
            return f"chip {chip} got {got.hex(' ')}, not {wanted.hex(' ')}"
    return f"the frame has {len(received)} bytes, not {len(expected)}"
