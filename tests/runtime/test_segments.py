"""Segments stay on their LEDs, and keep their direction, when the runs change."""

import pytest

from demo.strip import DARK, Pixel
from homeassistant.setup import async_setup_component
from tests.common import (
    BLUE,
    GREEN,
    RED,
    reconfigure_to_strip,
    repair_issues,
    segment,
    suggested,
)
from tests.flows.common import USUAL_WIRING, answer, start_run

R, G, B = Pixel(*RED), Pixel(*GREEN), Pixel(*BLUE)
SEAM = [DARK, DARK, R, G, B, R, DARK, DARK]
"""The segment Seam, painted red, green and blue, on the first two wires."""


class Cove:
    """A strip of three runs of four chips, on wires that have room for more."""

    def __init__(self, rig, wires):
        self.rig, self.hass, self.wires = rig, rig.hass, wires

    def subentry_id(self, title):
        subentries = self.rig.entry.subentries.values()
        return next(one.subentry_id for one in subentries if one.title == title)

    async def edit(self, run, **changes):
        if run == "First":
            form = await reconfigure_to_strip(self.rig)
        else:
            menu = await start_run(self.rig, self.subentry_id(run))
            form = await answer(self.hass, menu, {"next_step_id": "strip"})
        result = await answer(self.hass, form, changes, {})
        assert result["reason"] == "reconfigure_successful"

    async def delete(self, run):
        entries = self.hass.config_entries
        entries.async_remove_subentry(self.rig.entry, self.subentry_id(run))
        await self.rig.settle()
        await self.rig.settle()

    async def form(self, title):
        entry = self.rig.entry
        return await entry.start_subentry_reconfigure_flow(
            self.hass, self.subentry_id(title)
        )

    async def numbers(self, title):
        shown = suggested(await self.form(title))
        return shown["first"], shown["last"], shown.get("more")

    async def painted(self, light):
        """Return the first four chips of each wire, with only one segment lit."""
        await self.rig.off()
        await self.rig.call("paint", light, colors=[RED, GREEN, BLUE], mode="repeat")
        return [pixel for wire in self.wires for pixel in wire.pixels[:4]]


@pytest.fixture
async def cove(hass, add_strip, add_leds):
    segments = [segment("Seam", 3, 6), segment("End", 10, 12, reverse=True)]
    rig = await add_strip(chips=4, segments=segments)
    wires = [rig.leds, await add_leds(4), await add_leds(4)]
    for name, wire in zip(("Second", "Third"), wires[1:], strict=True):
        bridge = {"host": "127.0.0.1", "port": wire.port, "send_only": True}
        menu, strip = await start_run(rig), {"name": name, "chip_count": 4}
        await answer(
            hass, menu, {"next_step_id": "bridge"}, bridge, strip, USUAL_WIRING
        )
    return Cove(rig, wires)


@pytest.mark.parametrize(
    ("run", "changes", "seam", "end"),
    [
        ("First", {"chip_count": 6}, (3, 4, "7-8"), (12, 14, None)),
        ("First", {"skip": "1"}, (2, 5, None), (9, 11, None)),
        ("Second", {"chip_count": 3}, (3, 6, None), (9, 11, None)),
        ("Second", {"reverse": True}, (3, 4, "8-7"), (10, 12, None)),
        ("Third", {"reverse": True}, (3, 6, None), (11, 9, None)),
        ("Third", {"chip_count": 6, "reverse": True}, (3, 6, None), (13, 11, None)),
    ],
)
async def test_a_changed_run(hass, cove, run, changes, seam, end):
    await cove.edit(run, **changes)
    assert (await cove.numbers("Seam"), await cove.numbers("End")) == (seam, end)
    assert await cove.painted("light.seam") == [*SEAM, *[DARK] * 4]
    assert await cove.painted("light.end") == [*[DARK] * 9, B, G, R]
    assert repair_issues(hass) == {}


async def test_a_reversed_strip_and_a_segments_scene(cove):
    assert await async_setup_component(cove.hass, "scene", {})
    before = await cove.painted("light.seam")
    await cove.rig.snapshot(["light.seam"])
    await cove.rig.set_options(reverse=True)
    assert await cove.numbers("Seam") == (2, 1, "5-6")

    await cove.rig.off()
    await cove.rig.restore()
    assert [pixel for wire in cove.wires for pixel in wire.pixels] == before


async def test_a_deleted_run(hass, cove):
    await cove.delete("Second")
    assert await cove.painted("light.seam") == [DARK, DARK, R, G, *[DARK] * 8]
    assert await cove.painted("light.end") == [*[DARK] * 9, B, G, R]
    assert repair_issues(hass) == {}


async def test_a_segment_without_leds_is_unavailable_until_it_gets_some(hass, cove):
    await cove.edit("First", chip_count=20)
    await cove.delete("Third")
    await cove.rig.restart()
    assert cove.rig.state("light.end") == "unavailable"
    assert repair_issues(hass)["segment_lost"]["segment"] == "End"

    await answer(hass, await cove.form("End"), {"first": 1, "last": 2})
    assert await cove.painted("light.end") == [G, R, *[DARK] * 10]
    assert repair_issues(hass) == {}


async def test_undoing_a_mistake_brings_back_what_it_cut_off(hass, cove):
    await cove.edit("Third", chip_count=1)
    await cove.edit("First", skip="3")
    assert cove.rig.state("light.end") == "unavailable"
    assert cove.rig.attributes("light.seam")["pixel_count"] == 3

    await cove.edit("Third", chip_count=4)
    await cove.edit("First", skip=None)
    assert await cove.painted("light.seam") == [*SEAM, *[DARK] * 4]
    assert await cove.painted("light.end") == [*[DARK] * 9, B, G, R]


async def test_changes_while_the_strip_is_not_running(hass, cove):
    await cove.rig.stop()
    await cove.delete("Second")
    assert await cove.numbers("End") == (6, 8, None)
    await answer(hass, await cove.form("Seam"), {"first": 4, "last": 5})
    data = cove.rig.entry.data | {"skip": "1"}
    hass.config_entries.async_update_entry(cove.rig.entry, data=data)
    await cove.rig.start()
    assert await cove.painted("light.seam") == [
        *[DARK] * 3,
        R,
        *[DARK] * 4,
        G,
        *[DARK] * 3,
    ]
    assert await cove.painted("light.end") == [*[DARK] * 9, B, G, R]


async def test_a_wiring_without_a_segments_leds_keeps_it_for_later(hass, add_strip):
    rig = await add_strip(chips=4, segments=[segment("Work", 2, 3, "white")])
    await answer(hass, await reconfigure_to_strip(rig), {}, {"wiring": "rgbrgb"})
    assert repair_issues(hass)["segment_lost"]["segment"] == "Work"
    await answer(hass, await reconfigure_to_strip(rig), {}, USUAL_WIRING)
    await rig.on("light.work")
    assert rig.leds.lit == [2, 3]
