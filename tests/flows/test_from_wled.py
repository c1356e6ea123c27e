"""What an owner who comes from WLED keeps, and is told."""

import json

import pytest

from demo.strip import Pixel, decode
from homeassistant.exceptions import ServiceValidationError
from tests.bridges import enter_bridge
from tests.common import BLUE, DOMAIN, RED, Rig, reconfigure_to_strip, suggested
from tests.simulators.wled import VERSIONS, Output, Settings

from .common import USUAL_WIRING, answer, fields_of, start_run, text_at


def name_segments(wled, *segments):
    """Answer as serializeSegment does, which gives `n` only if there is a name."""
    listed = [
        {"id": number, "start": start, "stop": stop, "rev": False, **more}
        for number, (start, stop, more) in enumerate(segments)
    ]
    body = json.dumps(wled.state() | {"seg": listed}).encode()
    wled.web.replies["/json/state"] = (200, body)


async def last_form(hass, wled, wiring="cwxgrb", fix=None, **strip):
    """Set a strip up, with a fix on WLED for the findings, as far as the last form."""
    form = await enter_bridge(hass, wled.address, wled.port)
    form = await answer(hass, form, {"name": "Desk", **strip})
    if form["step_id"] == "findings":
        if fix:
            wled.settings = Settings(ins=fix)
        form = await answer(hass, form, {})
    return await answer(hass, form, {"wiring": wiring})


def segments_of(result):
    return {
        one.title: (one.data["first"], one.data["last"], one.data.get("more"))
        for one in result["result"].subentries.values()
    }


async def test_named_segments_become_lights_on_the_same_leds(hass, wled):
    wled.settings.ins = [Output(len=10, type=28)]
    name_segments(
        wled,
        (0, 10, {}),
        (0, 4, {"n": "Left *"}),
        (7, 10, {"n": "Right", "rev": True}),
        (40, 50, {"n": "Gone"}),
    )
    form = await last_form(hass, wled, fix=[Output(len=20)])
    path = "config.step.wled.data_description.import_segments"
    assert await text_at(hass, path, form) == r"Each gets a light: Left \*, Right."
    result = await answer(hass, form, {})
    assert segments_of(result) == {"Left *": (1, 4, None), "Right": (8, 10, None)}

    del wled.web.replies["/json/state"]
    rig = Rig(hass, result["result"], wled)
    await rig.call(
        "paint", "light.right", colors=[RED, BLUE, BLUE], mode="repeat", transition=0
    )
    assert decode(wled.leds, "CWXGRB")[6:] == [
        Pixel(),
        *[Pixel(*BLUE)] * 2,
        Pixel(*RED),
    ]


@pytest.mark.parametrize(
    ("outputs", "strip", "wiring", "leds", "pixels"),
    [
        ([Output()], {}, "cwxgrb", (4, 8), (3, 4, None)),
        ([Output()], {}, "rgbrgb", (4, 8), (5, 8, None)),
        ([Output()], {"skip": "1, 4"}, "cwxgrb", (4, 10), (2, 3, None)),
        ([Output()], {"chip_count": 3}, "cwxgrb", (4, 20), (3, 3, None)),
        ([Output(rev=True)], {}, "cwxgrb", (0, 6), (10, 8, None)),
        ([Output(skip=2)], {}, "cwxgrb", (0, 4), (1, 2, None)),
        (
            [Output(skip=2)],
            {"chip_count": 11, "skip": "1"},
            "cwxgrb",
            (0, 4),
            (1, 2, None),
        ),
        ([Output(), Output(start=20)], {"output": 2}, "cwxgrb", (16, 26), (1, 3, None)),
        (
            [Output(), Output(start=20)],
            {"output": 1},
            "cwxgrb",
            (16, 26),
            (9, 10, None),
        ),
        (
            [Output(), Output(start=20, rev=True)],
            {"output": None, "chip_count": 20},
            "cwxgrb",
            (16, 26),
            (9, 10, "20-18"),
        ),
        ([Output(type=30)], {"chip": "sk6812"}, "grbw", (4, 8), (5, 8, None)),
    ],
)
async def test_wleds_leds_are_counted_as_pixels(
    hass, wled, outputs, strip, wiring, leds, pixels
):
    wled.settings.ins = outputs
    name_segments(wled, (*leds, {"n": "Part"}))
    form = await last_form(hass, wled, wiring, **strip)
    assert segments_of(await answer(hass, form, {})) == {"Part": pixels}


