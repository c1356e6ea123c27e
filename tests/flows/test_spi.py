"""Setting up and reconfiguring a strip on an SPI bus."""

import errno
import os
from unittest.mock import patch

import pytest

from tests.common import DOMAIN, Rig, reconfigure_to_strip, submit, suggested
from tests.flows.common import USUAL_WIRING, answer, error_text, start_run

pytestmark = pytest.mark.usefixtures("virtual_time", "integration")

STRIP = {"name": "Desk", "chip": "fw1906", "chip_count": 20}
WIRING = {"wiring": "cwxgrb", "lights": "none"}


async def spi_flow(hass, *inputs):
    flow = hass.config_entries.flow
    menu = await flow.async_init(DOMAIN, context={"source": "user"})
    result = await submit(flow, menu, {"next_step_id": "spi"}, *inputs)
    await hass.async_block_till_done()
    return result


async def test_form_lists_the_devices_but_not_the_eeprom(hass, spidev):
    devices = [spidev.add(name) for name in ("spidev1.0", "spidev0.1", "spidev0.0")]
    spidev.add("spidev10.0")
    spidev.add("spidev.txt")
    result = await spi_flow(hass)

    assert not result["errors"]
    assert result["data_schema"].schema["device"].config["options"] == devices[::-1]
    assert suggested(result) == {"device": devices[-1]}


async def test_set_up_sends_nothing_until_it_is_done(hass, spidev):
    device = spidev.add()
    result = await spi_flow(hass, {"device": f" {device} "}, STRIP)
    assert (spidev.transfers, spidev.open_files()) == ([], [])

    result = await submit(hass.config_entries.flow, result, WIRING)
    await hass.async_block_till_done()
    assert result["result"].unique_id == "spi0"
    assert result["data"] == {
        "transport": "spi",
        "device": device,
        "chip": "fw1906",
        "chip_count": 20,
        "wiring": "CWXGRB",
        "lights": "none",
        "enable_lights": False,
    }
    assert hass.states.get("light.desk").state == "off"


async def test_spi_not_enabled(hass, spidev):
    spidev.add("spidev10.0")
    result = await spi_flow(hass)
    assert "dtparam=spi=on" in await error_text(hass, result)

    device = str(spidev.folder / "spidev0.0")
    result = await submit(hass.config_entries.flow, result, {"device": device})
    assert result["errors"] == {"base": "spi_not_enabled"}
    assert device in await error_text(hass, result)

    result = await submit(hass.config_entries.flow, result, {"device": spidev.add()})
    assert result["step_id"] == "strip"


@pytest.mark.parametrize(
    ("number", "key", "words"),
    [
        (errno.EACCES, "spi_no_permission", "spi group"),
        (errno.EPERM, "spi_no_permission", "container"),
        (errno.EBUSY, "spi_failed", os.strerror(errno.EBUSY)),
    ],
)
async def test_device_that_does_not_open(hass, spidev, number, key, words):
    device = spidev.add()
    form = await spi_flow(hass)
    # File modes would not stop root.
    with patch("os.open", side_effect=OSError(number, os.strerror(number))):
        result = await submit(hass.config_entries.flow, form, {"device": device})

    assert result["errors"] == {"base": key}
    text = await error_text(hass, result)
    assert device in text
    assert words in text


async def test_file_that_is_no_spi_device(hass, spidev):
    notes = spidev.folder / "notes"
    notes.write_text("keep")
    result = await spi_flow(hass, {"device": str(notes)})

    assert "notes is not an SPI device" in await error_text(hass, result)
    assert suggested(result) == {"device": str(notes)}
    assert notes.read_text() == "keep"


async def test_typed_eeprom(hass, spidev):
    result = await spi_flow(hass, {"device": spidev.add("spidev10.0")})
    assert "spidev10.0 is the boot EEPROM" in await error_text(hass, result)


@pytest.mark.parametrize("clock_hz", [0, 2800, 2_800_000.5, 28_000_000])
async def test_clock_that_cannot_work(hass, spidev, clock_hz):
    result = await spi_flow(hass, {"device": spidev.add(), "clock_hz": clock_hz})
    assert list(result["errors"]) == ["clock_hz"]
    assert "1600000" in await error_text(hass, result)


