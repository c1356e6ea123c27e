"""The blueprints arrive with the integration, and a user's changes to them stay."""

import json
from pathlib import Path
import shutil

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fw1906_strip.runtime import blueprints
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump

from ..common import DOMAIN

pytestmark = pytest.mark.blueprints

FIXTURES = Path(__file__).parents[1] / "fixtures"
KEY = "fw1906_strip.blueprints"
GAUGE = "sensor_gauge.yaml"
NAMES = {
    "hold_to_dim.yaml",
    "notice.yaml",
    "sensor_gauge.yaml",
    "stair_wipe.yaml",
    "sunrise_alarm.yaml",
}


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def folder(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    return tmp_path / "blueprints" / "automation" / DOMAIN


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    """Return the integration's own blueprints, for a test to make a new release."""
    source = shutil.copytree(blueprints.SOURCE, tmp_path / "shipped")
    monkeypatch.setattr(blueprints, "SOURCE", source)
    return source


@pytest.fixture
def restart(hass, folder):
    return lambda: blueprints.async_install_blueprints(hass)


def edit(path, comment):
    path.write_text(f"{path.read_text()}# {comment}\n")
    return path.read_text()


async def test_they_arrive_with_the_first_strip(folder, shipped, add_strip):
    await add_strip()
    assert texts(folder) == texts(shipped)
    assert texts(folder).keys() == NAMES


async def test_an_update_replaces_only_what_is_unchanged(folder, shipped, restart):
    await restart()
    mine = edit(folder / GAUGE, "Mine")
    (folder / "notice.yaml").unlink()

    for release in "Second", "Third":
        for path in shipped.iterdir():
            edit(path, release)
        (shipped / f"{release}.yaml").write_text("# New\n")
        await restart()

        expected = texts(shipped) | {GAUGE: mine}
        del expected["notice.yaml"]
        assert texts(folder) == expected


async def test_a_restart_writes_nothing(folder, restart, hass_storage):
    await restart()
    files, record = {path.stat().st_ino for path in folder.iterdir()}, hass_storage[KEY]
    await restart()
    assert {path.stat().st_ino for path in folder.iterdir()} == files
    assert hass_storage[KEY] is record


async def test_a_file_that_we_did_not_write_is_left_alone(folder, shipped, restart):
    folder.mkdir(parents=True)
    (folder / GAUGE).write_text("# Mine\n")
    await restart()
    assert texts(folder) == texts(shipped) | {GAUGE: "# Mine\n"}

    (folder / GAUGE).unlink()
    await restart()
    assert GAUGE not in texts(folder)


async def test_other_line_ends_are_no_edit(folder, shipped, restart):
    await restart()
    (folder / GAUGE).write_text((folder / GAUGE).read_text(), newline="\r\n")
    edit(shipped / GAUGE, "Second")
    await restart()
    assert texts(folder) == texts(shipped)


async def test_what_release_1_1_installed(folder, shipped, restart, hass_storage):
    shutil.copytree(FIXTURES / "blueprints-1.1", folder)
    hass_storage[KEY] = json.loads((FIXTURES / "2/blueprints.json").read_text())
    assert hass_storage[KEY]["version"] == 1
    mine = edit(folder / GAUGE, "Mine")
    (folder / "notice.yaml").unlink()

    await restart()

    expected = texts(shipped) | {GAUGE: mine}
    del expected["notice.yaml"]
    assert texts(folder) == expected


async def test_the_first_format_of_the_record(folder, shipped, restart, hass_storage):
    folder.mkdir(parents=True)
    (folder / GAUGE).write_text("abc")
    # The SHA-256 of "abc", from FIPS 180.
    abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    hass_storage[KEY] = {"version": 1, "data": {GAUGE: abc, "notice.yaml": abc}}
    await restart()
    assert texts(folder)[GAUGE] == texts(shipped)[GAUGE]
    assert texts(folder).keys() == NAMES - {"notice.yaml"}


@pytest.mark.parametrize("data", [None, [1], "text", {GAUGE: []}])
async def test_a_damaged_record_costs_no_edit(folder, restart, hass_storage, data):
    await restart()
    mine = edit(folder / GAUGE, "Mine")
    hass_storage[KEY]["data"] = data
    await restart()
    assert texts(folder)[GAUGE] == mine


async def test_a_later_record_is_left_alone(folder, add_strip, hass_storage, caplog):
    hass_storage[KEY] = {"version": 2, "data": {"later": True}}
    rig = await add_strip()
    assert rig.state() == "off"
    assert hass_storage[KEY] == {"version": 2, "data": {"later": True}}
    assert not folder.exists()
    assert "Blueprints are not updated" in caplog.text


async def test_a_failed_write_is_tried_again(folder, add_strip, restart, caplog):
    folder.parent.mkdir(parents=True)
    folder.write_text("A file is in the way")
    rig = await add_strip()
    assert rig.state() == "off"
    assert f"Cannot install the blueprint {GAUGE}" in caplog.text

    folder.unlink()
    await restart()
    assert texts(folder).keys() == NAMES


@pytest.mark.parametrize("released", [True, False], ids=["outdated", "missing"])
async def test_automations_that_loaded_first_catch_up(
    hass, folder, add_strip, hass_storage, released
):
    if released:
        shutil.copytree(FIXTURES / "blueprints-1.1", folder)
        hass_storage[KEY] = json.loads((FIXTURES / "2/blueprints.json").read_text())
    use = {
        "path": f"{DOMAIN}/{GAUGE}",
        "input": {"light": "light.desk", "sensor": "sensor.tank", "color": "red"},
    }
    config = {"automation": [{"alias": "Tank", "use_blueprint": use}]}
    Path(hass.config.path("configuration.yaml")).write_text(dump(config))
    hass.states.async_set("sensor.tank", "25")
    hass.set_state(CoreState.not_running)
    assert await async_setup_component(hass, "automation", config)
    rig = await add_strip()
    await hass.async_start()
    calls = async_capture_events(hass, "call_service")
    await rig.settle()
    assert rig.leds.lit == [1, 2, 3, 4, 5]

    # Only today's blueprint leaves a notice on the light when its sensor goes away.
    await rig.call("paint", colors="blue", first=20, expires=60)
    hass.states.async_set("sensor.tank", "unavailable")
    await rig.settle()
    assert rig.leds.lit == [20]
    assert "turn_off" not in [call.data["service"] for call in calls]
