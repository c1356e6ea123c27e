"""Setting up and reconfiguring a strip. The transports' tests add their steps."""

import asyncio
from unittest.mock import patch

import pytest

from demo.strip import Pixel
from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType, InvalidData

from .common import (
    DOMAIN,
    RED,
    Rig,
    flow_to_wiring,
    reconfigure_to_strip,
    segment,
    submit,
    suggested,
    typed_wiring,
)
from .flows.common import USUAL_WIRING, answer, error_text, fields_of, text_at


@pytest.mark.parametrize(
    ("chip", "typed", "red"),
    [
        ("fw1906", "cwxgrb", "00 00 00 00 FF 00"),
        ("fw1906", " g, r-b \u2013 c w x ", "00 FF 00 00 00 00"),
        ("ge1603r", "GRB", "00 FF 00"),
        ("everlight", "bgr", "00 00 FF"),
    ],
)
async def test_set_up_and_light(hass, add_leds, chip, typed, red):
    leds = await add_leds(4, "CWXGRB" if chip == "fw1906" else "RGB")
    result = await flow_to_wiring(hass, leds, chip)
    result = await submit(hass.config_entries.flow, result, *typed_wiring(typed))
    assert result["type"] is FlowResultType.CREATE_ENTRY
    rig = Rig(hass, result["result"], leds)
    await rig.settle()
    await rig.on(rgb_color=RED, transition=0)
    assert leds.chip(4) == red
    small = "light.desk_pixel_4_white" if chip == "fw1906" else "light.desk_pixel_4"
    assert hass.states.get(small)


@pytest.mark.parametrize(
    ("typed", "error", "named"),
    [
        ("RGBCWQ", "wiring_letter", {"letter": "Q"}),
        ("RGB", "wiring_length", {"found": "3", "outputs": "6"}),
        ("XXXXXX", "wiring_empty", {}),
        ("RGBWWX", "wiring_repeat", {"letter": "W"}),
        ("RRGRRG", "wiring_repeat", {"letter": "R"}),
        ("RGCWXX", "wiring_partial_rgb", {"missing": "B"}),
        ("RWXRWX", "wiring_partial_rgb", {"missing": "G, B"}),
    ],
)
async def test_bad_wiring_can_be_corrected(hass, add_leds, typed, error, named):
    flow = hass.config_entries.flow
    result = await flow_to_wiring(hass, await add_leds())
    result = await submit(flow, result, *typed_wiring(typed, lights="none"))
    assert result["errors"] == {"wiring": error}
    assert named.items() <= result["description_placeholders"].items()
    assert suggested(result) == {"wiring": typed}
    result = await submit(flow, result, {"wiring": "RGBCWX"})
    assert result["data"]["wiring"] == "RGBCWX"


@pytest.mark.parametrize(
    ("fields", "errors"),
    [
        ({"chip_count": 0}, {"chip_count": "whole_number"}),
        ({"chip_count": 4097}, {"chip_count": "whole_number"}),
        ({"chip_count": 2.5}, {"chip_count": "whole_number"}),
        ({"chip_count": "inf"}, {"chip_count": "whole_number"}),
        ({"chip_count": "many"}, {"chip_count": "whole_number"}),
        ({"max_current_ma": -1}, {"max_current_ma": "number_outside"}),
        ({"max_current_ma": "5 A"}, {"max_current_ma": "number_outside"}),
        ({"max_current_ma": None}, {"max_current_ma": "limit_missing"}),
        ({"name": " "}, {"name": "name_empty"}),
        ({"name": "\u200b"}, {"name": "name_empty"}),
        ({"name": "\u3164 \ufe0f\u2800\0"}, {"name": "name_empty"}),
        ({"name": "x" * 256}, {"name": "text_too_long"}),
        ({"name": "x" * 1_000_000}, {"name": "text_too_long"}),
        ({"skip": "1-19, " * 683}, {"skip": "text_too_long"}),
        ({"skip": "1-12, 20-9"}, {"skip": "skip_all"}),
    ],
)
async def test_bad_strip(hass, add_leds, fields, errors):
    result = await flow_to_wiring(hass, await add_leds(), **fields)
    assert (result["step_id"], result["errors"]) == ("strip", errors)
    assert await error_text(hass, result)


