"""Which mixes are saved, and when files are written."""

import asyncio
import errno
import os
from pathlib import Path

import pytest

from demo.strip import DARK, Pixel
from homeassistant.config_entries import ConfigEntryDisabler
from tests.common import BLUE, DOMAIN, GREEN, RED, segment, warnings

RED_AND_BLUE = [Pixel(*RED)] * 2 + [Pixel(*BLUE)] * 2


@pytest.fixture
async def painted(disk, add_strip):
    rig = await add_strip(chips=4, segments=[segment("Left", 2, 3)])
    await rig.call("paint", colors=["red", "blue"], mode="blocks")
    rig.mix = rig.attributes()["effect"]
    return rig


async def crash(rig, disk):
    files = disk.files()
    await rig.stop()
    disk.put_back(files)
    await rig.start()


async def resize(rig, chips):
    rig.leds.size = 6 * chips
    rig.leds.data = bytes(rig.leds.size)
    data = {**rig.entry.data, "chip_count": chips}
    rig.hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.settle()


async def test_scene_is_on_disk_at_once(painted, disk):
    await disk.save_scene("evening", painted.light)
    await crash(painted, disk)
    await painted.restore("evening")
    assert painted.leds.pixels == RED_AND_BLUE


async def test_mix_outlives_its_missing_scene(painted, disk):
    await disk.save_scene("evening", painted.light)
    await disk.store("scene", [])
    for _ in range(2):
        await painted.restart()
        await painted.paint_many(30)
    await painted.on(effect=painted.mix)
    assert painted.leds.pixels == RED_AND_BLUE


@pytest.mark.parametrize("domain", ["script", "automation"])
async def test_mix_named_in_a_script_that_has_not_run(painted, disk, domain):
    steps = [
        {
            "action": "light.turn_on",
            "data": {"entity_id": painted.light, "effect": painted.mix},
        }
    ]
    trigger = {"trigger": "event", "event_type": "never"}
    configs = {
        "script": {"evening": {"sequence": steps}},
        "automation": [{"triggers": [trigger], "actions": steps}],
    }
    await disk.store(domain, configs[domain])
    await painted.paint_many(3)
    await crash(painted, disk)
    await painted.on(effect=painted.mix)
    assert painted.leds.pixels == RED_AND_BLUE


async def test_restoring_by_name_saves_but_a_snapshot_does_not(painted, disk):
    await painted.on(rgb_color=GREEN)
    await painted.on(effect=painted.mix)
    await painted.call("paint", colors=["green", "blue"])
    passing = painted.attributes()["effect"]
    await painted.snapshot([painted.light])
    await painted.on(rgb_color=GREEN)
    await painted.restore()
    on_disk = b"".join(disk.files().values()).decode()
    assert painted.mix in on_disk
    assert passing not in on_disk


async def test_latest_few_mixes_outlive_a_stop(painted, disk):
    await painted.paint_many(2)
    await painted.restart()
    await painted.on(effect=painted.mix)
    assert painted.leds.pixels == RED_AND_BLUE


async def test_longest_unused_go_but_never_one_that_a_scene_names(
    disk, add_strip, monkeypatch
):
    monkeypatch.setattr(f"custom_components.{DOMAIN}.strip.state.mixes.SAVED_MIXES", 4)
    rig, names = await add_strip(chips=2), []
    for green in range(6):
        await rig.call("paint", colors=[[255, green, 0], "blue"])
        names.append(rig.attributes()["effect"])
        if green == 0:
            await disk.save_scene("first", rig.light)
        else:
            await rig.on(effect=names[-1])
            await rig.on(effect=names[1])
    on_disk = b"".join(disk.files().values()).decode()
    assert [n for n, name in enumerate(names) if f'"{name}"' in on_disk] == [0, 1, 4, 5]


@pytest.mark.parametrize("while_stopped", [False, True])
@pytest.mark.parametrize(
    ("chips", "expected"), [(3, RED_AND_BLUE[:3]), (5, [*RED_AND_BLUE, Pixel(*BLUE)])]
)
async def test_mix_goes_on_fitting_a_corrected_length(
    painted, disk, caplog, while_stopped, chips, expected
):
    await disk.save_scene("evening", painted.light)
    if while_stopped:
        await painted.stop()
    await resize(painted, chips)
    if while_stopped:
        await painted.start()
    await painted.on(rgb_color=GREEN)
    await painted.restart()
    await painted.restore("evening")
    assert painted.leds.pixels == expected
    assert warnings(caplog) == []


@pytest.mark.parametrize("chips", [3, 6])
async def test_effect_in_a_mix_follows_the_length(disk, add_strip, chips):
    rig = await add_strip(chips=4)
    await rig.call("start_effect", effect="color_loop", speed=3)
    mix = rig.attributes()["effect"]
    await rig.on(rgb_color=GREEN)
    await resize(rig, chips)
    await rig.on(effect=mix)
    first = rig.leds.pixels
    await asyncio.sleep(2)
    assert rig.leds.pixels == [rig.leds.pixels[0]] * chips != first


