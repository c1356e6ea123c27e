"""Under a current limit, a work light does not follow what runs beside it."""

import asyncio
from itertools import pairwise

import pytest

from demo.strip import decode
from tests.common import segment
from tests.home import new_strip

WORK, HUES = "light.work", "light.hues"
SEGMENTS = [segment("Work", 1, 30, "white"), segment("Hues", 1, 30, "color")]


@pytest.fixture
async def rig(add_strip):
    """Return a work light that the limit allows in full, but not with full colours."""
    rig = await new_strip(
        add_strip, chips=30, lights="none", segments=SEGMENTS, max_current_ma=700
    )
    await rig.on(WORK, color_temp_kelvin=2700)
    await rig.on(HUES, rgb_color=(255, 0, 255))
    assert rig.leds.pixels[0].warm < 150
    await rig.off(HUES)
    assert rig.leds.pixels[0].warm == 255
    return rig


async def work_light(rig, seconds):
    """Return the work light's duty in each frame."""
    since = len(rig.leds.frames) - 1
    await asyncio.sleep(seconds)
    return [decode(x.data, rig.leds.wiring)[0].warm for x in rig.leds.frames[since:]]


@pytest.mark.parametrize("layer", [{}, {"layer": "party"}])
@pytest.mark.parametrize("effect", ["breathe", "twinkle"])
async def test_it_is_steady_beside_an_effect(rig, effect, layer):
    await rig.call("start_effect", HUES, effect=effect, colors="magenta", **layer)
    await asyncio.sleep(6)
    duties = await work_light(rig, 10)
    assert duties == sorted(duties, reverse=True)
    assert 0.9 * duties[0] <= duties[-1] < 255


async def test_it_rises_only_gradually_after_a_command(rig):
    await rig.on(HUES, effect="breathe")
    await asyncio.sleep(6)
    before = rig.leds.pixels[0].warm
    duties, _ = await asyncio.gather(work_light(rig, 15), rig.on(HUES, brightness=30))
    assert max(after - duty for duty, after in pairwise(duties)) <= 2
    assert before < 150 < 250 < duties[-1]


async def test_it_is_back_in_full_when_the_effect_ends(rig):
    await rig.on(HUES, effect="breathe")
    await asyncio.sleep(6)
    await rig.off(HUES)
    assert rig.leds.pixels[0].warm == 255


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_on", {"flash": "short", "rgb_color": (255, 0, 255)}),
        ("paint", {"colors": "magenta", "expires": 1}),
        ("start_effect", {"effect": "chase", "colors": "magenta", "expires": 1}),
    ],
)
async def test_what_has_ended_does_not_hold_it_down(rig, action, fields):
    await rig.on(HUES, effect="breathe", brightness=30)
    await rig.call(action, HUES, **fields)
    assert (await work_light(rig, 15))[-1] == 255