@pytest.mark.parametrize("name", ["x" * 255, "\U0001f4a1", "\u706f\u5e26", "-"])
async def test_any_name_that_shows_will_do(hass, add_leds, name):
    form = await flow_to_wiring(hass, await add_leds(1), name=name)
    assert (await answer(hass, form, USUAL_WIRING))["title"] == name


async def test_chips_that_are_named_twice_are_stored_once(hass, add_leds):
    form = await flow_to_wiring(hass, await add_leds(), skip="7-3, 1, 5-8, " * 300)
    assert (await answer(hass, form, USUAL_WIRING))["data"]["skip"] == "1, 3-8"


async def test_limit_has_no_default_and_the_forms_say_what_is_drawn(hass, add_leds):
    leds = await add_leds(200)
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    bridge = {"host": "127.0.0.1", "port": leds.port, "send_only": True}
    form = await answer(hass, menu, {"next_step_id": "bridge"}, bridge)
    assert "max_current_ma" not in form["data_schema"](suggested(form))
    # Five channels of 18 mA, and 3 mA for the chip itself.
    path = "config.step.strip.data_description.max_current_ma"
    assert "100 FW1906 chips can draw up to 9300 mA" in await text_at(hass, path, form)

    form = await answer(hass, form, {"name": "Desk", "chip_count": 200})
    text = await text_at(hass, "config.step.wiring.description", form)
    assert "200 of these chips can draw up to 18600 mA" in text
    rig = Rig(hass, (await answer(hass, form, USUAL_WIRING))["result"], leds)
    await rig.on(rgbww_color=[255] * 5, transition=0)
    await asyncio.sleep(5)
    assert rig.state("sensor.desk_estimated_current") == "18600"


async def test_hidden_leds_dim_in_a_step_for_each_percent(hass, add_leds):
    leds = await add_leds(60)
    form = await flow_to_wiring(hass, leds)
    result = await answer(hass, form, USUAL_WIRING | {"dimming": "blend"})
    rig, totals = Rig(hass, result["result"], leds), set()
    for percent in range(1, 10):
        await rig.on(color_temp_kelvin=2700, brightness_pct=percent, transition=0)
        totals.add(sum(leds.data))
    assert len(totals) == 9


@pytest.mark.parametrize(
    "answers",
    [{"wiring": "CWXGRB"}, {"lights": "halves"}, {"pure_white": "rgb"}, {"gamma": 1}],
)
async def test_a_form_accepts_only_what_it_offers(hass, add_leds, answers):
    form = await flow_to_wiring(hass, await add_leds(2, "GRB"), "ws2812b")
    with pytest.raises(InvalidData):
        await answer(hass, form, answers)


async def test_limit_of_lights(hass, add_leds):
    flow = hass.config_entries.flow
    result = await flow_to_wiring(hass, await add_leds(1025))
    result = await submit(flow, result, {"lights": "halves"})
    assert result["errors"] == {"lights": "too_many_lights"}
    assert result["description_placeholders"]["count"] == "2050"
    result = await submit(flow, result, {"wiring": "other"}, {"wiring": "BGRWCX"})
    assert (result["step_id"], suggested(result)["wiring"]) == ("wiring", "BGRWCX")
    result = await submit(flow, result, {"lights": "none"})
    assert result["type"] is FlowResultType.CREATE_ENTRY


@pytest.mark.parametrize("host", ["127.0.0.1", " http://127.0.0.1:8080/ ", "localhost"])
async def test_receiver_cannot_be_added_twice(hass, add_strip, host):
    rig = await add_strip()
    result = await submit(
        hass.config_entries.flow,
        await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"}),
        {"next_step_id": "bridge"},
        {"host": host, "port": rig.leds.port, "send_only": True},
        {"name": "Shelf", "chip_count": 5, "start": 0},
    )
    assert result["errors"] == {"start": "stretch_taken"}


