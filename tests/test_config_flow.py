"""Setting up and reconfiguring a strip. The transports' tests add their steps."""

from unittest.mock import patch

import pytest

from demo.strip import Pixel
from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType

from .common import (
    DOMAIN,
    RED,
    Rig,
    flow_to_wiring,
    reconfigure_to_strip,
    segment,
    submit,
    suggested,
)
from .flows.common import answer, error_text, fields_of

NEW_OPTIONS = {"fade_reports": "progress"}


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
    result = await submit(hass.config_entries.flow, result, {"wiring": typed})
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
    result = await submit(flow, result, {"wiring": typed, "lights": "none"})
    assert result["errors"] == {"wiring": error}
    assert named.items() <= result["description_placeholders"].items()
    assert suggested(result) == {"wiring": typed, "lights": "none", "pure_white": "rgb"}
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
        ({"name": " "}, {"name": "name_empty"}),
    ],
)
async def test_bad_strip(hass, add_leds, fields, errors):
    result = await flow_to_wiring(hass, await add_leds(), **fields)
    assert (result["step_id"], result["errors"]) == ("strip", errors)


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
        {"name": "Shelf", "chip_count": 5},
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
            {},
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


async def test_fields_that_are_left_out_have_their_defaults(hass, add_leds):
    result = await answer(hass, await flow_to_wiring(hass, await add_leds(4)), {})
    assert result["data"].keys() == {
        *("transport", "host", "port"),
        *("chip", "chip_count", "wiring", "lights"),
    }
    assert (result["data"]["wiring"], result["data"]["lights"]) == ("CWXGRB", "halves")
    assert (result["options"], result["minor_version"]) == (NEW_OPTIONS, 2)


async def test_limit_and_white_become_options_and_outlast_a_change(hass, add_leds):
    leds = await add_leds(4)
    form = await flow_to_wiring(hass, leds, max_current_ma=2000)
    assert suggested(form)["pure_white"] == "white_leds"
    result = await answer(hass, form, suggested(form) | {"wiring": "grbcwx"})
    rig = Rig(hass, result["result"], leds)
    options = NEW_OPTIONS | {"max_current_ma": 2000, "pure_white": "white_leds"}
    assert rig.entry.options == options

    strip = {"name": "Desk", "chip_count": 3}
    await answer(hass, await reconfigure_to_strip(rig), strip, {})
    assert (rig.entry.options, rig.entry.data["wiring"]) == (options, "GRBCWX")
    strip["max_current_ma"] = 0
    await answer(hass, await reconfigure_to_strip(rig), strip, {"pure_white": "rgb"})
    assert rig.entry.options == NEW_OPTIONS | {"max_current_ma": 0, "pure_white": "rgb"}


async def test_older_strip_keeps_its_way_of_reporting_fades(hass, add_strip):
    rig = await add_strip()
    await answer(
        hass, await reconfigure_to_strip(rig), {"name": "Desk", "chip_count": 5}, {}
    )
    assert "fade_reports" not in rig.entry.options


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
    result = await answer(hass, form, suggested(form) | {"max_current_ma": least}, {})
    await Rig(hass, result["result"], leds).on(transition=0)
    assert len(leds.lit) == 60


async def test_three_channels_are_offered_no_white_half(hass, add_leds):
    form = await flow_to_wiring(hass, await add_leds(2, "GRB"), "ws2812b")
    assert fields_of(form) == ["wiring", "lights"]
    assert form["data_schema"].schema["lights"].config["options"] == ["pixels", "none"]
    assert form["data_schema"]({})["lights"] == "pixels"

    as_before = {"wiring": "grb", "lights": "halves", "pure_white": "white_leds"}
    entry = (await answer(hass, form, as_before))["result"]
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
    rig = Rig(hass, (await answer(hass, form, {}))["result"], leds)
    await rig.on(rgb_color=RED, transition=0)
    assert (rig.entry.data["skip"], leds.lit) == ("1, 5-6", [2, 3, 4, 7, 8])

    form = await reconfigure_to_strip(rig)
    assert suggested(form)["skip"] == "1, 5-6"
    await answer(hass, form, {"name": "Desk", "chip_count": 8}, {})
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
    await submit(hass.config_entries.flow, first, {"lights": "none"})
    assert second["flow_id"] not in str(hass.config_entries.flow.async_progress())
    assert len(hass.config_entries.async_entries(DOMAIN)) == 1


async def test_reconfigure_keeps_entities_and_colors(hass, add_strip, entity_registry):
    rig = await add_strip(chips=3, lights="halves", segments=[segment("Left", 1, 2)])
    entity_registry.async_update_entity("light.desk_pixel_1_color", name="Mine")
    await rig.on(rgb_color=RED)
    result = await reconfigure_to_strip(rig)
    assert suggested(result) == {"name": "Desk", "chip": "fw1906", "chip_count": 3}
    flow = hass.config_entries.flow
    result = await submit(flow, result, {"name": "Shelf", "chip_count": 2})
    assert suggested(result) == {"wiring": "cwxgrb", "lights": "halves"}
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
        {"wiring": wiring, "lights": "none"},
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
    await submit(flow, await flow_to_wiring(hass, other), {"lights": "none"})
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


@pytest.mark.parametrize(
    ("strip", "inputs", "errors"),
    [
        (
            {"segments": [segment("End", 15, 20)]},
            [{"chip_count": 19}],
            {"chip_count": "segment_cut"},
        ),
        (
            {"segments": [segment("End", 15, 20)]},
            [{"chip_count": 20, "skip": "1"}],
            {"chip_count": "segment_cut"},
        ),
        (
            {"segments": [segment("End", 15, 40)], "wiring": "RGBRGB"},
            [{"chip_count": 20}, {"wiring": "CWXGRB"}],
            {"wiring": "segment_cut"},
        ),
        (
            {"segments": [segment("End", 1, 2, "white")]},
            [{"chip_count": 20}, {"wiring": "RGBRGB"}],
            {"wiring": "segment_leds_lost"},
        ),
        (
            {"max_current_ma": 100},
            [{"chip_count": 40}],
            {"chip_count": "limit_outgrown"},
        ),
    ],
)
async def test_reconfigure_loses_nothing_silently(
    hass, add_strip, strip, inputs, errors
):
    rig = await add_strip(**strip)
    before = rig.entry.data
    result = await submit(
        hass.config_entries.flow,
        await reconfigure_to_strip(rig),
        {"name": "Desk", **inputs[0]},
        *inputs[1:],
    )
    assert result["errors"] == errors
    assert rig.entry.data == before
