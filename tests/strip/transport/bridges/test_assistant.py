"""The wiring assistant through a bridge that has to be probed first."""

import asyncio

from tests.common import submit

from .common import DARK, enter_bridge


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
