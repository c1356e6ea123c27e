"""Whatever happens to a file, undamaged mixes restore and its bytes stay on disk."""

import asyncio
import errno
from itertools import count
import json
import os
from pathlib import Path
import random

import pytest

from homeassistant.helpers import issue_registry as ir
from tests.common import DOMAIN, RED, repair_issues

ODD_VALUES = [None, 7, -1.5, True, "", "x", "AAAA", "[[1,", [], {"a": 1}]


class Case:
    """A stopped strip's sound files, and the frame that each of their mixes gives."""

    def __init__(self, rig, disk, names):
        self.rig, self.disk, self.names = rig, disk, names
        self.files = disk.files()
        self.frames = {}

    async def restored(self):
        frames = {}
        for name in self.names:
            await self.rig.on(effect=name, rgb_color=(1, 2, 3), brightness=255)
            frames[name] = self.rig.leds.data
        return frames

    async def check(self, path, content, intact):
        """Start from a damaged file, use the strip, and restart it."""
        rig = self.rig
        self.disk.put_back(self.files | {path: content})
        await rig.start()
        await rig.on(rgb_color=RED)
        await asyncio.sleep(4)
        issue = repair_issues(rig.hass).get("unreadable_file")
        assert content in self.disk.files().values()
        if issue:
            assert Path(issue["path"]).read_bytes() == content
        else:
            # Version 1 has no checksums.
            assert b'"pixels"' in content
            assert intact == self.names
        ir.async_delete_issue(rig.hass, DOMAIN, f"unreadable_{path.name}")

        await rig.restart()
        assert not repair_issues(rig.hass)
        frames = await self.restored()
        assert [name for name in intact if frames[name] != self.frames[name]] == []
        await rig.stop()


@pytest.fixture(params=["state 1", "state 3 and mixes 2", "state 4 and named mixes"])
async def case(request, disk, add_strip):
    rig = await add_strip(chips=4, gamma=1, warm_kelvin=2200, cold_kelvin=6000)
    await rig.stop()
    own = f"{DOMAIN}.{rig.entry.entry_id}"
    if request.param == "state 1":
        files = {own: "1/state"}
        names = ["Mix 1bc2e3a3d5", "Mix 2a1044ebed", "Mix 8c3e791816"]
    else:
        files = {own: "3/state", f"{own}.mixes": "3/mixes"}
        names = ["Mix 00ae51323a", "Mix b5c13e04fa", "Mix d50cb56a9c"]
    disk.put_fixtures(files)
    if "named" in request.param:
        await rig.start()
        await rig.call("paint", colors="transparent", layer="clear")
        await rig.stop()
        disk.put_back({p: x for p, x in disk.files().items() if "before" not in p.name})
    case = Case(rig, disk, names)
    await rig.start()
    case.frames = await case.restored()
    assert len(set(case.frames.values())) == len(names)
    assert bytes([0, 0, 0, 2, 1, 3]) * 4 not in case.frames.values()
    await rig.stop()
    return case


def holders(tree):
    """Yield each dictionary of a file's data with each of its keys."""
    for key, value in tree.items():
        yield tree, key
        if isinstance(value, dict):
            yield from holders(value)


@pytest.mark.slow
async def test_one_bad_value(case):
    rng = random.Random(1)
    for path, content in case.files.items():
        for number, _ in enumerate(holders(json.loads(content)["data"])):
            stored = json.loads(content)
            holder, key = list(holders(stored["data"]))[number]
            value = holder[key]
            cut = rng.randrange(2, len(value) - 4) if isinstance(value, str) else 0
            for odd in [
                rng.choice(ODD_VALUES),
                *([value[:cut] + "!" + value[cut + 1 :]] if cut else []),
            ]:
                holder[key] = odd
                intact = (
                    [] if key == "mixes" else [n for n in case.names if n not in key]
                )
                await case.check(path, json.dumps(stored).encode(), intact)


@pytest.mark.slow
async def test_file_cut_or_torn_anywhere(case):
    rng = random.Random(2)
    for path, content in case.files.items():
        lines = {
            name: line.rstrip(b",")
            for name in case.names
            for line in content.splitlines()
            if f'{name}"'.encode() in line
        }
        for cut in [0, *rng.sample(range(len(content) - 1), 12)]:
            for damaged in (
                content[:cut],
                content[:cut] + bytes(40) + content[cut + 40 :],
            ):
                intact = [
                    name for name in case.names if lines.get(name, b"") in damaged
                ]
                await case.check(path, damaged, intact)


@pytest.mark.slow
@pytest.mark.parametrize("later", [{"version": 9}, {"version": 9, "minor_version": 9}])
async def test_file_from_a_later_release(case, later):
    for path, content in case.files.items():
        await case.check(
            path, json.dumps(json.loads(content) | later).encode(), case.names
        )


@pytest.mark.parametrize("error", [errno.ENOSPC, errno.EROFS])
@pytest.mark.parametrize("damaged", [False, True])
@pytest.mark.parametrize("then", ["crash", "recover"])
@pytest.mark.slow
async def test_writes_fail_from_each_point_on(case, monkeypatch, error, damaged, then):
    rig, disk, rename = case.rig, case.disk, os.rename
    files = case.files
    if damaged:
        files = {path: content + b"}" for path, content in files.items()}
    writes_left = failures = 0

    def failing_rename(source, target):
        nonlocal writes_left, failures
        if DOMAIN in Path(target).name:
            if writes_left == 0:
                failures += 1
                raise OSError(error, os.strerror(error))
            writes_left -= 1
        rename(source, target)

    monkeypatch.setattr(os, "rename", failing_rename)
    for point in count():
        disk.put_back(files)
        writes_left, failures = point, 0
        await rig.start()
        await rig.on(rgb_color=RED, brightness=point + 1)
        await asyncio.sleep(10)
        if not failures:
            break
        writes_left = -1
        if then == "recover":
            await asyncio.sleep(60)
        left_behind = disk.files()
        await rig.stop()
        disk.put_back(left_behind)
        await rig.start()
        if then == "recover":
            assert rig.attributes()["brightness"] == point + 1
        assert await case.restored() == case.frames
        await rig.stop()
        if damaged:
            assert set(files.values()) <= set(disk.files().values())
    assert point > 0
