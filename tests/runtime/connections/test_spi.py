"""A running strip on an SPI bus: frames, failures and clean-up."""

import asyncio
import errno
import logging

import pytest

from homeassistant.config_entries import ConfigEntryState
from tests.common import DOMAIN, Rig, strip_entry

BLACK = bytes(6 * 20)
RED = bytes.fromhex("00 00 00 00 FF 00") * 20


@pytest.fixture
def new_rig(hass, spidev, virtual_time, integration):
    """Return a function that adds a strip on spidev0.0, without starting it."""

    def new(chips=20, **connection):
        device = str(spidev.folder / "spidev0.0")
        entry = strip_entry(
            {"transport": "spi", "device": device, **connection}, "spi0", chips=chips
        )
        entry.add_to_hass(hass)
        return Rig(hass, entry, None)

    return new


@pytest.fixture
async def rig(spidev, new_rig):
    """Return a strip that shows red."""
    spidev.add()
    rig = new_rig()
    await rig.start()
    await rig.on(color_name="red")
    return rig


def logged(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if DOMAIN in record.name and record.levelno >= logging.INFO
    ]


async def test_one_transfer_for_a_change_and_one_a_second(rig, spidev):
    assert spidev.frames == [BLACK, RED]
    await asyncio.sleep(5)
    assert spidev.frames == [BLACK, *[RED] * 6]


async def test_chosen_clock_is_used(spidev, new_rig):
    spidev.add()
    await new_rig(clock_hz=3_000_000).start()
    assert [transfer.clock_hz for transfer in spidev.transfers] == [3_000_000]


async def test_failing_writes_log_once_down_and_once_up(rig, spidev, caplog):
    caplog.clear()
    spidev.broken = errno.EIO
    await asyncio.sleep(60)
    assert rig.state() == "unavailable"
    [down] = logged(caplog)
    assert "Desk is unavailable" in down
    assert "Input/output error" in down

    spidev.transfers.clear()
    spidev.broken = None
    await asyncio.sleep(2)
    assert rig.state() == "on"
    assert set(spidev.frames) == {RED}
    assert logged(caplog) == [down, "Desk is available again"]


@pytest.mark.parametrize("error", [errno.EIO, errno.ETIMEDOUT])
async def test_one_failed_write_loses_nothing(rig, spidev, caplog, error):
    caplog.clear()
    spidev.errors.append(error)
    await rig.off()
    await asyncio.sleep(0.5)
    assert (rig.state(), spidev.frames[-1]) == ("off", BLACK)
    assert logged(caplog) == []


async def test_missing_device_at_start_is_retried(hass, spidev, new_rig):
    rig = new_rig()
    await hass.config_entries.async_setup(rig.entry.entry_id)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    assert rig.entry.error_reason_translation_key == "spi_not_enabled"

    spidev.add()
    await asyncio.sleep(30)
    assert (rig.state(), spidev.frames[-1]) == ("off", BLACK)


async def test_bufsiz_that_shrank_names_the_value_to_set(hass, spidev, new_rig):
    spidev.add()
    rig = new_rig(chips=300)
    await hass.config_entries.async_setup(rig.entry.entry_id)
    assert "spidev.bufsiz=7424" in rig.entry.reason
    assert (spidev.transfers, spidev.open_files()) == ([], [])


async def test_reload_and_unload_leave_the_leds_and_no_file(hass, rig, spidev):
    spidev.transfers.clear()
    await rig.reload()
    assert len(spidev.open_files()) == 1

    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert spidev.open_files() == []
    assert set(spidev.frames) == {RED}


async def test_removal_turns_the_leds_off(hass, rig, spidev):
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert spidev.frames[-1] == BLACK
    assert spidev.open_files() == []
