"""The options form."""

from contextlib import nullcontext
import socket

import pytest

from demo.strip import DARK, Pixel
from homeassistant.data_entry_flow import FlowResultType, InvalidData
from tests.common import RED, reconfigure_to_strip, strip_entry, submit

from .common import abort_text, answer, error_text, text_at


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
        "dimming": "even",
        "dim_to_warm": False,
        "gamma": 2.2,
        "warm_kelvin": 2700,
        "cold_kelvin": 6500,
        "white_balance": [255, 255, 255],
    }
    form = await open_form(await add_strip(name="Shelf"))
    assert fields(form, "color")({})["pure_white"] == "white_leds"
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sections", "error"),
    [
        ({"color": {"warm_kelvin": 6500}}, "kelvin_order"),
        ({"color": {"white_balance": [0, 0, 0]}}, "white_balance_black"),
        ({"color": {"gamma": "nan"}}, "outside_gamma"),
        ({"color": {"gamma": [2]}}, "outside_gamma"),
        ({"power": {"max_current_ma": "5,000"}}, "outside_max_current_ma"),
        ({"supply": {"power_pin": 28}}, "outside_power_pin"),
        ({"supply": {"power_pin": 2}}, "pin_high_at_boot"),
        ({"supply": {"power_pin": 8}}, "pin_high_at_boot"),
        ({"power": {"max_current_ma": 59}}, "limit_too_low"),
        ({"power": {"max_current_ma": 0.4}}, "limit_too_low"),
        ({"live": {"live_port": 4048, "live_senders": [" "]}}, "live_no_senders"),
        ({"live": {"live_senders": ["desk.local"]}}, "live_sender_invalid"),
        ({"live": {"live_senders": ["127.0.0.1:4048"]}}, "live_sender_invalid"),
        ({"live": {"live_senders": ["::1"] * 1100}}, "live_senders_too_long"),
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
    (section,) = sections
    name = await text_at(hass, f"options.step.init.sections.{section}.name", result)
    assert name in await error_text(hass, result, "options")


async def test_number_out_of_bounds_is_named_by_its_label(hass, add_strip):
    result = await save(await add_strip(), live={"live_port": 70000})
    assert await error_text(hass, result, "options") == (
        "Under Live input, set UDP port to a number from 0 to 65535."
    )
    assert fields(result, "live")({})["live_port"] == 70000


async def test_numbers_are_read_as_people_write_them(add_strip):
    rig = await add_strip()
    color = {"gamma": "1,8", "warm_kelvin": "2 200k"}
    await save(rig, color=color, power={"max_current_ma": "5000 mA"})
    read = {"gamma": 1.8, "warm_kelvin": 2200, "max_current_ma": 5000}
    assert rig.entry.options.items() >= read.items()


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBRGB", "GRB"])
@pytest.mark.parametrize("channel_ma", [{}, {"channel_current_ma": 200}])
async def test_lowest_limit_lights_every_pixel(add_strip, wiring, channel_ma):
    rig = await add_strip(chips=100, wiring=wiring)
    form = await save(rig, power={"max_current_ma": 5, **channel_ma})
    least = int(form["description_placeholders"]["least"])
    assert (await save(rig, power={"max_current_ma": least - 1, **channel_ma}))[
        "errors"
    ]
    await save(rig, power={"max_current_ma": least, **channel_ma})
    for color in {"rgb_color": RED}, {"white": 255}, {"rgbww_color": [255] * 5}:
        await rig.on(**color)
        assert DARK not in rig.leds.pixels


async def test_limit_in_amperes_is_refused_on_chips_that_draw_nothing(hass, add_strip):
    rig = await add_strip(chip="everlight", wiring="RGB")
    result = await save(rig, power={"max_current_ma": 5})
    assert "for a supply of 5 A, enter 5000" in await error_text(
        hass, result, "options"
    )


async def test_new_options_are_stored(add_strip):
    rig = await add_strip()
    behavior = {"switch_style": "outward"}
    color = {"dimming": "blend", "dim_to_warm": True, "pure_white": "rgb"}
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
    with nullcontext() if offered else pytest.raises(InvalidData):
        await submit(manager, result, {"color": {"white_balance": [255, 200, 100]}})
    assert ("white_balance" in rig.entry.options) == offered


@pytest.mark.parametrize(
    ("wiring", "offered"),
    [
        ("CWXGRB", "pure_white dim_to_warm warm_kelvin cold_kelvin lowest_kelvin"),
        ("RGBWXX", "pure_white dim_to_warm warm_kelvin cold_kelvin lowest_kelvin"),
        ("GRB", "dim_to_warm warm_kelvin cold_kelvin white_balance"),
        ("WCX", "dim_to_warm warm_kelvin cold_kelvin"),
        ("XWX", ""),
    ],
)
async def test_color_options_suit_the_leds(add_strip, wiring, offered):
    rig = await add_strip(wiring=wiring)
    shown = set(map(str, fields(await open_form(rig), "color").schema))
    assert shown == {"dimming", "gamma", *offered.split()}
    await save(rig, color={"dimming": "deep"})
    assert rig.entry.options["dimming"] == "deep"


async def test_lowest_kelvin_follows_the_warm_leds_until_it_is_set(add_strip):
    rig = await add_strip()
    as_shown = fields(await open_form(rig), "color")({})
    await save(rig, color=as_shown | {"warm_kelvin": 3000})
    assert "lowest_kelvin" not in rig.entry.options

    for kelvin, error in (1799, "outside_lowest_kelvin"), (3001, "lowest_kelvin_high"):
        result = await save(rig, color={"lowest_kelvin": kelvin})
        assert result["errors"] == {"base": error}
    for kelvin in 1800, 3000:
        await save(rig, color={"lowest_kelvin": kelvin})
        await save(rig, behavior={})
        assert rig.entry.options["lowest_kelvin"] == kelvin
    await save(rig, color={})
    assert "lowest_kelvin" not in rig.entry.options


@pytest.mark.parametrize(
    ("transport", "options", "offered"),
    [
        ("esphome", {}, True),
        ("esphome", {"power_switch": "switch.supply"}, False),
        ("esphome", {"power_pin": 17}, False),
        ("wled", {}, False),
        ("generic", {}, False),
    ],
)
async def test_power_on_needs_our_firmware_and_no_switch(
    hass, integration, transport, options, offered
):
    entry = strip_entry({"transport": transport}, "bridge", **options)
    entry.add_to_hass(hass)
    manager = hass.config_entries.options
    form = await manager.async_init(entry.entry_id)
    assert fields(form, "behavior")({}).get("power_on") == (
        "previous" if offered else None
    )
    with nullcontext() if offered else pytest.raises(InvalidData):
        await submit(manager, form, {"behavior": {"power_on": "on"}})
    assert ("power_on" in entry.options) == offered


async def test_pin_that_is_high_at_boot_stays_if_it_was_set(add_strip, pins):
    rig = await add_strip(power_pin=4)
    await save(rig, supply={"power_pin": 4, "power_on_delay": 0})
    await rig.on()
    assert (rig.entry.options["power_on_delay"], pins.outputs) == (0, {4: 1})
    result = await save(rig, supply={"power_pin": 5})
    assert result["errors"] == {"base": "pin_high_at_boot"}


async def test_strip_that_was_deleted_meanwhile(hass, add_strip):
    rig = await add_strip()
    form = await open_form(rig)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    result = await submit(hass.config_entries.options, form, {})
    assert "deleted" in await abort_text(hass, result, "options")


async def test_every_option_and_choice_has_a_label(hass, integration, pins):
    for wiring in "CWXGRB", "GRB":
        entry = strip_entry({"transport": "esphome"}, wiring, wiring=wiring)
        entry.add_to_hass(hass)
        form = await hass.config_entries.options.async_init(entry.entry_id)
        for name in form["data_schema"].schema:
            for key, selector in fields(form, name).schema.items():
                path = f"options.step.init.sections.{name}.data.{key}"
                assert await text_at(hass, path, form)
                if "min" in selector.config:
                    values = {"description_placeholders": {"low": 0, "high": 1}}
                    error = await text_at(hass, f"options.error.outside_{key}", values)
                    assert await text_at(hass, path, form) in error
                for option in selector.config.get("options", ()):
                    assert await text_at(hass, f"selector.{key}.options.{option}", form)


def as_shown(form):
    """Return what a browser sends for a form that nobody has touched."""
    sections = form["data_schema"].schema
    return {
        str(name): fields(form, name)({})
        | {
            str(key): value
            for key in fields(form, name).schema
            if (value := (key.description or {}).get("suggested_value")) is not None
        }
        for name in sections
    }


@pytest.mark.parametrize("has_error", [False, True])
async def test_two_tabs_keep_each_others_changes(hass, add_strip, has_error):
    rig = await add_strip(lowest_kelvin=2000)
    manager, second = hass.config_entries.options, await open_form(rig)
    supply = {"power_switch": "switch.supply"}
    await save(rig, power={"max_current_ma": 2000}, supply=supply, color={})

    if has_error:
        typed = as_shown(second)
        typed["color"]["gamma"] = 9
        second = await submit(manager, second, typed)
    typed = as_shown(second)
    typed["color"]["gamma"] = 2
    await submit(manager, second, typed)

    kept = {"default_transition": 0, "max_current_ma": 2000, **supply}
    assert rig.entry.options == kept | {"gamma": 2}


async def test_two_tabs_cannot_save_what_does_not_go_together(hass, add_strip):
    rig = await add_strip()
    second = await open_form(rig)
    await save(rig, color={"warm_kelvin": 5000})
    typed = as_shown(second)
    typed["color"]["cold_kelvin"] = 4000
    result = await submit(hass.config_entries.options, second, typed)
    assert result["errors"] == {"base": "kelvin_order"}


async def test_open_reconfigure_keeps_the_options_of_another_tab(hass, add_strip):
    rig = await add_strip()
    form = await reconfigure_to_strip(rig)
    await save(rig, power={"max_current_ma": 2000}, color={"dimming": "deep"})
    await answer(hass, form, {"chip_count": 10}, {"pure_white": "rgb"})
    changed = {"max_current_ma": 2000, "dimming": "deep", "pure_white": "rgb"}
    assert rig.entry.options == {"default_transition": 0} | changed
