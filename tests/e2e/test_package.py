"""What users install sets up a strip and lights it, away from the checkout."""

import asyncio
import json
from pathlib import Path
import shutil
import subprocess
import zipfile

import pytest

from demo.hass import Hass, hass_python
from demo.strip import SimulatedStrip

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

ROOT = Path(__file__).parents[2]
INTEGRATION = Path("custom_components", "fw1906_strip")
CHIPS = 4
EVENT = [{"trigger": "event", "event_type": "pressed"}]
BLUEPRINTS = {
    "hold_to_dim": {"up": EVENT, "down": EVENT, "release": EVENT},
    "notice": {"show_when": EVENT},
    "sensor_gauge": {"sensor": "sensor.tank", "without_value": "keep"},
    "stair_wipe": {
        "first_sensor": "binary_sensor.hall",
        "last_sensor": "binary_sensor.landing",
    },
    # No day, so that the time at which the test runs cannot matter.
    "sunrise_alarm": {"weekdays": []},
}


async def run(*command):
    await asyncio.to_thread(subprocess.run, command, check=True)


async def assert_lights_a_strip(instance):
    client = instance.client
    async with SimulatedStrip(CHIPS) as strip:
        await client.add_strip("Desk", port=strip.port, chip_count=CHIPS)
        await client.wait_for_state("light.desk", "off")
        await client.call(
            "light.turn_on", entity_id="light.desk", color_name="red", brightness=255
        )
        await strip.wait_for_bytes(bytes.fromhex("00 00 00 00 FF 00") * CHIPS)

    # Missing translations would not have stopped the light.
    texts = await client.ws(
        "frontend/get_translations",
        language="en",
        category="services",
        integration=["fw1906_strip"],
    )
    assert "component.fw1906_strip.services.paint.name" in texts["resources"]


def automation(name):
    inputs = {"light": "light.desk", **BLUEPRINTS[name]}
    use = {"path": f"fw1906_strip/{name}.yaml", "input": inputs}
    return {"id": name, "alias": name, "use_blueprint": use}


async def test_the_release_zip_over_the_first_releases_blueprints(tmp_path):
    await run(ROOT / "scripts/package", tmp_path / "release.zip")
    instance = Hass(tmp_path / "config", python=hass_python(), integration=None)
    folder = instance.config / "blueprints/automation/fw1906_strip"
    shutil.copytree(ROOT / "tests/fixtures/blueprints-1", folder)
    old = {path.stem for path in folder.iterdir()}
    (instance.config / "automations.yaml").write_text(
        json.dumps([automation(name) for name in old])
    )
    mine = (folder / "sunrise_alarm.yaml").read_text() + "# Mine\n"
    (folder / "sunrise_alarm.yaml").write_text(mine)
    with zipfile.ZipFile(tmp_path / "release.zip") as archive:
        archive.extractall(instance.config)

    async with instance:
        await assert_lights_a_strip(instance)
        for name in BLUEPRINTS.keys() - old:
            path = f"/api/config/automation/config/{name}"
            await instance.client.rest("POST", path, automation(name))
        for name in BLUEPRINTS:
            await instance.client.wait_for_state(f"automation.{name}", "on")

    assert (folder / "sunrise_alarm.yaml").read_text() == mine
    # That release kept no record of its copies, so they count as the user's.
    theirs = ROOT / "tests/fixtures/blueprints-1/stair_wipe.yaml"
    assert (folder / theirs.name).read_text() == theirs.read_text()
    assert not instance.complaints()


async def test_a_git_clone(tmp_path):
    clone = tmp_path / "clone"
    await run("git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), clone)

    async with Hass(
        tmp_path / "config", python=hass_python(), integration=clone / INTEGRATION
    ) as instance:
        await assert_lights_a_strip(instance)
        listed = await instance.client.ws("blueprint/list", domain="automation")

    loaded = {path for path, blueprint in listed.items() if "metadata" in blueprint}
    assert loaded >= {f"fw1906_strip/{name}.yaml" for name in BLUEPRINTS}
    assert "homeassistant/motion_light.yaml" in loaded
    assert not instance.complaints()
