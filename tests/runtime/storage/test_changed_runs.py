"""The picture and its layers stay on their LEDs when the runs change."""

import asyncio

import pytest

from demo.strip import DARK, Pixel
from tests.common import BLUE, GREEN, RED, reconfigure_to_strip
from tests.flows.common import USUAL_WIRING, answer, start_run

R, G, B, WARM = Pixel(*RED), Pixel(*GREEN), Pixel(*BLUE), Pixel(warm=255)


@pytest.mark.parametrize(
    ("run", "changes"),
    [
        ("First", {"chip_count": 5}),
        ("Second", {"chip_count": 5}),
        ("Second", {"reverse": True}),
        ("Third", {"chip_count": 4, "reverse": True}),
        ("Second", None),
    ],
    ids=str,
)
async def test_picture_layer_and_fade_keep_their_leds(
    hass, add_strip, add_leds, run, changes
):
    rig = await add_strip(chips=3, gamma=1)
    wires = {"First": rig.leds, "Second": await add_leds(3), "Third": await add_leds(3)}
    for name in "Second", "Third":
        bridge = {"host": "127.0.0.1", "port": wires[name].port, "send_only": True}
        menu, strip = await start_run(rig), {"name": name, "chip_count": 3}
        await answer(
            hass, menu, {"next_step_id": "bridge"}, bridge, strip, USUAL_WIRING
        )
    picture = [RED, GREEN, BLUE, GREEN, BLUE, "black", BLUE, RED, GREEN]
    await rig.call("paint", colors=picture, brightness=255)
    await rig.call("paint", colors="2700K", first=6, last=7, layer="note")
    await rig.call("paint", colors="blue", first=9, last=9, transition=1000)

    ids = {one.title: one.subentry_id for one in rig.entry.subentries.values()}
    if changes is None:
        hass.config_entries.async_remove_subentry(rig.entry, ids[run])
        del wires[run]
    else:
        if run == "First":
            form = await reconfigure_to_strip(rig)
        else:
            menu = await start_run(rig, ids[run])
            form = await answer(hass, menu, {"next_step_id": "strip"})
        await answer(hass, form, changes, {})
    await asyncio.sleep(500)

    def assert_shows(**expected):
        for name, wire in wires.items():
            assert wire.pixels[:3] == [pytest.approx(p, abs=2) for p in expected[name]]

    halfway = Pixel(green=127, blue=128)
    assert_shows(First=[R, G, B], Second=[G, B, WARM], Third=[WARM, R, halfway])
    await rig.call("clear_layer")
    assert_shows(First=[R, G, B], Second=[G, B, DARK], Third=[B, R, halfway])
