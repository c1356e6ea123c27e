"""The current limit and the sensors."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from demo.strip import Pixel
from homeassistant.const import EVENT_STATE_CHANGED
from tests.common import RED

LIMITER = "binary_sensor.desk_current_limiter"
ALL_ON = (255,) * 5


def fw1906_ma(data):
    return len(data) // 6 * 3 + sum(data) * 18 / 255


async def test_limit_leaves_red_and_scales_white(add_strip):
    rig = await add_strip(chips=100, max_current_ma=3000)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(5)
    assert rig.leds.pixels == [Pixel(*RED)] * 100
    assert rig.state("sensor.desk_estimated_current") == "2100"
    assert rig.state("sensor.desk_estimated_power") == "50.4"
    assert rig.state(LIMITER) == "off"

    await rig.on(rgbww_color=ALL_ON)
    await asyncio.sleep(5)
    # 2700 mA for 500 outputs of 18 mA is 30%.
    assert rig.leds.pixels == [Pixel(*[76] * 5)] * 100
    assert rig.state(LIMITER) == "on"


async def test_limit_holds_in_every_frame_and_keeps_the_hue(add_strip):
    rig = await add_strip(chips=100, max_current_ma=1500)
    await rig.on(rgb_color=(255, 186, 0), transition=2)
    await asyncio.sleep(2)
    red, green, *_ = rig.leds.pixels[0]
    assert green == pytest.approx(red / 2, abs=1)
    await rig.on(effect="rainbow", transition=1)
    await asyncio.sleep(2)
    await rig.on(flash="short", rgbww_color=ALL_ON)
    await asyncio.sleep(1)
    assert 1450 < max(fw1906_ma(frame.data) for frame in rig.leds.frames) <= 1500


async def test_limit_does_not_put_out_dim_pixels(add_strip):
    rig = await add_strip(chips=10, max_current_ma=100)
    await rig.on(rgbww_color=ALL_ON)
    await rig.call("paint", colors=["blue"], last=3, brightness=1)
    assert rig.leds.pixels[:3] == [Pixel(blue=1)] * 3
    assert fw1906_ma(rig.leds.data) <= 100


async def test_limit_at_the_chips_own_draw_is_dark(add_strip):
    rig = await add_strip(chips=10, max_current_ma=30)
    await rig.on(rgb_color=RED)
    assert rig.leds.lit == []


async def test_chip_figures_and_their_override(add_strip):
    rig = await add_strip(chips=10, wiring="RGB")
    await rig.on(white=255)
    await asyncio.sleep(5)
    assert rig.state("sensor.desk_estimated_current") == "515"
    await rig.set_options(channel_current_ma=10, supply_voltage=5)
    await asyncio.sleep(5)
    assert rig.state("sensor.desk_estimated_power") == "1.6"


async def test_energy_adds_up_across_reloads(add_strip):
    rig = await add_strip(chips=100)
    await rig.on(rgb_color=RED)
    for _ in range(20):
        await asyncio.sleep(175)
        await rig.reload()
    await asyncio.sleep(120)
    energy = "sensor.desk_estimated_energy"
    assert float(rig.state(energy)) == pytest.approx(0.0504, abs=0.001)
    assert rig.attributes(energy)["state_class"] == "total_increasing"
    assert rig.attributes(energy)["device_class"] == "energy"


async def test_sensors_are_throttled_during_an_effect(hass, add_strip):
    rig = await add_strip()
    await rig.on(effect="fire")
    events = async_capture_events(hass, EVENT_STATE_CHANGED)
    await asyncio.sleep(30)
    writes = [e for e in events if e.data["entity_id"] == "sensor.desk_estimated_power"]
    assert 1 < len(writes) <= 6


async def test_renaming_the_energy_sensor_keeps_its_total(add_strip, entity_registry):
    rig = await add_strip(chips=100)
    await rig.on(rgb_color=RED)
    await asyncio.sleep(3600)
    names = "sensor.desk_estimated_energy", "sensor.used"
    for old, new in names, names[::-1]:
        entity_registry.async_update_entity(old, new_entity_id=new)
        await rig.settle()
        assert rig.state(new) == "0.05"