@pytest.mark.parametrize(
    ("host", "field", "port"),
    [
        ("127.0.0.1:5568", {}, 5568),
        ("[::1]:5568", {"port": 4048}, 5568),
        ("127.0.0.1:8080", {"port": 5568}, 5568),
        ("http://127.0.0.1:8080/", {}, 4048),
    ],
)
async def test_send_only_takes_the_port_in_the_host(
    hass, integration, host, field, port
):
    flow = hass.config_entries.flow
    with patch(f"custom_components.{DOMAIN}.async_setup_entry", return_value=False):
        result = await submit(
            flow,
            await flow.async_init(DOMAIN, context={"source": "user"}),
            {"next_step_id": "bridge"},
            {"host": host, "send_only": True, **field},
            {"name": "Desk", "chip_count": 5},
            USUAL_WIRING,
        )
    assert result["data"]["port"] == port
    assert result["data"]["host"] in ("127.0.0.1", "::1")


async def test_new_port_in_the_host_replaces_the_old(hass, add_strip, add_leds):
    rig, other = await add_strip(), await add_leds()
    await rig.on(rgb_color=RED)
    form = await answer(
        hass, await rig.entry.start_reconfigure_flow(hass), {"next_step_id": "bridge"}
    )
    bridge = suggested(form) | {"host": f"127.0.0.1:{other.port}"}
    await answer(hass, form, bridge, {"name": "Desk", "chip_count": 20}, {})
    assert other.pixels == [Pixel(*RED)] * 20


async def test_suggested_answers(hass, add_leds):
    form = await flow_to_wiring(hass, await add_leds(4))
    assert suggested(form) == {
        "wiring": "detect",
        "dimming": "even",
        "pure_white": "white_leds",
        "lights": "halves",
        "enable_lights": False,
    }
    result = await answer(hass, form, USUAL_WIRING)
    assert result["data"].keys() == {
        *("transport", "host", "port"),
        *("chip", "chip_count", "wiring", "lights", "enable_lights"),
    }
    assert (result["options"], result["minor_version"]) == ({}, 3)


async def test_limit_and_white_become_options_and_outlast_a_change(hass, add_leds):
    leds = await add_leds(4)
    form = await flow_to_wiring(hass, leds, max_current_ma=2000)
    assert suggested(form)["pure_white"] == "white_leds"
    result = await answer(hass, form, {"wiring": "grbcwx", "pure_white": "rgb"})
    rig = Rig(hass, result["result"], leds)
    options = {"max_current_ma": 2000, "pure_white": "rgb"}
    assert rig.entry.options == options

    strip = {"name": "Desk", "chip_count": 3}
    await answer(hass, await reconfigure_to_strip(rig), strip, {})
    assert (rig.entry.options, rig.entry.data["wiring"]) == (options, "GRBCWX")
    strip["max_current_ma"] = 0
    await answer(
        hass, await reconfigure_to_strip(rig), strip, {"pure_white": "white_leds"}
    )
    assert rig.entry.options == {"max_current_ma": 0, "pure_white": "white_leds"}


@pytest.mark.slow
async def test_port_out_of_bounds(hass, integration):
    menu = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    bridge = {"host": "127.0.0.1", "port": 70000}
    form = await answer(hass, menu, {"next_step_id": "bridge"}, bridge)
    assert list(form["errors"]) == ["port"]
    assert await error_text(hass, form) == "Enter a whole number from 1 to 65535."


async def test_lowest_limit_lights_the_strip(hass, add_leds):
    leds = await add_leds(60)
    form = await flow_to_wiring(hass, leds, max_current_ma=5)
    least = form["description_placeholders"]["least"]
    result = await answer(
        hass, form, suggested(form) | {"max_current_ma": least}, USUAL_WIRING
    )
    await Rig(hass, result["result"], leds).on(transition=0)
    assert len(leds.lit) == 60


