"""The wiring assistant, answered by looking at the simulated strip."""

import asyncio

import pytest

from demo.strip import Pixel
from tests.common import (
    RED,
    SETTLE,
    flow_to_wiring,
    open_files,
    reconfigure_to_strip,
    segment,
    submit,
    suggested,
)
from tests.random_use import WIRINGS

COLORS = "red", "green", "blue", "cold_white", "warm_white"
DETECT = {"wiring": "detect", "lights": "none"}


async def answer(hass, result, *inputs):
    result = await submit(hass.config_entries.flow, result, *inputs)
    await asyncio.sleep(SETTLE)
    return result


async def answer_truthfully(hass, result, leds):
    while result["step_id"] == "detect":
        seen = {
            c for p in leds.pixels for c, duty in zip(COLORS, p, strict=True) if duty
        }
        (color,) = seen or {"none"}
        assert max(leds.data) <= 32
        result = await answer(hass, result, {"color": color})
    return result


@pytest.mark.parametrize("wiring", WIRINGS)
async def test_finds_the_wiring(hass, add_leds, wiring):
    leds = await add_leds(12, wiring)
    result = await flow_to_wiring(
        hass, leds, "fw1906" if len(wiring) == 6 else "ge1603r"
    )
    result = await answer_truthfully(hass, await answer(hass, result, DETECT), leds)
    assert all(leds.data[-len(wiring) :])
    assert not any(leds.data[: -len(wiring)])
    result = await answer(hass, result, {})
    assert (result["data"]["wiring"], result["data"]["chip_count"]) == (wiring, 12)
    assert leds.lit == []


async def test_mistakes(hass, add_leds):
    leds = await add_leds(3, "GRB")
    result = await answer(hass, await flow_to_wiring(hass, leds, "ge1603r"), DETECT)

    result = await answer(hass, result, {"color": "blue"}, {"color": "back"})
    assert leds.chip(1) == "18 00 00"
    result = await answer(hass, result, *[{"color": "none"}] * 3)
    assert result["errors"] == {"base": "detect_dark"}
    result = await answer(hass, result, *[{"color": c} for c in ("red", "red", "blue")])
    assert result["errors"] == {"base": "detect_mismatch"}
    result = await answer(hass, result, *[{"color": c} for c in COLORS[:3]])
    assert result["description_placeholders"]["wiring"] == "RGB"

    result = await answer(hass, result, {"start_over": True})
    result = await answer(hass, await answer_truthfully(hass, result, leds), {})
    assert result["data"]["wiring"] == "GRB"


async def test_count_is_corrected_by_looking(hass, add_leds):
    leds = await add_leds(12)
    result = await answer(hass, await flow_to_wiring(hass, leds, chip_count=15), DETECT)
    result = await answer_truthfully(hass, result, leds)
    assert leds.lit == []
    result = await answer(hass, result, {"chip_count": 0})
    assert result["errors"] == {"chip_count": "whole_number"}
    result = await answer(hass, result, {"chip_count": 12})
    assert leds.lit == [12]
    result = await answer(hass, result, {"chip_count": 9})
    assert leds.lit == [9]
    result = await answer(hass, result, {"chip_count": 9})
    assert result["data"]["chip_count"] == 9


async def test_abandoned_set_up_leaves_the_strip_dark(hass, add_leds):
    leds = await add_leds()
    files = open_files()
    result = await answer(hass, await flow_to_wiring(hass, leds), DETECT)
    assert leds.lit
    hass.config_entries.flow.async_abort(result["flow_id"])
    await hass.async_block_till_done()
    assert (leds.lit, open_files()) == ([], files)


async def test_forgotten_reconfigure_gives_the_strip_back(hass, add_strip):
    rig = await add_strip(chips=2)
    await rig.on(rgb_color=RED)
    files = open_files()
    result = await answer(
        hass, await reconfigure_to_strip(rig), {"name": "Desk", "chip_count": 2}, DETECT
    )
    since = len(rig.leds.frames)
    await asyncio.sleep(200)
    assert rig.leds.changes(since) == []
    assert rig.leds.pixels == [Pixel(cold=24)] * 2

    await asyncio.sleep(101)
    assert (rig.leds.pixels, open_files()) == ([Pixel(*RED)] * 2, files)

    result = await answer(hass, result, {"color": "cold_white"})
    assert rig.leds.pixels == [Pixel(warm=24)] * 2
    result = await answer(hass, await answer_truthfully(hass, result, rig.leds), {})
    assert result["reason"] == "reconfigure_successful"
    assert rig.leds.pixels == [Pixel(*RED)] * 2


async def test_found_wiring_is_kept_when_it_does_not_fit(hass, add_strip):
    rig = await add_strip(chips=2, segments=[segment("Work", 1, 2, "white")])
    rig.leds.wiring = "GRBGRB"
    result = await answer(
        hass, await reconfigure_to_strip(rig), {"name": "Desk", "chip_count": 2}, DETECT
    )
    result = await answer(hass, await answer_truthfully(hass, result, rig.leds), {})
    assert result["errors"] == {"wiring": "segment_leds_lost"}
    assert suggested(result)["wiring"] == "grbgrb"
