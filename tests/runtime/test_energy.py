"""The energy total never falls."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import (
    mock_restore_cache_with_extra_data,
)

from homeassistant.core import State
from tests.common import DOMAIN

ENERGY = "sensor.desk_estimated_energy"


def last_restorable(hass, kwh):
    """Put a total in Home Assistant's own file of states, which it seldom writes."""
    data = {"native_value": kwh, "native_unit_of_measurement": "kWh"}
    mock_restore_cache_with_extra_data(hass, [(State(ENERGY, str(kwh)), data)])


@pytest.fixture
async def lit(add_strip):
    """Return a strip that draws 1 Wh a minute: 20 chips of 3 + 122 mA, at 24 V."""
    rig = await add_strip(channel_current_ma=122)
    await rig.on(rgb_color=(255, 0, 0))
    return rig


async def test_a_crash_loses_nothing_that_was_reported(hass, hass_storage, lit):
    await asyncio.sleep(5 * 60 + 1)
    assert lit.state(ENERGY) == "0.005"
    on_disk = dict(hass_storage)
    await lit.stop()
    hass_storage.clear()
    hass_storage.update(on_disk)
    last_restorable(hass, 0.001)

    await lit.start()
    assert lit.state(ENERGY) == "0.005"
    await asyncio.sleep(61)
    assert lit.state(ENERGY) == "0.006"


async def test_a_total_from_before_it_had_a_file_goes_on(hass, add_strip):
    last_restorable(hass, 12.5)
    assert (await add_strip()).state(ENERGY) == "12.5"


async def test_the_file_goes_with_the_strip(hass, hass_storage, lit):
    await asyncio.sleep(61)
    key = f"{DOMAIN}.energy.{lit.entry.entry_id}"
    assert hass_storage[key]["data"] == {"kwh": 0.001}
    await hass.config_entries.async_remove(lit.entry.entry_id)
    assert key not in hass_storage
