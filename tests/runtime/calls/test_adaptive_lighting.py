"""Calls with contexts as Adaptive Lighting makes them."""

import asyncio

import pytest

from demo.strip import DARK, Pixel
from homeassistant.core import Context
from tests.common import segment

COLD = {"color_temp_kelvin": 6500, "brightness": 128}


def adapting(kind):
    return Context(id=f"01MAJ4QP8B:al:MRSX:{kind}:2L")


@pytest.fixture
async def rig(add_strip):
    rig = await add_strip(chips=4, segments=[segment("Right", 3, 4)])
    await rig.on()
    return rig


@pytest.mark.parametrize("kind", ["ntrv", "lght", "0slp"])
async def test_it_lights_no_dark_pixel(rig, kind):
    await rig.off("light.right")
    await rig.on(context=adapting(kind), **COLD)
    assert rig.leds.pixels == [Pixel(cold=56)] * 2 + [DARK] * 2
    await rig.on(context=adapting(kind))
    assert rig.leds.lit == [1, 2]


@pytest.mark.parametrize("kind", ["ntrv", "lght"])
@pytest.mark.parametrize(
    ("action", "fields"),
    [("paint", {"colors": ["red", "blue"]}), ("start_effect", {"effect": "breathe"})],
)
async def test_unasked_calls_leave_a_picture_or_an_effect(rig, kind, action, fields):
    await rig.call(action, **fields)
    before = rig.attributes()
    await rig.on(context=adapting(kind), **COLD)
    assert rig.attributes() == before


async def test_sleep_mode_and_a_persons_own_call_apply(rig):
    await rig.call("paint", colors=["red", "blue", "black", "black"], mode="repeat")
    await rig.on(context=adapting("0slp"), **COLD)
    assert rig.leds.pixels == [Pixel(cold=56)] * 2 + [DARK] * 2
    await rig.on(context=adapting("skpp"), **COLD)
    assert rig.leds.pixels == [Pixel(cold=56)] * 4


async def test_separate_commands_of_one_context_both_apply(rig):
    context = adapting("ntrv")
    await asyncio.gather(*(rig.on(context=context, **{k: v}) for k, v in COLD.items()))
    assert rig.leds.pixels == [Pixel(cold=56)] * 4


async def test_it_can_turn_a_light_on(rig):
    await rig.off()
    await rig.on(context=adapting("srvc"), **COLD)
    assert rig.leds.pixels == [Pixel(cold=56)] * 4


async def test_it_does_not_drag_out_a_turn_off(rig):
    await rig.off("light.right", transition=2)
    await rig.on(context=adapting("ntrv"), transition=45, **COLD)
    await asyncio.sleep(2)
    assert rig.leds.lit == [1, 2]
