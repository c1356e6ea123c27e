"""From an action in a real Home Assistant to the ioctl, and on to the pulses."""

import asyncio
import errno
from pathlib import Path
import subprocess

import pytest
import pytest_asyncio

from demo.waiting import PATIENCE, wait_until
from tests.e2e.conftest import E2E, running_hass
from tests.simulators.spidev import Transfer
from tests.strip.transport.spi.datasheets import DATASHEETS, PI_SOURCES_HZ, check_pulses
from tests.strip.transport.spi.waveform import Waveform

pytestmark = E2E

EVERY_BYTE = bytes(range(256)) + b"\xa5\x5a"


class Bus:
    """The file that fakespi.c turns into a device."""

    def __init__(self, folder):
        self.device = folder / "spidev0.0"
        self.log = folder / "spidev0.0.log"
        self.error_file = folder / "spidev0.0.errno"
        self.device.touch()
        self.log.touch()

    def transfers(self):
        *lines, _unfinished = self.log.read_text().split("\n")
        return [
            Transfer(int(hz), int(mode), bytes.fromhex(data))
            for hz, mode, data in map(str.split, lines)
        ]

    async def wait_for(self, frame):
        """Return the transfer that carries a frame, once it is the latest."""
        await wait_until(
            lambda: any(last.frame == frame for last in self.transfers()[-1:]),
            f"The bus never carried {frame.hex()}",
        )
        return self.transfers()[-1]


@pytest.fixture(scope="module")
def bus(tmp_path_factory):
    return Bus(tmp_path_factory.mktemp("bus"))


@pytest.fixture(scope="module")
def fakespi(tmp_path_factory):
    library = tmp_path_factory.mktemp("fakespi") / "fakespi.so"
    source = Path(__file__).parents[1] / "simulators/fakespi.c"
    flags = ["-shared", "-fPIC", "-Wall", "-Werror"]
    subprocess.run(["gcc", *flags, "-o", library, source, "-ldl"], check=True)
    return library


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def pi(tmp_path_factory, bus, fakespi):
    """Return a real Home Assistant that has the bus."""
    env = {"LD_PRELOAD": str(fakespi), "FAKE_SPI": str(bus.device)}
    async with running_hass(tmp_path_factory.mktemp("hass"), env=env) as instance:
        yield instance


@pytest_asyncio.fixture(loop_scope="module")
async def add_strip(pi, bus):
    """Return a function that sets up a strip on the bus, through the flow."""
    entry_ids = []

    async def add(chip, chip_count, wiring):
        bus.log.write_text("")
        # The form opens with an error where /dev has no SPI device, but takes a path.
        form = await pi.client.config_flow({"next_step_id": "spi"})
        for step in (
            {"device": str(bus.device)},
            {
                "name": "Desk",
                "chip": chip,
                "chip_count": chip_count,
                "max_current_ma": 0,
            },
            {"wiring": "other", "lights": "none"},
            {"wiring": wiring},
        ):
            form = result = await pi.client.answer(form, step)
            assert not result.get("errors")
        entry_ids.append(result["result"]["entry_id"])
        await pi.client.wait_for_state("light.desk", "off")
        return entry_ids[-1]

    yield add
    for entry_id in entry_ids:
        await pi.client.remove_entry(entry_id)
    assert bus.device.read_bytes() == b""


async def test_longest_strip_is_one_transfer_a_frame(pi, bus, add_strip):
    await add_strip("fw1906", 162, "CWXGRB")
    await pi.client.call("light.turn_on", entity_id="light.desk", color_name="red")
    await bus.wait_for(bytes.fromhex("00 00 00 00 FF 00") * 162)

    transfers = bus.transfers()
    assert transfers[0].frame == bytes(162 * 6)
    shapes = {(hz, mode, len(data)) for hz, mode, data in transfers}
    assert shapes == {(2_800_000, 0, 100 + 162 * 24 + 100)}


async def test_strip_recovers_from_a_failing_bus(pi, bus, add_strip):
    await add_strip("fw1906", 2, "CWXGRB")
    await pi.client.call("light.turn_on", entity_id="light.desk", color_name="blue")
    blue = bytes.fromhex("00 00 00 00 00 FF") * 2
    await bus.wait_for(blue)

    bus.error_file.write_text(str(errno.EIO))
    try:
        await pi.client.wait_for_state("light.desk", "unavailable")
        bus.log.write_text("")
    finally:
        bus.error_file.unlink()
    await pi.client.wait_for_state("light.desk", "on")
    assert bus.transfers()[0].frame == blue


@pytest.mark.parametrize(
    ("chip", "wiring"), [("fw1906", "RGBRGB"), ("ge1603r", "RGB"), ("everlight", "RGB")]
)
async def test_pulses_decode_and_meet_the_datasheet(
    pi, bus, add_strip, tmp_path, subtests, chip, wiring
):
    entry_id = await add_strip(chip, len(EVERY_BYTE) // len(wiring), wiring)
    await remove_gamma(pi, entry_id)
    colors = [list(EVERY_BYTE[at : at + 3]) for at in range(0, len(EVERY_BYTE), 3)]
    await pi.client.call(
        "fw1906_strip.paint",
        entity_id="light.desk",
        colors=colors,
        mode="blocks",
        brightness=255,
        transition=0,
    )
    transfer = await bus.wait_for(EVERY_BYTE)

    for source_hz in PI_SOURCES_HZ:
        for idle_clock in (False, True):
            with subtests.test(source_hz=source_hz, idle_clock=idle_clock):
                waveform = Waveform(transfer, source_hz, idle_clock=idle_clock)
                assert waveform.decode(tmp_path) == EVERY_BYTE
                assert min(waveform.resets()) > DATASHEETS[chip]["reset"]
                check_pulses(EVERY_BYTE, *waveform.pulses(tmp_path), DATASHEETS[chip])


async def remove_gamma(pi, entry_id):
    """Set the gamma to 1, so that an action sets bytes as they are."""
    form = await pi.client.options_flow(entry_id)
    sections = {
        section["name"]: {
            field["name"]: 1 for field in section["schema"] if field["name"] == "gamma"
        }
        for section in form["data_schema"]
        if "schema" in section
    }
    changes = await pi.client.subscribe("subscribe_events", event_type="state_changed")
    result = await pi.client.options_flow(entry_id, sections)
    assert result["type"] == "create_entry"
    # The light changes state when the entry reloads.
    async with asyncio.timeout(PATIENCE):
        while (await changes.get())["data"]["entity_id"] != "light.desk":
            pass
    await pi.client.wait_for_state("light.desk", "off")
