"""An entry of version 1.2, and its blueprints, open as release 1.2.0 left them."""

import json
from pathlib import Path
import shutil

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from demo.strip import Pixel
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from tests.common import BLUE, DOMAIN, GREEN, RED, Rig, repair_issues
from tests.source import INTEGRATION, ROOT

RELEASED = ROOT / "tests/fixtures/entry-1.2"
FIELDS = "entry_id", "title", "unique_id", "version", "minor_version", "options"


def stored(name):
    return json.loads((RELEASED / f"{name}.json").read_text())


@pytest.fixture
def add_released(hass, add_leds):
    """Return a function that adds the entry, and returns it and its second run."""

    async def add(**changes):
        near, far = await add_leds(36), await add_leds(4, "GRBCWX")
        old = stored("config_entry") | changes
        old["subentries"][0]["data"]["port"] = far.port
        entry = MockConfigEntry(
            domain=DOMAIN,
            data=old["data"] | {"port": near.port},
            subentries_data=old["subentries"],
            **{field: old[field] for field in FIELDS},
        )
        entry.add_to_hass(hass)
        return Rig(hass, entry, near), far

    return add


@pytest.mark.parametrize("minor_version", [1, 2])
async def test_the_strip_stays_as_it_was(hass, add_released, minor_version):
    rig, _ = await add_released(minor_version=minor_version)
    for load in rig.start, rig.restart:
        await load()
        assert rig.entry.minor_version == 3
        kept = {"default_transition": 0, "max_current_ma": 2000}
        assert rig.entry.options == kept | {"pure_white": "rgb"}
        await rig.on("light.corner", rgb_color=(255, 255, 255))
        assert rig.leds.pixels[1] == Pixel(255, 255, 255)
        halves = [e for e in hass.states.async_entity_ids("light") if "_pixel_" in e]
        assert len(halves) == 2 * 39


async def test_a_choice_of_the_white_leds_stays_too(add_released):
    rig, _ = await add_released(options={"pure_white": "white_leds"})
    await rig.start()
    await rig.on("light.corner", rgb_color=(255, 255, 255), transition=0)
    assert rig.leds.pixels[1].red == 0 < rig.leds.pixels[1].warm


async def test_its_segment_stays_on_its_leds_from_then_on(hass, add_released):
    rig, far = await add_released()
    await rig.start()
    hass.config_entries.async_update_entry(
        rig.entry, data=rig.entry.data | {"skip": ""}
    )
    await rig.settle()
    await rig.call("paint", "light.corner", colors=[RED, GREEN, BLUE], mode="repeat")
    # Pixels 34 to 37, 2 and 1, behind a skipped chip and over to a reversed run.
    near = rig.leds.pixels
    shown = [near[34], near[35], far.pixels[3], far.pixels[2], near[2], near[1]]
    assert shown == [Pixel(*RED), Pixel(*GREEN), Pixel(*BLUE)] * 2


async def test_the_repair_about_moved_segments_goes(hass, add_released):
    rig, _ = await add_released()
    ir.async_create_issue(
        hass,
        DOMAIN,
        f"segments_moved_{rig.entry.entry_id}",
        is_fixable=True,
        is_persistent=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key="segments_moved",
    )
    await rig.start()
    assert repair_issues(hass) == {}


async def test_an_entry_of_a_later_release_is_left_alone(hass, add_released):
    rig, _ = await add_released(version=2)
    assert not await hass.config_entries.async_setup(rig.entry.entry_id)
    assert rig.entry.state is ConfigEntryState.MIGRATION_ERROR
    assert rig.entry.options == stored("config_entry")["options"]


@pytest.mark.blueprints
async def test_its_blueprints_are_updated_unless_edited(
    hass, hass_storage, add_released
):
    folder = Path(hass.config.path("blueprints/automation", DOMAIN))
    shutil.copytree(RELEASED / "blueprints", folder)
    hass_storage[f"{DOMAIN}.blueprints"] = stored("blueprints")
    (folder / "notice.yaml").write_text("# Mine\n")
    rig, _ = await add_released()
    await rig.start()

    def texts(folder):
        return {path.name: path.read_text() for path in folder.iterdir()}

    shipped = texts(INTEGRATION / "blueprints")
    assert texts(folder) == shipped | {"notice.yaml": "# Mine\n"}
