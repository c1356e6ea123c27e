"""The flow that adds and edits a strip's further runs."""

import asyncio
import json
from pathlib import Path

import pytest

from custom_components import fw1906_strip
from demo.strip import DARK, Pixel
from homeassistant.config_entries import ConfigSubentryData
from tests.common import (
    BLUE,
    RED,
    reconfigure_to_strip,
    segment,
    suggested,
    typed_wiring,
)

from .common import (
    USUAL_WIRING,
    abort_text,
    answer,
    answer_truthfully,
    error_text,
    fields_of,
    manager_of,
    start_run,
    text_at,
)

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
    return await answer(rig.hass, result, *typed_wiring(leds.wiring))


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


@pytest.mark.parametrize("which", ["first", "further", "new"])
async def test_only_the_assistants_pattern_is_lit(hass, add_strip, add_leds, which):
    rig, far, new = await add_strip(chips=4), await add_leds(4), await add_leds(4)
    await add_run(rig, far)
    await rig.on(rgb_color=RED)
    form, leds, flow = {
        "first": (await reconfigure_to_strip(rig), rig.leds, "config"),
        "further": (await edit_run(rig), far, RUN),
        "new": (await run_to_strip(rig, new), new, RUN),
    }[which]
    strip = {"name": "A *star", "chip_count": 4}
    form = await answer(hass, form, strip, {"wiring": "detect"})
    form = await answer_truthfully(hass, form, lambda: leds.data, 4, leds.wiring)
    for run in rig.leds, far:
        # FW1906 chips come up white, so black has to be sent again too.
        run.frames.clear()
    await asyncio.sleep(2)
    for run in rig.leds, far, new:
        assert run.lit == ([4] if run is leds else [])
    assert rig.leds.frames
    assert far.frames
    assert r"**A \*star**" in await text_at(
        hass, f"{flow}.step.detect_count.description", form
    )

    manager_of(hass, form).async_abort(form["flow_id"])
    await asyncio.sleep(1)
    assert rig.leds.pixels + far.pixels == [Pixel(*RED)] * 8
    assert new.lit == []


async def test_forgotten_attempt_cannot_light_a_run_that_was_added(
    hass, add_strip, add_leds
):
    rig, far = await add_strip(), await add_leds(4)
    strip = {"name": "Far", "chip_count": 4}
    old = await answer(hass, await run_to_strip(rig, far), strip, {"wiring": "detect"})
    await add_run(rig, far)
    await rig.on(rgb_color=RED)
    since = len(far.frames)
    assert (await answer(hass, old, {"color": "red"}))["reason"] == "already_configured"
    await asyncio.sleep(310)
    assert (far.changes(since), far.pixels) == ([], [Pixel(*RED)] * 4)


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
    result = await answer(hass, form, strip, {"wiring": "rgbrgb"})
    assert result["errors"] == {"wiring": "leds_differ"}


@pytest.mark.parametrize("start_at", [reconfigure_to_strip, edit_run])
@pytest.mark.parametrize(
    ("chip", "wiring", "white"),
    [
        ("fw1906", "GRBWXX", "00 00 00 FF 00 00"),
        ("sk6812", "GRBW", "00 00 00 FF"),
    ],
)
async def test_wrong_kind_of_led_is_corrected_on_every_run(
    hass, add_strip, add_leds, start_at, chip, wiring, white
):
    rig, far = await add_strip(chips=2), await add_leds(2)
    await add_run(rig, far)
    rig.leds.wiring = far.wiring = wiring
    strip = {"name": "Desk", "chip": chip, "chip_count": 2}
    form = await answer(hass, await start_at(rig), strip)
    assert "rewire" not in fields_of(form)
    form = await answer(hass, form, {"wiring": "other"}, {"wiring": wiring})
    assert (form["errors"], fields_of(form)[1]) == ({"wiring": "leds_differ"}, "rewire")

    form = await answer(hass, form, suggested(form) | {"rewire": True})
    assert suggested(form) == {"chip": chip, "wiring": wiring}
    for typed, error in ("CWXGRB", "leds_differ"), ("RGB", "wiring_length"):
        wrong = await answer(hass, form, {"chip": "fw1906", "wiring": typed})
        assert wrong["errors"] == {"wiring": error}
    assert rig.entry.data["wiring"] == "CWXGRB"

    result = await answer(hass, form, suggested(form))
    assert result["reason"] == "reconfigure_successful"
    await rig.on(white=255)
    assert [run.chip(2) for run in (rig.leds, far)] == [white] * 2


async def test_corrected_run_must_fit_its_place(hass, add_strip, add_leds):
    rig, far = await add_strip(chips=3, chip="ws2812b", wiring="GRB"), await add_leds()
    for start in 0, 3:
        strip = {"name": f"At {start}", "chip_count": 3, "start": start}
        await answer(hass, await run_to_strip(rig, far), strip, {"wiring": "grb"})
    strip = {"name": "Desk", "chip": "sk6812", "chip_count": 3}
    form = await answer(
        hass, await reconfigure_to_strip(rig), strip, {"wiring": "grbw"}
    )
    form = await answer(hass, form, {"wiring": "grbw", "rewire": True})
    form = await answer(hass, form, suggested(form))
    assert "reach into Desk: At 3" in await error_text(hass, form)


async def test_run_or_strip_that_was_deleted_meanwhile(hass, add_strip, add_leds):
    rig = await add_strip()
    await add_run(rig, await add_leds())
    edit, first = await edit_run(rig), await reconfigure_to_strip(rig)
    new = await run_to_strip(rig, await add_leds())
    strip = {"name": "Desk", "chip_count": 20}

    hass.config_entries.async_remove_subentry(rig.entry, *rig.entry.subentries)
    assert "deleted" in await abort_text(hass, await answer(hass, edit, strip, {}), RUN)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert "deleted" in await abort_text(
        hass, await answer(hass, new, strip, USUAL_WIRING), RUN
    )
    assert "deleted" in await abort_text(hass, await answer(hass, first, strip, {}))


@pytest.mark.parametrize(
    ("strip", "chips", "errors"),
    [
        ({}, 4077, {"chip_count": "too_many_chips"}),
        ({"max_current_ma": 100}, 14, {"base": "limit_too_low"}),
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
    late = await answer(hass, late, {"name": "Late", "chip_count": 1}, USUAL_WIRING)
    assert late["reason"] == "too_many_runs"


async def test_segment_that_is_cut_already_blocks_no_run(add_strip, add_leds):
    rig = await add_strip(chips=4, segments=[segment("Across", 3, 8)])
    for _ in range(2):
        assert (await add_run(rig, await add_leds(2)))["type"] == "create_entry"
    assert rig.state("light.across") == "off"


def test_texts_keep_up_with_those_of_the_config_flow():
    path = Path(fw1906_strip.__file__).with_name("translations") / "en.json"
    texts = json.loads(path.read_text())
    config, run = texts["config"], texts["config_subentries"]["run"]
    only_config = dict(config["error"].items() - run["error"].items())
    assert only_config.keys() == {"limit_missing", "limit_too_low", "number_outside"}
    differ = {
        step for step, text in config["step"].items() if run["step"].get(step) != text
    }
    assert differ == {
        "user",
        "reconfigure",
        "discovered",
        "strip",
        "wiring",
        "wled",
        "wled_outputs",
    }
