"""No effect flashes more than three times a second at normal speed.

The measure is that of WCAG 2.3.1: a flash is a rise and a fall of a tenth of full
light, the darker side being under eight tenths. WCAG exempts small areas. This does
not, since one pixel can be a lamp.
"""

import asyncio

import numpy as np
import pytest

from demo.strip import decode
from tests.common import segment
from tests.watching import ALL

SWING, BRIGHT = 0.1, 0.8
# Red, green, blue, cold and warm: by luminance, and alike, to catch deep red and blue.
WEIGHTS = [(0.2126, 0.7152, 0.0722, 1, 1), (1, 1, 1, 1, 1)]
STRETCHES = {"Spot": (1, 1), "Shelf": (2, 11), "Cove": (12, 111)}


def turns(light):
    """Return, for each frame and place, whether a rise or a fall began to count."""
    low = high = light[0]
    direction = np.zeros(light.shape[1])
    for now in light:
        rises = (direction <= 0) & (now - low >= SWING) & (low < BRIGHT)
        falls = (direction >= 0) & (high - now >= SWING) & (now < BRIGHT)
        direction[rises], direction[falls] = 1, -1
        turned = rises | falls
        low = np.where(turned, now, np.minimum(low, now))
        high = np.where(turned, now, np.maximum(high, now))
        yield turned


async def most_flashes(add_strip, effect, *, wiring="CWXGRB", speed=1, seconds=30):
    """Return the most flashes in any second, of any pixel or of a light as a whole."""
    segments = [segment(name, *ends) for name, ends in STRETCHES.items()]
    rig = await add_strip(chips=111, wiring=wiring, segments=segments)
    lights = [f"light.{name.lower()}" for name in STRETCHES]
    await rig.call("start_effect", lights, effect=effect, speed=speed, brightness=255)
    await asyncio.sleep(seconds)

    frames = rig.leds.frames
    duties = np.array([list(frame.data) for frame in frames]) / 255
    outputs = np.array(decode(np.eye(len(wiring), dtype=np.uint8).tobytes(), wiring))
    pixels = duties.reshape(len(frames), 111, -1) @ outputs @ np.transpose(WEIGHTS)
    wholes = [pixels[:, a - 1 : b].mean(axis=1) for a, b in STRETCHES.values()]
    light = np.hstack([pixels.reshape(len(frames), -1), *wholes])
    assert light.any()

    so_far = np.cumsum(list(turns(light)), axis=0)
    times = np.array([frame.time for frame in frames])
    a_second_on = np.searchsorted(times, times + 1.001) - 1
    return (so_far[a_second_on] - so_far).max() / 2


@pytest.mark.parametrize("effect", ALL)
@pytest.mark.slow
async def test_an_effect_does_not_strobe(add_strip, effect):
    assert await most_flashes(add_strip, effect) <= 3


@pytest.mark.parametrize("effect", ["candle", "storm", "sparkle", "tv"])
@pytest.mark.slow
async def test_a_lively_effect_does_not_strobe_on_one_white(add_strip, effect):
    assert await most_flashes(add_strip, effect, wiring="WXX") <= 3


@pytest.mark.parametrize(("speed", "flashes"), [(10, 2), (20, 4)])
async def test_the_measure_counts_fast_breaths(add_strip, speed, flashes):
    counted = await most_flashes(add_strip, "breathe", speed=speed, seconds=3)
    assert flashes <= counted <= flashes + 0.5
