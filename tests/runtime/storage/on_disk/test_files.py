"""Which files there are, and when they are written."""

import asyncio
import errno
import os
from pathlib import Path

import pytest

from demo.strip import DARK, Pixel
from homeassistant.config_entries import ConfigEntryDisabler
from tests.common import BLUE, DOMAIN, RED, repair_issues, segment

RED_AND_BLUE = [Pixel(*RED)] * 2 + [Pixel(*BLUE)] * 2
NAMED = f"{DOMAIN}.named_mixes"
OLD = {
    "state 1": ({"": "1/state"}, "Mix 2a1044ebed", Pixel(green=56)),
    "mixes 2": ({"": "3/state", ".mixes": "3/mixes"}, "Mix 8c782ffe2e", Pixel(*RED)),
}
"""Files by the end of their names, one of their mixes, and its only lit pixel."""


@pytest.fixture
async def painted(disk, add_strip):
    rig = await add_strip(chips=4, segments=[segment("Left", 2, 3)])
    await rig.call("paint", colors=["red", "blue"], mode="blocks")
    return rig


class Upgrade:
    """A strip that has not yet started with the files of an earlier release."""

    def __init__(self, rig, disk, files, mix, pixel):
        self.rig, self._mix, self._pixel = rig, mix, pixel
        own = f"{DOMAIN}.{rig.entry.entry_id}"
        disk.put_fixtures({own + ending: name for ending, name in files.items()})

    async def assert_mix_works_on(self, rig):
        await rig.on(rgb_color=BLUE, effect="off")
        await rig.on(effect=self._mix)
        assert rig.leds.pixels == [self._pixel, DARK, DARK, DARK]


@pytest.fixture(params=OLD)
async def upgrade(request, disk, add_strip):
    rig = await add_strip(chips=4)
    await rig.stop()
    return Upgrade(rig, disk, *OLD[request.param])


async def crash(rig, disk):
    files = disk.files()
    await rig.stop()
    disk.put_back(files)
    await rig.start()


def disk_is_full(*_):
    raise OSError(errno.ENOSPC, "No space left")


async def test_a_new_home_has_one_file_for_each_strip(hass, painted, disk):
    await painted.on(effect=painted.attributes()["effect"])
    await painted.restart()
    assert [path.name for path in disk.files()] == [
        f"{DOMAIN}.{painted.entry.entry_id}"
    ]
    await hass.config_entries.async_remove(painted.entry.entry_id)
    assert disk.files() == {}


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


async def test_failed_write_outlives_disabling(hass, painted, disk, monkeypatch):
    entry_id = painted.entry.entry_id
    with monkeypatch.context() as patch:
        patch.setattr(os, "rename", disk_is_full)
        await hass.config_entries.async_set_disabled_by(
            entry_id, ConfigEntryDisabler.USER
        )
    await hass.config_entries.async_set_disabled_by(entry_id, None)
    await asyncio.sleep(4)
    await crash(painted, disk)
    assert painted.leds.pixels == RED_AND_BLUE


async def test_mixes_move_once_and_the_old_files_are_kept(upgrade, disk):
    rig, old = upgrade.rig, disk.files()
    await rig.start()
    await rig.restart()
    copies = {
        path.with_suffix(""): content
        for path, content in disk.files().items()
        if path.suffix.startswith(".before-version-")
    }
    assert copies == old
    assert not [path for path in disk.files() if path.suffix == ".mixes"]

    named = disk.folder / ".storage" / NAMED
    written = named.stat().st_ino, named.stat().st_mtime_ns
    await rig.call("paint", colors=["red", "blue"])
    await rig.restart()
    await upgrade.assert_mix_works_on(rig)
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert (named.stat().st_ino, named.stat().st_mtime_ns) == written
    assert [*disk.files()] == [named]


@pytest.mark.parametrize("old_strip", ["stopped", "deleted"])
async def test_mixes_of_a_strip_that_never_starts_again_work(
    hass, upgrade, add_strip, old_strip
):
    if old_strip == "deleted":
        await hass.config_entries.async_remove(upgrade.rig.entry.entry_id)
    new = await add_strip(name="New", chips=4)
    await new.restart()
    await upgrade.assert_mix_works_on(new)


async def test_deleting_a_strip_keeps_mixes_that_could_not_move(
    hass, upgrade, disk, monkeypatch
):
    old = disk.files()
    with monkeypatch.context() as patch:
        patch.setattr(os, "rename", disk_is_full)
        await hass.config_entries.async_remove(upgrade.rig.entry.entry_id)
    holder = max(old, key=lambda path: len(path.name))
    assert disk.files()[holder] == old[holder]


@pytest.mark.parametrize("starts_before", [0, 1])
async def test_one_failed_read_of_each_file_loses_nothing(
    hass, upgrade, disk, monkeypatch, starts_before
):
    rig = upgrade.rig
    for _ in range(starts_before):
        await rig.start()
        await rig.stop()
    read = Path.read_bytes
    failing = {path for path in disk.files() if "before" not in path.name}

    def flaky(path):
        if path in failing:
            failing.remove(path)
            raise OSError(errno.EIO, "I/O error")
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", flaky)
    await rig.start()
    assert rig.state() == "on"
    await upgrade.assert_mix_works_on(rig)
    assert (failing, repair_issues(hass)) == (set(), {})
