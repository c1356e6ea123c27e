"""The wiring assistant through a bridge that has to be probed first."""

import asyncio

from tests.bridges import DARK, enter_bridge
from tests.common import submit, suggested
from tests.flows.common import answer, answer_truthfully, error_text, finish
from tests.flows.eyes import Eyes
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.wled import Output


async def test_lights_an_output_and_lets_go(hass, bridge):
    flow = hass.config_entries.flow
    result = await enter_bridge(hass, bridge.address, bridge.port)
    result = await submit(flow, result, {"name": "Desk", "chip_count": 10})
    if result["step_id"] == "findings":
        result = await submit(flow, result, {})
    result = await submit(flow, result, {"wiring": "detect"}, {"color": "cold_white"})
    await asyncio.sleep(1)
    assert bridge.leds == bytes.fromhex("00 18 00 00 00 00") * 10

    flow.async_abort(result["flow_id"])
    await asyncio.sleep(2)
    if bridge.firmware == "wled":
        assert bridge.live_writes == [True, False]
    else:
        assert bridge.leds == DARK


async def test_too_many_lights_are_refused_before_the_questions(hass, esphome):
    esphome.chips = 1100
    result = await submit(
        hass.config_entries.flow,
        await enter_bridge(hass, esphome.address, esphome.port),
        {"name": "Desk", "chip_count": 1100},
        {"wiring": "detect"},
    )
    assert result["errors"] == {"lights": "too_many_lights"}
    assert esphome.frames == []


async def test_bridge_that_is_set_up_for_too_few_chips(hass, bridge):
    form = await enter_bridge(hass, bridge.address, bridge.port)
    form = await answer(hass, form, suggested(form), {"wiring": "detect"})
    form = await answer_truthfully(hass, form, lambda: bridge.leds, 12, "CWXGRB")
    key, where = {
        "esphome": ("capacity_fixed", "ESPHome configuration"),
        "wled": ("capacity_wled", "3 chips need 6 of its LEDs"),
    }[bridge.firmware]
    for _ in range(2):
        form = await answer(hass, form, {"chip_count": 12})
        assert form["errors"] == {"chip_count": key}
    assert "set up for 10 chips" in await error_text(hass, form)
    assert where in await error_text(hass, form)

    if bridge.firmware == "wled":
        bridge.settings.ins = [Output(len=24)]
    else:
        bridge.chips = 12
    form = await answer(hass, form, {})
    assert (form["errors"], Eyes(bridge.leds, 12, "CWXGRB").lit) == ({}, [12])
    assert (await finish(hass, form, {}))["data"]["chip_count"] == 12


async def test_colors_show_although_the_count_is_too_high(hass, esphome):
    form = await enter_bridge(hass, esphome.address, esphome.port)
    strip = {"name": "Desk", "chip_count": 12}
    form = await answer(hass, form, strip, {}, {"wiring": "detect"})
    form = await answer_truthfully(hass, form, lambda: esphome.leds, 10, "GRBCWX")
    assert form["errors"] == {"chip_count": "capacity_fixed"}
    result = await answer(hass, form, {"chip_count": 10})
    assert result["data"].items() >= {"wiring": "GRBCWX", "chip_count": 10}.items()


async def test_counts_on_firmware_that_knows_no_count(hass, serve):
    bridge = await serve(EsphomeSimulator(outputs=4))
    form = await enter_bridge(hass, bridge.address, bridge.port)
    assert "chip_count" not in suggested(form)
    strip = {"name": "Desk", "chip": "sk6812", "output": 3}
    form = await answer(hass, form, strip, {"wiring": "detect", "lights": "none"})
    wire = bridge.wires[3]
    form = await answer_truthfully(hass, form, lambda: wire.leds, 143, "GRBW")
    form = await answer(hass, form, {"chip_count": 1537})
    assert "room for 1536 chips" in await error_text(hass, form)
    form = await answer(hass, form, {"chip_count": 143})
    assert not form["errors"]
    result = await answer(hass, form, {})
    assert result["data"].items() >= {"wiring": "GRBW", "chip_count": 143}.items()
    assert bridge.frames == []


async def test_chip_that_wled_skips_counts_on_top_of_its_length(hass, wled):
    wled.settings.ins = [Output(len=20, skip=2)]
    form = await enter_bridge(hass, wled.address, wled.port)
    strip = {"name": "Desk", "chip_count": 11, "skip": "1"}
    form = await answer(hass, form, strip, {"wiring": "detect"})
    form = await answer_truthfully(hass, form, lambda: wled.leds, 11, "CWXGRB")
    assert (await finish(hass, form, {}))["data"]["chip_count"] == 11


async def test_new_attempt_keeps_wled_from_showing_its_own_colors(hass, wled):
    forms = []
    for _ in range(2):
        form = await enter_bridge(hass, wled.address, wled.port)
        forms.append(await answer(hass, form, suggested(form), {"wiring": "detect"}))
    hass.config_entries.flow.async_abort(forms[0]["flow_id"])
    await asyncio.sleep(2)
    assert False not in wled.live_writes
    assert Eyes(wled.leds, 10, "CWXGRB").color == "cold_white"

    hass.config_entries.flow.async_abort(forms[1]["flow_id"])
    await asyncio.sleep(2)
    assert not wled.held
