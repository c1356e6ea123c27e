"""The wiring assistant, answered by looking at the simulated strip."""

import asyncio

import pytest
import voluptuous as vol

from demo.strip import Pixel
from tests.common import (
    DOMAIN,
    RED,
    Rig,
    flow_to_wiring,
    open_files,
    reconfigure_to_strip,
    suggested,
    typed_wiring,
)
from tests.random_use import WIRINGS

from . import common
from .common import answer, error_text
from .eyes import Eyes

COLORS = "red", "green", "blue", "cold_white", "warm_white"
CHIPS = {3: "ge1603r", 4: "ws2814", 5: "ws2805", 6: "fw1906"}
DETECT = {"wiring": "detect", "lights": "none"}


async def answer_truthfully(hass, result, leds):
    return await common.answer_truthfully(
        hass, result, lambda: leds.data, leds.chip_count, leds.wiring
    )


async def uncounted(hass, leds, chip="fw1906", **fields):
    """Return the wiring form of a strip whose number of chips was left empty."""
    return await answer(
        hass,
        await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"}),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": leds.port, "send_only": True},
        {"name": "Desk", "chip": chip, **fields},
    )


@pytest.mark.slow
@pytest.mark.parametrize("wiring", sorted({*WIRINGS, "GRBWC", "WRGB", "CWCW"}))
async def test_finds_the_wiring(hass, add_leds, wiring):
    leds = await add_leds(12, wiring)
    result = await flow_to_wiring(hass, leds, CHIPS[len(wiring)])
    result = await answer_truthfully(hass, await answer(hass, result, DETECT), leds)
    assert all(leds.data[-len(wiring) :])
    assert not any(leds.data[: -len(wiring)])
    result = await answer(hass, result, {})
    assert (result["data"]["wiring"], result["data"]["chip_count"]) == (wiring, 12)
    assert leds.lit == []


async def test_is_suggested_and_preselects_no_answer(hass, add_leds):
    result = await flow_to_wiring(hass, await add_leds())
    assert suggested(result)["wiring"] == "detect"
    assert not result["data_schema"].schema["wiring"].config["custom_value"]

    result = await answer(hass, result, DETECT)
    (field,) = result["data_schema"].schema
    assert isinstance(field, vol.Optional)
    assert (result["data_schema"]({}), suggested(result)) == ({}, {})
    result = await answer(hass, result, {})
    assert result["errors"] == {"base": "answer_missing"}
    assert result["description_placeholders"]["channel"] == "1"


@pytest.mark.parametrize(
    ("chips", "wiring"),
    [
        (1, "CWXGRB"),
        (9, "XWX"),
        (59, "WCX"),
        (100, "GRBW"),
        (287, "RGBWC"),
        (300, "CWXGRB"),
        (1019, "RGBRGB"),
        (4096, "GRB"),
    ],
)
async def test_counts_in_three_questions(hass, add_leds, chips, wiring):
    leds = await add_leds(chips, wiring)
    result = await uncounted(hass, leds, CHIPS[len(wiring)])
    result = await answer(hass, result, *typed_wiring(wiring, lights="none"))
    for step in "count_hundreds", "count_tens", "count_ones":
        assert result["step_id"] == step
        spots = Eyes(leds.data, chips, wiring).spots
        result = await answer(hass, result, {"spots": spots})
    assert Eyes(leds.data, chips, wiring).lit == [chips]
    result = await answer(hass, result, {})
    assert (result["data"]["chip_count"], leds.lit) == (chips, [])


async def test_says_what_the_counted_strip_can_draw(hass, add_leds):
    leds = await add_leds(200, "GRBWXX")
    result = await answer(hass, await uncounted(hass, leds), DETECT)
    result = await answer_truthfully(hass, result, leds)
    text = await common.text_at(hass, "config.step.detect_count.description", result)
    # Four channels of 18 mA, and 3 mA for the chip itself.
    assert "200 of these chips can draw up to 15000 mA." in text


async def test_miscounts(hass, add_leds):
    leds = await add_leds(42)
    result = await answer(hass, await uncounted(hass, leds), {"wiring": "cwxgrb"})
    result = await answer(hass, result, *[{"spots": 0}] * 3)
    assert (result["step_id"], result["errors"]) == (
        "count_hundreds",
        {"base": "count_dark"},
    )
    result = await answer(hass, result, {"spots": 0}, {})
    assert result["errors"] == {"base": "answer_missing"}
    result = await answer(hass, result, {"spots": 10})
    assert result["errors"] == {"spots": "whole_number"}
    result = await answer(hass, result, {"spots": 3}, {"spots": 9})
    assert leds.lit == [39]

    result = await answer(hass, result, {"count_again": True})
    result = await answer(hass, await answer_truthfully(hass, result, leds), {})
    assert result["data"]["chip_count"] == 42


@pytest.mark.parametrize(
    ("fields", "field"),
    [({"skip": "50"}, "skip"), ({"max_current_ma": 100}, "max_current_ma")],
)
async def test_what_does_not_suit_the_count_is_asked_again(
    hass, add_leds, fields, field
):
    leds = await add_leds(42, "GRBWCX")
    result = await answer(hass, await uncounted(hass, leds, **fields), DETECT)
    result = await answer(hass, await answer_truthfully(hass, result, leds), {})
    assert (result["step_id"], list(result["errors"])) == ("strip", [field])
    assert suggested(result)["chip_count"] == 42

    strip = {"name": "Desk", "chip_count": 42, "max_current_ma": 0, "skip": None}
    result = await answer(hass, result, strip, {})
    assert (result["data"]["wiring"], result["data"]["lights"]) == ("GRBWCX", "none")