async def test_three_channels_are_offered_no_white_half(hass, add_leds):
    form = await flow_to_wiring(hass, await add_leds(2, "GRB"), "ws2812b")
    assert fields_of(form) == ["wiring", "dimming", "lights", "enable_lights"]
    assert form["data_schema"].schema["lights"].config["options"] == ["pixels", "none"]
    assert suggested(form)["lights"] == "pixels"

    entry = (await answer(hass, form, {"wiring": "grb"}))["result"]
    hass.config_entries.async_update_entry(
        entry, data=entry.data | {"lights": "halves"}
    )
    await hass.async_block_till_done()
    assert hass.states.get("light.desk_pixel_2")
    form = await reconfigure_to_strip(Rig(hass, entry, None))
    assert suggested(await answer(hass, form, suggested(form)))["lights"] == "pixels"


async def test_limit_in_amperes_is_explained(hass, add_leds):
    result = await flow_to_wiring(hass, await add_leds(), max_current_ma=5)
    assert result["errors"] == {"max_current_ma": "limit_too_low"}
    assert "for a supply of 5 A, enter 5000" in await error_text(hass, result)


async def test_order_that_is_not_in_the_list(hass, add_leds):
    leds = await add_leds(4)
    result = await answer(hass, await flow_to_wiring(hass, leds), {"wiring": "other"})
    result = await answer(hass, result, {"wiring": "bgr"})
    assert (result["step_id"], result["errors"]) == (
        "typed_wiring",
        {"wiring": "wiring_length"},
    )
    result = await answer(hass, result, {"wiring": "bgr wcx"})
    assert result["data"]["wiring"] == "BGRWCX"

    form = await reconfigure_to_strip(Rig(hass, result["result"], leds))
    form = await answer(hass, form, suggested(form))
    assert suggested(form)["wiring"] == "BGRWCX"
    assert "BGRWCX" in form["data_schema"].schema["wiring"].config["options"]


async def test_skipped_chips_stay_dark(hass, add_leds):
    leds = await add_leds(8)
    form = await flow_to_wiring(hass, leds, skip=" 1 ,5 \u2013 6")
    rig = Rig(hass, (await answer(hass, form, USUAL_WIRING))["result"], leds)
    await rig.on(rgb_color=RED, transition=0)
    assert (rig.entry.data["skip"], leds.lit) == ("1, 5-6", [2, 3, 4, 7, 8])

    form = await reconfigure_to_strip(rig)
    assert suggested(form)["skip"] == "1, 5-6"
    await answer(hass, form, {"skip": None}, {})
    assert rig.attributes()["pixel_count"] == 8


@pytest.mark.parametrize("skip", ["21", "0", "1-20", "first", "3-"])
async def test_bad_skip(hass, add_leds, skip):
    result = await flow_to_wiring(hass, await add_leds(20), skip=skip)
    assert list(result["errors"]) == ["skip"]
    assert await error_text(hass, result)
    assert suggested(result)["skip"] == skip


async def test_two_open_flows_add_a_receiver_once(hass, add_leds):
    leds = await add_leds()
    first, second = [await flow_to_wiring(hass, leds) for _ in range(2)]
    await submit(hass.config_entries.flow, first, USUAL_WIRING)
    assert second["flow_id"] not in str(hass.config_entries.flow.async_progress())
    assert len(hass.config_entries.async_entries(DOMAIN)) == 1


