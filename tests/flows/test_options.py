"""The options form."""

import socket

import pytest

from demo.strip import Pixel
from homeassistant.data_entry_flow import FlowResultType
from tests.common import RED, strip_entry, submit

from .common import error_text, text_at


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
    rig = await add_strip(wiring="RGBRGB")
    hass.config_entries.async_update_entry(rig.entry, options={})
    form = await open_form(rig)
    assert fields(form, "behavior")({}) == {
        "default_transition": 0.3,
        "switch_style": "fade",
        "after_restart": "restore",
        "reverse": False,
    }
    assert fields(form, "color")({}) == {
        "pure_white": "rgb",
        "dimming": "even",
        "dim_to_warm": False,
        "gamma": 2.2,
        "warm_kelvin": 2700,
        "cold_kelvin": 6500,
        "white_balance": [255, 255, 255],
    }
    assert fields(form, "power")({})["channel_current_ma"] == 18
    assert fields(form, "live")({}) == {"live_port": 0, "live_senders": []}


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
        ({"power": {"max_current_ma": 0.4}}, "limit_too_low"),
        ({"live": {"live_port": 4048, "live_senders": [" "]}}, "live_no_senders"),
        ({"live": {"live_senders": ["desk.local"]}}, "live_sender_invalid"),
        ({"live": {"live_senders": ["127.0.0.1:4048"]}}, "live_sender_invalid"),
        ({"live": {"live_senders": ["0.0.0.0"]}}, "live_sender_invalid"),
        ({"live": {"live_port": 4049, "live_senders": ["::1"]}}, "live_port_shared"),
        ({"supply": {"power_switch": "switch.a", "power_pin": 17}}, "switch_and_pin"),
        ({"supply": {"power_pin": 10}}, "pin_is_spi"),
        ({"supply": {"power_switch": "switch.taken"}}, "supply_shared"),
    ],
)
async def test_errors(hass, add_strip, pins, sections, error):
    rig = await add_strip(wiring="RGBRGB")
    connection = {"transport": "spi", "device": "/nowhere"}
    taken = {"power_switch": "switch.taken", "live_port": 4049}
    strip_entry(connection, "spi0", **taken).add_to_hass(hass)
    result = await save(rig, **sections)
    assert result["errors"] == {"base": error}
    assert rig.entry.options == {"default_transition": 0}
    assert all(s.options["collapsed"] for s in result["data_schema"].schema.values())
    if error != "not_a_number":
        (section,) = sections
        name = await text_at(hass, f"options.step.init.sections.{section}.name", result)
        assert name in await error_text(hass, result, "options")


async def test_limit_in_amperes_is_refused_on_chips_that_draw_nothing(hass, add_strip):
    rig = await add_strip(chip="everlight", wiring="RGB")
    result = await save(rig, power={"max_current_ma": 5})
    assert "for a supply of 5 A, enter 5000" in await error_text(
        hass, result, "options"
    )


async def test_new_options_are_stored(add_strip):
    rig = await add_strip()
    behavior = {"switch_style": "outward"}
    color = {"dimming": "blend", "dim_to_warm": True, "pure_white": "white_leds"}
    await save(rig, behavior=behavior, color=color)
    assert rig.entry.options == {"default_transition": 0} | behavior | color


async def test_senders_are_taken_as_typed(add_strip):
    rig = await add_strip()
    typed = [" 127.0.0.1, 127.0.0.2", "", "[0:0::1]", "::ffff:127.0.0.1"]
    await save(rig, live={"live_senders": typed})
    assert rig.entry.options["live_senders"] == ["127.0.0.1", "127.0.0.2", "::1"]


async def test_live_port_must_be_free_or_our_own(add_strip):
    rig = await add_strip()
    with socket.socket(type=socket.SOCK_DGRAM) as program:
        program.bind(("127.0.0.1", 0))
        live = {"live_port": program.getsockname()[1], "live_senders": ["127.0.0.1"]}
        assert (await save(rig, live=live))["errors"] == {"base": "live_port_in_use"}
    await save(rig, live=live)
    result = await save(rig, live=live, color={"gamma": 2})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert rig.entry.options.items() >= live.items()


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


@pytest.mark.parametrize(("wiring", "offered"), [("RGB", True), ("RGBWXX", False)])
async def test_white_balance_is_offered_where_it_works(
    hass, add_strip, wiring, offered
):
    rig, manager = await add_strip(wiring=wiring), hass.config_entries.options
    result = await manager.async_init(rig.entry.entry_id)
    assert (
        "white_balance" in result["data_schema"].schema["color"].schema.schema
    ) == offered
    await manager.async_configure(
        result["flow_id"], {"color": {"white_balance": [255, 200, 100]}}
    )
    assert ("white_balance" in rig.entry.options) == offered