async def test_end_of_a_strip_that_is_being_shortened_goes_dark(hass, add_strip):
    rig = await add_strip(chips=20)
    await rig.on(rgb_color=RED)
    strip = {"name": "Desk", "chip_count": 15}
    result = await answer(hass, await reconfigure_to_strip(rig), strip, DETECT)
    await answer_truthfully(hass, result, rig.leds)
    assert rig.leds.lit == [15]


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

    result = await answer(hass, result, {"color": "red"})
    assert result["errors"] == {"base": "gone_out"}
    assert rig.leds.pixels == [Pixel(cold=24)] * 2
    result = await answer(hass, result, {"color": "cold_white"})
    assert rig.leds.pixels == [Pixel(warm=24)] * 2
    result = await answer(hass, await answer_truthfully(hass, result, rig.leds), {})
    assert result["reason"] == "reconfigure_successful"
    assert rig.leds.pixels == [Pixel(*RED)] * 2


async def test_found_wiring_is_kept_when_it_does_not_fit(hass, add_leds):
    leds = await add_leds(1025, "GRBGRB")
    result = await answer(hass, await flow_to_wiring(hass, leds), {"lights": "pixels"})
    result = await answer(hass, await answer_truthfully(hass, result, leds), {})
    assert result["errors"] == {"lights": "too_many_lights"}
    assert suggested(result)["wiring"] == "grbgrb"


@pytest.mark.slow
async def test_answer_after_a_long_walk_is_asked_again(hass, add_leds):
    leds = await add_leds(142)
    result = await answer(hass, await uncounted(hass, leds), {"wiring": "cwxgrb"})
    for honest in {"spots": 1}, {"spots": 4}, {"spots": 2}, {}:
        step, lit = result["step_id"], leds.lit
        await asyncio.sleep(301)
        assert leds.lit == []
        result = await answer(hass, result, {"spots": 0} if honest else {})
        assert (result["step_id"], leds.lit) == (step, lit)
        assert "lit again" in await error_text(hass, result)
        result = await answer(hass, result, honest)
    assert result["data"]["chip_count"] == 142


async def start_to_detect(hass, leds, rig):
    """Return the first question, for a new strip or for one that is set up."""
    if rig is None:
        return await answer(hass, await flow_to_wiring(hass, leds), DETECT)
    strip = {"name": "Desk", "chip_count": leds.chip_count}
    return await answer(hass, await reconfigure_to_strip(rig), strip, DETECT)


@pytest.mark.parametrize("is_set_up", [False, True])
async def test_new_attempt_takes_over(hass, add_leds, add_strip, is_set_up):
    rig = await add_strip(chips=2) if is_set_up else None
    leds = rig.leds if rig else await add_leds(2)
    old = await start_to_detect(hass, leds, rig)
    old = await answer(hass, old, {"color": "cold_white"})
    new = await start_to_detect(hass, leds, rig)
    since = len(leds.frames)
    await asyncio.sleep(10)
    assert (leds.changes(since), leds.pixels) == ([], [Pixel(cold=24)] * 2)

    # Whoever answers has the strip, and the other is not believed.
    old = await answer(hass, old, {"color": "cold_white"})
    assert (old["errors"], leds.pixels) == ({"base": "gone_out"}, [Pixel(warm=24)] * 2)
    new = await answer(hass, new, {"color": "warm_white"})
    assert (new["errors"], leds.pixels) == ({"base": "gone_out"}, [Pixel(cold=24)] * 2)

    await answer(hass, await answer_truthfully(hass, new, leds), {})
    await assert_steady(hass, leds)


async def assert_steady(hass, leds):
    """Check that only the strip's own colour shows, until long after a time-out."""
    await Rig(hass, hass.config_entries.async_entries(DOMAIN)[0], leds).on(
        rgb_color=RED, transition=0
    )
    since = len(leds.frames)
    await asyncio.sleep(310)
    assert (leds.changes(since), leds.pixels) == ([], [Pixel(*RED)] * 2)


async def test_attempt_without_the_assistant_takes_over_too(hass, add_strip):
    rig = await add_strip(chips=2)
    await start_to_detect(hass, rig.leds, rig)
    strip = {"name": "Desk", "chip_count": 2}
    await answer(hass, await reconfigure_to_strip(rig), strip, {"wiring": "cwxgrb"})
    await assert_steady(hass, rig.leds)


async def test_assistants_of_two_strips_leave_each_other_alone(hass, add_leds):
    strips = await add_leds(), await add_leds()
    for form in [await start_to_detect(hass, leds, None) for leds in strips]:
        assert not (await answer(hass, form, {"color": "cold_white"}))["errors"]
    assert [leds.pixels[0] for leds in strips] == [Pixel(warm=24)] * 2


async def test_reload_ends_the_pattern(hass, add_strip):
    rig = await add_strip(chips=2)
    form = await start_to_detect(hass, rig.leds, rig)
    await rig.reload()
    await asyncio.sleep(1)
    await assert_steady(hass, rig.leds)

    form = await answer(hass, form, {"color": "red"})
    assert form["errors"] == {"base": "gone_out"}
    await rig.reload()
    form = await answer(hass, form, {"color": "red"})
    assert form["errors"] == {"base": "gone_out"}
    assert rig.leds.pixels == [Pixel(cold=24)] * 2