async def test_reconfigure_keeps_entities_and_colors(hass, add_strip, entity_registry):
    rig = await add_strip(chips=3, lights="halves", segments=[segment("Left", 1, 2)])
    entity_registry.async_update_entity("light.desk_pixel_1_color", name="Mine")
    await rig.on(rgb_color=RED)
    result = await reconfigure_to_strip(rig)
    assert suggested(result) == {
        "name": "Desk",
        "chip": "fw1906",
        "chip_count": 3,
        "max_current_ma": 0,
    }
    flow = hass.config_entries.flow
    result = await submit(flow, result, {"name": "Shelf", "chip_count": 2})
    assert suggested(result).items() >= {"wiring": "cwxgrb", "lights": "halves"}.items()
    result = await submit(flow, result, {"wiring": "rgbcwx"})
    await rig.settle()
    await rig.settle()

    assert result["reason"] == "reconfigure_successful"
    # The chip that is no longer part of the strip went dark.
    assert rig.leds.data.hex(" ", 6) == "ff0000000000 ff0000000000 000000000000"
    assert sorted(hass.states.async_entity_ids("light")) == [
        "light.desk",
        "light.desk_pixel_1_color",
        "light.desk_pixel_1_white",
        "light.desk_pixel_2_color",
        "light.desk_pixel_2_white",
        "light.left",
    ]
    assert entity_registry.async_get("light.desk_pixel_1_color").name == "Mine"
    assert entity_registry.async_get("light.desk_pixel_3_color") is None


@pytest.mark.parametrize(
    ("asked", "chip", "wiring", "expected"),
    [
        ({"white": 255}, "ge1603r", "RGB", "ffffff"),
        ({"rgb_color": RED}, "ge1603r", "XWX", "00ff00"),
        ({"effect": "fire"}, "ge1603r", "WCX", "ff0000"),
        ({"rgbww_color": (0, 0, 255, 255, 0)}, "fw1906", "RGBWXX", "0000ffff0000"),
    ],
)
async def test_other_leds_show_the_nearest_color(
    hass, add_strip, asked, chip, wiring, expected
):
    rig = await add_strip(chips=1)
    await rig.on(**asked)
    await submit(
        hass.config_entries.flow,
        await reconfigure_to_strip(rig),
        {"name": "Desk", "chip": chip, "chip_count": 1},
        *typed_wiring(wiring),
    )
    await rig.settle()
    await rig.settle()
    assert rig.leds.frames[-1].data.hex() == expected
    assert (rig.state(), rig.attributes()["effect"]) == ("on", "off")


async def test_moving_to_another_receiver(hass, add_strip, add_leds):
    rig, other = await add_strip(), await add_leds()
    await rig.on(rgb_color=RED)
    await submit(
        hass.config_entries.flow,
        await rig.entry.start_reconfigure_flow(hass),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": other.port, "send_only": True},
        {"name": "Desk", "chip_count": 20},
        {"lights": "none"},
    )
    await rig.settle()
    await rig.settle()
    assert (rig.leds.lit, other.pixels) == ([], [Pixel(*RED)] * 20)


async def test_receiver_taken_while_reconfiguring(hass, add_strip, add_leds):
    rig, other = await add_strip(), await add_leds()
    flow = hass.config_entries.flow
    result = await submit(
        flow,
        await rig.entry.start_reconfigure_flow(hass),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": other.port, "send_only": True},
        {"name": "Desk", "chip_count": 20},
    )
    await submit(flow, await flow_to_wiring(hass, other), USUAL_WIRING)
    assert (await submit(flow, result, {}))["reason"] == "already_configured"
    assert rig.entry.data["port"] == rig.leds.port


async def test_reconfigure_starts_an_entry_that_is_not_loaded(hass, add_strip):
    rig = await add_strip()
    await rig.stop()
    result = await reconfigure_to_strip(rig)
    await submit(
        hass.config_entries.flow, result, {"name": "Desk", "chip_count": 5}, {}
    )
    await rig.settle()
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_more_chips_need_a_limit_that_lights_them(hass, add_strip):
    rig = await add_strip(max_current_ma=100)
    result = await answer(hass, await reconfigure_to_strip(rig), {"chip_count": 40})
    assert result["errors"] == {"max_current_ma": "limit_too_low"}
    assert rig.entry.data["chip_count"] == 20
