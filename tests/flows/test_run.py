"""The flow that adds and edits a strip's further runs."""

import json
from pathlib import Path

import pytest

from custom_components import fw1906_strip
from demo.strip import DARK, Pixel
from homeassistant.config_entries import ConfigSubentryData
from tests.common import BLUE, RED, reconfigure_to_strip, segment, suggested

from .common import answer, answer_truthfully, error_text, fields_of, start_run

RUN = "config_subentries.run"


async def run_to_strip(rig, leds):
    return await answer(
        rig.hass,
        await start_run(rig),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": leds.port, "send_only": True},
    )


async def add_run(rig, leds, **fields):
    strip = {"name": "Far", "chip_count": leds.chip_count, **fields}
    result = await answer(rig.hass, await run_to_strip(rig, leds), strip)
    if result["errors"]:
        return result
    return await answer(rig.hass, result, {"wiring": leds.wiring})


async def edit_run(rig):
    (run,) = (s for s in rig.entry.subentries.values() if s.subentry_type == "run")
    menu = await start_run(rig, run.subentry_id)
    return await answer(rig.hass, menu, {"next_step_id": "strip"})


async def test_run_continues_the_strip(hass, add_strip, add_leds):
    rig, far = await add_strip(chips=2, lights="pixels"), await add_leds(4, "GRBWC")
    before = set(hass.states.async_entity_ids())
    await add_run(rig, far, chip="ws2805", skip="1", reverse=True)

    await rig.on("light.desk_pixel_3", rgb_color=RED)
    await rig.on("light.desk_pixel_5", rgb_color=BLUE)
    assert far.pixels == [DARK, Pixel(*BLUE), DARK, Pixel(*RED)]
    assert rig.leds.lit == []
    assert set(hass.states.async_entity_ids()) > before


async def test_forms_leave_out_what_belongs_to_the_strip(hass, add_strip, add_leds):
    rig = await add_strip(chip="ws2812b", wiring="GRB")
    form = await run_to_strip(rig, await add_leds())
    assert fields_of(form) == ["name", "chip", "start", "chip_count", "reverse", "skip"]
    assert suggested(form) == {"name": "Run 2", "chip": "ws2812b"}
    form = await answer(hass, form, suggested(form))
    assert (fields_of(form), suggested(form)) == (["wiring"], {"wiring": "detect"})


async def test_assistant_finds_a_run_and_gives_the_strip_back(
    hass, add_strip, add_leds
):
    rig, far = await add_strip(chips=2), await add_leds(34, "WXGRBC")
    await rig.on(rgb_color=RED)
    form = await run_to_strip(rig, far)
    form = await answer(hass, form, {"name": "Far"}, {"wiring": "detect"})
    form = await answer_truthfully(hass, form, lambda: far.data, 34, far.wiring)
    await answer(hass, form, {})
    await rig.on(rgb_color=BLUE)
    assert rig.leds.pixels + far.pixels == [Pixel(*BLUE)] * 36


async def test_edit_and_move(hass, add_strip, add_leds):
    rig, far, new = await add_strip(chips=2), await add_leds(4), await add_leds(3)
    await add_run(rig, far, reverse=True)
    await rig.on(rgb_color=RED)

    form = await edit_run(rig)
    strip = {"name": "Far", "chip": "fw1906", "chip_count": 4, "reverse": True}
    assert suggested(form) == strip
    result = await answer(hass, form, {"name": "Near", "chip_count": 3}, {})
    assert (result["reason"], far.lit) == ("reconfigure_successful", [1, 2, 3])
    (run,) = rig.entry.subentries.values()
    assert (run.title, run.data["reverse"]) == ("Near", True)

    await answer(
        hass,
        await start_run(rig, run.subentry_id),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": new.port, "send_only": True},
        {"name": "Near", "chip_count": 3},
        {},
    )
    await rig.settle()
    assert (far.lit, new.lit) == ([], [1, 2, 3])


async def test_runs_have_the_same_kinds_of_led(hass, add_strip, add_leds):
    rig = await add_strip()
    result = await add_run(rig, await add_leds(4, "GRBW"), chip="sk6812")
    assert result["errors"] == {"wiring": "leds_differ"}
    assert "CWXGRB" in await error_text(hass, result, RUN)

    await add_run(rig, await add_leds(4))
    strip = {"name": "Desk", "chip_count": 20}
    form = await reconfigure_to_strip(rig)
    result = await answer(hass, form, strip, {"wiring": "RGBRGB"})
    assert result["errors"] == {"wiring": "leds_differ"}


@pytest.mark.parametrize(
    ("strip", "chips", "errors"),
    [
        ({}, 4077, {"chip_count": "too_many_chips"}),
        ({"max_current_ma": 100}, 14, {"chip_count": "limit_outgrown"}),
        ({"lights": "halves"}, 1005, {"base": "too_many_lights"}),
    ],
)
async def test_limits_count_every_run(hass, add_strip, add_leds, strip, chips, errors):
    rig = await add_strip(**strip)
    result = await add_run(rig, await add_leds(chips))
    assert (result["errors"], rig.entry.subentries) == (errors, {})
    assert await error_text(hass, result, RUN)


async def test_sixteen_runs(hass, add_strip, add_leds):
    far = await add_leds()
    data = {"transport": "generic", "host": "127.0.0.1", "port": far.port}
    data |= {"chip": "fw1906", "chip_count": 1, "wiring": "CWXGRB", "reverse": False}
    runs = [
        ConfigSubentryData(
            subentry_type="run", title="R", unique_id=None, data=data | {"start": 2 * n}
        )
        for n in range(14)
    ]
    rig = await add_strip(segments=[*runs, segment("Left", 1, 2)])
    late = await run_to_strip(rig, await add_leds())
    assert (await add_run(rig, await add_leds()))["type"] == "create_entry"

    assert (await start_run(rig))["reason"] == "too_many_runs"
    late = await answer(hass, late, {"name": "Late", "chip_count": 1}, {})
    assert late["reason"] == "too_many_runs"


@pytest.mark.parametrize("change", [{"chip_count": 3}, {"chip_count": 4, "skip": "2"}])
async def test_no_edit_cuts_a_segment(hass, add_strip, add_leds, change):
    rig = await add_strip(chips=4, segments=[segment("Across", 3, 8)])
    await add_run(rig, await add_leds(4))
    for form in await edit_run(rig), await reconfigure_to_strip(rig):
        result = await answer(hass, form, {"name": "Desk", **change})
        assert result["errors"] == {"chip_count": "segment_cut"}
    assert rig.attributes("light.across")["pixel_count"] == 6


async def test_segment_that_is_cut_already_blocks_no_run(add_strip, add_leds):
    rig = await add_strip(chips=4, segments=[segment("Across", 3, 8)])
    for _ in range(2):
        assert (await add_run(rig, await add_leds(2)))["type"] == "create_entry"
    assert rig.state("light.across") == "off"


def test_texts_keep_up_with_those_of_the_config_flow():
    path = Path(fw1906_strip.__file__).with_name("translations") / "en.json"
    texts = json.loads(path.read_text())
    config, run = texts["config"], texts["config_subentries"]["run"]
    assert config["error"].items() - run["error"].items() == {
        ("limit_too_low", config["error"]["limit_too_low"])
    }
    differ = {
        step for step, text in config["step"].items() if run["step"].get(step) != text
    }
    assert differ == {
        "user",
        "reconfigure",
        "discovered",
        "strip",
        "findings",
        "wiring",
    }
