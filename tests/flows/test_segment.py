"""Segments: their lights and their form."""

import pytest

from demo.strip import DARK, Pixel
from homeassistant.data_entry_flow import FlowResultType
from tests.common import BLUE, GREEN, RED, segment, submit, suggested

from .common import abort_text, answer, error_text, fields_of

HALVES = [segment("Left", 1, 10), segment("Right", 11, 20)]


async def add_segment(rig, **fields):
    manager = rig.hass.config_entries.subentries
    result = await manager.async_init(
        (rig.entry.entry_id, "segment"), context={"source": "user"}
    )
    if result["type"] is FlowResultType.FORM:
        result = await submit(manager, result, {"name": "Shelf", **fields})
    await rig.settle()
    return result


async def test_segment_lights_only_its_chips(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left")
    assert rig.leds.lit == list(range(1, 11))
    assert (rig.state(), rig.state("light.right")) == ("on", "off")


async def test_strip_sets_its_segments_in_one_frame(add_strip):
    rig = await add_strip(segments=HALVES)
    await rig.on("light.left", rgb_color=RED)
    await rig.on("light.right", rgb_color=BLUE)
    since = len(rig.leds.frames)
    await rig.on(rgb_color=GREEN)
    assert len(rig.leds.changes(since)) == 1
    assert rig.leds.pixels == [Pixel(*GREEN)] * 20
    for light in "light.left", "light.right":
        assert rig.attributes(light)["rgb_color"] == GREEN


async def test_overlapping_segments_of_one_kind_of_led(add_strip):
    segments = [segment("Glow", 1, 2, "color"), segment("Work", 2, 3, "white")]
    rig = await add_strip(chips=3, segments=segments)
    await rig.on("light.glow", rgb_color=BLUE)
    await rig.on("light.work", color_temp_kelvin=6500)
    assert rig.leds.pixels == [
        Pixel(blue=255),
        Pixel(blue=255, cold=255),
        Pixel(cold=255),
    ]
    await rig.off("light.work")
    assert rig.leds.pixels == [Pixel(blue=255), Pixel(blue=255), DARK]
    assert rig.attributes("light.work")["supported_color_modes"] == ["color_temp"]


async def test_add_edit_and_remove_never_blink(
    hass, add_strip, entity_registry, device_registry
):
    rig = await add_strip(lights="pixels")
    await rig.on(rgb_color=RED)
    since, before = len(rig.leds.frames), set(hass.states.async_entity_ids())

    result = await add_segment(rig, first=3, last=5)
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert set(hass.states.async_entity_ids()) == before | {"light.shelf"}
    assert rig.attributes("light.shelf")["rgb_color"] == RED
    device = device_registry.async_get(
        entity_registry.async_get("light.shelf").device_id
    )
    assert device.via_device_id == entity_registry.async_get("light.desk").device_id

    (segment_id,) = rig.entry.subentries
    result = await rig.entry.start_subentry_reconfigure_flow(hass, segment_id)
    fields = {"name": " Top  shelf ", "first": 1, "last": 8}
    result = await submit(hass.config_entries.subentries, result, fields)
    await rig.settle()
    assert result["reason"] == "reconfigure_successful"
    assert rig.attributes("light.shelf")["friendly_name"] == "Top shelf"
    assert rig.attributes("light.shelf")["pixel_count"] == 8

    hass.config_entries.async_remove_subentry(rig.entry, segment_id)
    await rig.settle()
    assert set(hass.states.async_entity_ids()) == before
    assert rig.leds.changes(since) == []


@pytest.mark.parametrize(
    ("fields", "errors"),
    [
        ({"first": 1, "last": 21}, {"last": "whole_number"}),
        ({"first": 0, "last": 5}, {"first": "whole_number"}),
        ({"first": 1.5, "last": 5}, {"first": "whole_number"}),
        ({"first": "nan", "last": 5}, {"first": "whole_number"}),
        ({"first": 6, "last": 2, "more": "2"}, {"more": "segment_repeats"}),
        ({"more": "7, " * 1366}, {"more": "text_too_long"}),
        ({"name": "x" * 256}, {"name": "text_too_long"}),
        ({"name": "\u2060"}, {"name": "name_empty"}),
        ({"first": 1, "last": 5, "more": "8, 6-4"}, {"more": "segment_repeats"}),
        ({"first": 1, "last": 5, "name": "  "}, {"name": "name_empty"}),
    ],
)
async def test_form_errors_name_the_length(add_strip, fields, errors):
    rig = await add_strip(chips=10, wiring="RGBRGB")
    result = await add_segment(rig, **fields)
    assert result["errors"] == errors
    assert result["description_placeholders"]["count"] == "20"
    assert await error_text(rig.hass, result, "config_subentries.segment")
    assert not rig.entry.subentries


async def test_segment_across_the_seam_of_a_ring(hass, add_strip):
    rig = await add_strip(chips=12)
    await add_segment(rig, first=11, last=12, more=" 2 - 1,")
    await rig.call(
        "paint", "light.shelf", colors=[RED, GREEN, BLUE, RED], mode="repeat"
    )
    assert rig.leds.lit == [1, 2, 11, 12]
    assert rig.leds.pixels[:2] == [Pixel(*RED), Pixel(*BLUE)]

    (segment_id,) = rig.entry.subentries
    form = await rig.entry.start_subentry_reconfigure_flow(hass, segment_id)
    assert suggested(form)["more"] == "2-1"
    await answer(hass, form, {"name": "Shelf", "first": 11, "last": 12, "more": None})
    assert rig.attributes("light.shelf")["pixel_count"] == 2


@pytest.mark.parametrize("more", ["21", "0-2", "7 or 8", "8, 8"])
async def test_bad_further_pixels(hass, add_strip, more):
    result = await add_segment(await add_strip(), first=1, last=5, more=more)
    assert list(result["errors"]) == ["more"]
    assert await error_text(hass, result, "config_subentries.segment")


async def test_segment_can_run_backwards(add_strip):
    rig = await add_strip(chips=4)
    await add_segment(rig, first=3, last=1)
    await rig.call("paint", "light.shelf", colors=[RED, GREEN, BLUE], mode="repeat")
    assert rig.leds.pixels == [Pixel(*BLUE), Pixel(*GREEN), Pixel(*RED), DARK]


async def test_segment_limit(add_strip):
    rig = await add_strip(segments=[segment(f"S{n}", 1, 2) for n in range(256)])
    result = await add_segment(rig, first=1, last=2)
    assert result["reason"] == "too_many_segments"


async def test_segment_that_does_not_fit_is_kept_and_reported(add_strip, caplog):
    rig = await add_strip(chips=5, segments=[segment("Far", 4, 9)])
    assert rig.hass.states.get("light.far") is None
    assert len(rig.entry.subentries) == 1
    assert "Desk lacks the LEDs of its segment Far" in caplog.text


async def test_segment_that_was_deleted_meanwhile(hass, add_strip):
    rig = await add_strip(segments=HALVES[:1])
    (segment_id,) = rig.entry.subentries
    form = await rig.entry.start_subentry_reconfigure_flow(hass, segment_id)
    hass.config_entries.async_remove_subentry(rig.entry, segment_id)
    result = await answer(hass, form, suggested(form))
    assert "deleted" in await abort_text(hass, result, "config_subentries.segment")


@pytest.mark.parametrize(("wiring", "asked"), [("GRB", False), ("RGBWXX", True)])
async def test_leds_are_asked_for_where_there_are_two_kinds(
    hass, add_strip, wiring, asked
):
    rig = await add_strip(wiring=wiring)
    await add_segment(rig, first="1", last=" 2 ")
    assert rig.attributes("light.shelf")["pixel_count"] == 2
    form = await rig.entry.start_subentry_reconfigure_flow(hass, *rig.entry.subentries)
    assert ("leds" in fields_of(form)) == asked