async def test_long_strip_is_told_the_bufsiz_that_then_works(hass, spidev):
    long = STRIP | {"chip_count": 300}
    result = await spi_flow(hass, {"device": spidev.add()}, long)
    text = await error_text(hass, result)
    assert "at most 162" in text
    # 300 chips of 24 bytes and two resets of 100, rounded up to 128.
    assert "spidev.bufsiz=7424 " in text

    spidev.set_bufsiz(7424)
    result = await submit(hass.config_entries.flow, result, long, WIRING)
    assert result["type"] == "create_entry"


async def test_strip_too_long_for_any_bufsiz(hass, spidev):
    device = {"device": spidev.add()}
    result = await spi_flow(hass, device, STRIP | {"chip_count": 2723})
    assert result["errors"] == {"base": "spi_too_long"}
    assert "at most 2722" in await error_text(hass, result)


async def test_bus_takes_one_strip_under_any_name(hass, spidev):
    first = spidev.add()
    link = spidev.folder / "strip"
    link.symlink_to(first)
    await spi_flow(hass, {"device": first}, STRIP, WIRING)

    for device in (first, spidev.add("spidev0.1"), str(link)):
        result = await spi_flow(hass, {"device": device})
        assert result["reason"] == "already_configured"

    result = await spi_flow(hass, {"device": spidev.add("spidev1.0")}, STRIP, WIRING)
    assert result["type"] == "create_entry"


async def test_reconfigure_moves_to_another_bus_and_clears_the_clock(hass, spidev):
    old = {"device": spidev.add(), "clock_hz": 3_000_000}
    entry = (await spi_flow(hass, old, STRIP, WIRING))["result"]
    flow = hass.config_entries.flow
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    menu = await flow.async_init(DOMAIN, context=context)
    form = await submit(flow, menu, {"next_step_id": "spi"})
    assert suggested(form) == old

    new = spidev.add("spidev3.0")
    result = await submit(flow, form, {"device": new, "clock_hz": None}, STRIP, WIRING)
    await hass.async_block_till_done()
    assert result["reason"] == "reconfigure_successful"
    assert (entry.unique_id, entry.data.get("clock_hz")) == ("spi3", None)
    assert spidev.open_files() == [new]


async def test_run_takes_a_bus_that_no_strip_or_run_has(hass, spidev):
    first, second = {"device": spidev.add()}, {"device": spidev.add("spidev1.0")}
    rig = Rig(hass, (await spi_flow(hass, first, STRIP, WIRING))["result"], None)
    spi = {"next_step_id": "spi"}

    result = await answer(hass, await start_run(rig), spi, first)
    assert result["reason"] == "already_configured"
    await answer(hass, await start_run(rig), spi, second, STRIP, USUAL_WIRING)
    assert rig.attributes()["pixel_count"] == 40
    assert (await spi_flow(hass, second))["reason"] == "already_configured"


async def test_counting_stays_within_the_buffer(hass, spidev):
    form = await spi_flow(hass, {"device": spidev.add()}, {"name": "Desk"}, WIRING)
    form = await answer(hass, form, {"spots": 1}, {"spots": 6}, {"spots": 2})
    assert form["description_placeholders"]["chips"] == "162"
    form = await answer(hass, form, {"chip_count": 300})
    assert "spidev.bufsiz=7424 " in await error_text(hass, form)
    assert (await answer(hass, form, {"chip_count": 162}))["type"] == "create_entry"


async def test_strip_keeps_its_unique_id_while_its_device_is_gone(hass, spidev):
    link = spidev.folder / "strip"
    link.symlink_to(spidev.add())
    entry = (await spi_flow(hass, {"device": str(link)}, STRIP, WIRING))["result"]
    link.unlink()
    form = await reconfigure_to_strip(Rig(hass, entry, None))
    result = await answer(hass, form, STRIP, WIRING)
    assert (result["reason"], entry.unique_id) == ("reconfigure_successful", "spi0")