async def test_segments_can_be_declined(hass, wled):
    name_segments(wled, (0, 4, {"n": "Left"}))
    form = await last_form(hass, wled)
    assert segments_of(await answer(hass, form, {"import_segments": False})) == {}


@pytest.mark.parametrize(
    "odd",
    [
        {"n": " "},
        {"n": "\u3164"},
        {"n": 7},
        {"n": "A", "stop": -1},
        {"n": "A", "startY": 0},
    ],
)
async def test_odd_segments_are_not_offered(hass, wled, odd):
    name_segments(wled, (0, 4, odd))
    form = await last_form(hass, wled)
    assert (form["step_id"], fields_of(form)) == ("wled", [])


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("settings", "limit"),
    [
        (Settings(), None),
        (Settings(maxpwr=5000), 5000),
        (Settings(maxpwr=5000, ins=[Output(ledma=0)]), None),
        (Settings(maxpwr=4000, ins=[Output(len=30), Output(start=30, len=10)]), 3000),
    ],
)
async def test_wleds_limit_is_suggested(hass, wled, version, settings, limit):
    wled.version, wled.settings = version, settings
    form = await enter_bridge(hass, wled.address, wled.port)
    assert suggested(form).get("max_current_ma") == limit


async def test_an_outputs_own_limit_is_suggested(hass, wled):
    wled.settings.ins = [Output(maxpwr=1500), Output(start=20, maxpwr=700)]
    form = await enter_bridge(hass, wled.address, wled.port)
    assert suggested(form)["max_current_ma"] == 1500


async def test_nothing_is_saved_before_the_owner_has_been_told(hass, wled):
    form = await last_form(hass, wled)
    text = await text_at(hass, f"config.step.{form['step_id']}.description", form)
    assert "presets and effects no longer show" in text
    assert "go dark" not in text
    assert (hass.config_entries.async_entries(DOMAIN), wled.writes) == ([], [])

    rig = Rig(hass, (await answer(hass, form, {}))["result"], wled)
    result = await answer(hass, await reconfigure_to_strip(rig), {}, {})
    assert result["reason"] == "reconfigure_successful"


async def test_outputs_that_go_dark_are_named(hass, wled):
    # The third is an analogue strip, and the fourth goes out to the network.
    types = 22, 22, 41, 80
    wled.settings.ins = [Output(start=20 * n, type=t) for n, t in enumerate(types)]
    form = await last_form(hass, wled)
    text = await text_at(hass, f"config.step.{form['step_id']}.description", form)
    assert "go dark: **2, 3, 4**" in text

    rig = Rig(hass, (await answer(hass, form, {}))["result"], wled)
    menu = await start_run(rig)
    form = await answer(hass, menu, {"next_step_id": "bridge"}, {}, {}, USUAL_WIRING)
    path = f"config_subentries.run.step.{form['step_id']}.description"
    assert "go dark: **3, 4**" in await text_at(hass, path, form)


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("Ocean", "blue"),
        ("Lava", "red"),
        ("Forest", "green"),
        ("Rainbow", "red"),
        ("Sunset", "red"),
        ("Fire", "red"),
    ],
)
async def test_wleds_palette_names(add_strip, name, first):
    rig = await add_strip()
    await rig.call("paint", colors=name)
    pixel = rig.leds.pixels[0]
    assert getattr(pixel, first) == max(pixel) > 0
    assert len(set(rig.leds.pixels)) > 10
    await rig.call("start_effect", effect="twinkle", colors=name)
    assert rig.attributes()["effect_palette"] == name.lower()


async def test_an_unknown_name_is_answered_with_the_palettes(add_strip):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError, match=r"Tiamat .* autumn, .* ocean, "):
        await rig.call("start_effect", effect="twinkle", colors="Tiamat")