async def test_mix_of_a_segment_that_grew(painted, disk):
    await disk.save_scene("evening", "light.left")
    await painted.off()
    (left,) = painted.entry.subentries.values()
    painted.hass.config_entries.async_update_subentry(
        painted.entry, left, data=segment("Left", left.data["first"], 4)["data"]
    )
    await painted.settle()
    await painted.restore("evening")
    assert painted.leds.pixels == [DARK, *RED_AND_BLUE[1:]]


async def test_scene_that_cannot_be_restored_is_named(painted, disk, caplog):
    light = {"state": "on", "effect": "Mix 0123456789", "rgb_color": list(GREEN)}
    await disk.store(
        "scene", [{"name": "Film night", "entities": {"light.desk": light}}]
    )
    await painted.restore("film_night")
    assert painted.leds.pixels == [Pixel(*GREEN)] * 4
    (warning,) = warnings(caplog)
    assert warning.startswith("The scene Film night cannot be restored on light.desk")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("light.turn_on", {"rgb_color": RED, "transition": 0.5}),
        ("light.turn_on", {"effect": "rainbow"}),
        ("light.turn_off", {}),
        ("paint", {"colors": ["red", "2700K"]}),
        ("gauge", {"value": 30, "layer": "tank"}),
        ("gauge", {"value": 30, "layer": "tank", "expires": 60}),
    ],
)
async def test_repeated_call_writes_nothing(
    painted, disk, move_wall_clock, action, fields
):
    def inodes():
        return {(path.stat().st_ino, path.stat().st_mtime_ns) for path in disk.files()}

    await painted.call(action, **fields)
    await asyncio.sleep(3)
    await painted.settle()
    before = inodes()
    for _ in range(10):
        await painted.call(action, **fields)
        await asyncio.sleep(1)
    assert inodes() == before


async def test_change_is_on_disk_within_three_seconds(painted, disk):
    await asyncio.sleep(3 - 0.15)
    await crash(painted, disk)
    assert painted.leds.pixels == RED_AND_BLUE


async def test_script_saves_a_mix_that_a_snapshot_names_too(painted, disk):
    await painted.snapshot([painted.light])
    await painted.on(rgb_color=GREEN)
    step = {
        "action": "light.turn_on",
        "data": {"entity_id": painted.light, "effect": "{{ mix }}"},
    }
    await disk.store("script", {"recall": {"sequence": [step]}})
    await disk.hass.services.async_call(
        "script", "recall", {"mix": painted.mix}, blocking=True
    )
    await painted.paint_many(10)
    await crash(painted, disk)
    await painted.on(effect=painted.mix)
    assert painted.leds.pixels == RED_AND_BLUE


async def test_scene_that_loads_before_its_mix_is_reported(painted, disk):
    await asyncio.sleep(4)
    files = disk.files()
    await painted.stop()
    disk.put_back(files)
    light = {"state": "on", "effect": painted.mix}
    await disk.store("scene", [{"name": "Evening", "entities": {painted.light: light}}])
    await painted.start()
    await painted.on(rgb_color=GREEN)
    await asyncio.sleep(4)
    await crash(painted, disk)
    await painted.restore("evening")
    assert painted.leds.pixels == RED_AND_BLUE


async def test_scenes_outlive_removing_and_adding_a_strip(
    hass, painted, disk, add_strip
):
    await disk.save_scene("evening", painted.light)
    await hass.config_entries.async_remove(painted.entry.entry_id)
    again = await add_strip(chips=4)
    await again.restore("evening")
    assert again.leds.pixels == RED_AND_BLUE
    await disk.store("scene", [])
    await hass.config_entries.async_remove(again.entry.entry_id)
    assert disk.files() == {}


async def test_one_failed_read_loses_nothing(painted, disk, monkeypatch):
    await disk.save_scene("evening", painted.light)
    await painted.on(rgb_color=GREEN)
    await painted.stop()
    read, errors = Path.read_bytes, [OSError(errno.EIO, "I/O error")]

    def flaky(path):
        if path.suffix == ".mixes" and errors:
            raise errors.pop()
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", flaky)
    await painted.start()
    await painted.restore("evening")
    assert (painted.leds.pixels, errors) == (RED_AND_BLUE, [])


async def test_failed_write_outlives_disabling(hass, painted, disk, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left")

    entry_id = painted.entry.entry_id
    with monkeypatch.context() as patch:
        patch.setattr(os, "rename", full)
        await disk.save_scene("evening", painted.light)
        await painted.on(rgb_color=GREEN)
        await hass.config_entries.async_set_disabled_by(
            entry_id, ConfigEntryDisabler.USER
        )
    await hass.config_entries.async_set_disabled_by(entry_id, None)
    await asyncio.sleep(4)
    await crash(painted, disk)
    await painted.restore("evening")
    assert painted.leds.pixels == RED_AND_BLUE


async def test_mix_of_a_removed_strip_works_on_one_that_was_there(
    hass, disk, add_strip
):
    old, new = [await add_strip(name=name, chips=2) for name in ("Desk", "New")]
    await old.call("paint", colors=["red", "blue"])
    mix = old.attributes()["effect"]
    await disk.save_scene("evening", old.light)
    await hass.config_entries.async_remove(old.entry.entry_id)
    await new.on(effect=mix, rgb_color=RED)
    assert new.leds.pixels == [Pixel(*RED), Pixel(*BLUE)]
