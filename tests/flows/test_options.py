"""The options form."""

import pytest

from demo.strip import Pixel
from homeassistant.data_entry_flow import FlowResultType
from tests.common import RED, strip_entry, submit


async def open_form(rig):
    return await rig.hass.config_entries.options.async_init(rig.entry.entry_id)


async def save(rig, **sections):
    result = await submit(
        rig.hass.config_entries.options, await open_form(rig), sections
    )
    await rig.settle()
    return result


def fields(form, section):
    return form["data_schema"].schema[section].schema


async def test_defaults_are_those_of_the_design(hass, add_strip):
    rig = await add_strip()
    hass.config_entries.async_update_entry(rig.entry, options={})
    form = await open_form(rig)
    assert fields(form, "behavior")({}) == {
        "default_transition": 0.3,
        "after_restart": "restore",
        "reverse": False,
    }
    assert fields(form, "color")({}) == {
        "gamma": 2.2,
        "warm_kelvin": 2700,
        "cold_kelvin": 6500,
        "white_balance": [255, 255, 255],
    }
    assert fields(form, "power")({})["channel_current_ma"] == 18


async def test_options_apply_without_a_blink(hass, add_strip):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED, brightness=128)
    since, entities = len(rig.leds.frames), hass.states.async_entity_ids()
    result = await save(rig, color={"gamma": 1, "warm_kelvin": 2200})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert [frame.data.hex() for frame in rig.leds.changes(since)] == ["000000008000"]
    assert rig.attributes()["min_color_temp_kelvin"] == 2200
    assert hass.states.async_entity_ids() == entities

    await save(rig, power={"max_current_ma": 500})
    assert rig.leds.pixels == [Pixel(red=128)]


@pytest.mark.parametrize(
    ("sections", "error"),
    [
        ({"color": {"warm_kelvin": 6500}}, "kelvin_order"),
        ({"color": {"white_balance": [0, 0, 0]}}, "white_balance_black"),
        ({"color": {"gamma": "nan"}}, "not_a_number"),
        ({"power": {"max_current_ma": 59}}, "limit_too_low"),
        ({"supply": {"power_switch": "switch.a", "power_pin": 17}}, "switch_and_pin"),
        ({"supply": {"power_pin": 10}}, "pin_is_spi"),
        ({"supply": {"power_switch": "switch.taken"}}, "supply_shared"),
    ],
)
async def test_errors(hass, add_strip, pins, sections, error):
    rig = await add_strip()
    connection = {"transport": "spi", "device": "/nowhere"}
    strip_entry(connection, "spi0", power_switch="switch.taken").add_to_hass(hass)
    result = await save(rig, **sections)
    assert result["errors"] == {"base": error}
    assert rig.entry.options == {"default_transition": 0}


async def test_switch_can_be_cleared(add_strip):
    rig = await add_strip()
    await save(rig, supply={"power_switch": "switch.supply"})
    await save(rig, color={"gamma": 2})
    assert rig.entry.options["power_switch"] == "switch.supply"
    await save(rig, supply={})
    assert "power_switch" not in rig.entry.options


async def test_pin_is_not_offered_without_the_library(add_strip):
    form = await open_form(await add_strip())
    assert "power_pin" not in fields(form, "supply").schema


async def test_pin_is_offered_on_a_raspberry_pi(add_strip, pins):
    await save(await add_strip(), supply={"power_pin": 17})
    assert pins.outputs == {17: 0}
