"""What each version stored opens whole. Never edit tests/fixtures: add a migration."""

import asyncio
from base64 import b64encode
from datetime import datetime
from hashlib import blake2s
import json
from pathlib import Path
import time
import zlib

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from demo.strip import DARK, Pixel
from tests.common import DOMAIN, Rig, segment
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.spidev import fake_spidev
from tests.simulators.wled import WledSimulator

FIXTURES = Path(__file__).parents[2] / "fixtures"
ENTRY_FIELDS = "entry_id", "title", "options", "unique_id", "version", "minor_version"
SAVED_MIX = "Mix 1bc2e3a3d5"
# The strip is reversed and wired WXGRBC, so its pixel 1 is the last chip.
FIRST_PIXEL = bytes.fromhex("ff 00 80 00 00 00")


def fixture(name, version=1):
    return json.loads((FIXTURES / str(version) / f"{name}.json").read_text())


@pytest.fixture
def open_entry(hass, hass_storage, add_leds):
    async def start(connection, leds=None):
        stored, state = fixture("config_entry"), fixture("state")
        hass_storage[state["key"]] = state
        hass.states.async_set("switch.supply", "on")
        entry = MockConfigEntry(
            domain=DOMAIN,
            data=stored["data"] | connection,
            subentries_data=stored["subentries"],
            **{field: stored[field] for field in ENTRY_FIELDS},
        )
        entry.add_to_hass(hass)
        rig = Rig(hass, entry, leds)
        await rig.start()
        return rig

    return start


async def test_entry_and_state(open_entry, add_leds, entity_registry):
    leds = await add_leds(4, "WXGRBC")
    rig = await open_entry({"port": leds.port}, leds)
    entities = {e.unique_id: e.entity_id for e in entity_registry.entities.values()}
    assert entities.items() >= fixture("entities").items()
    assert leds.frames[0].data[-12:] == bytes(6) + FIRST_PIXEL

    await asyncio.sleep(3)
    breaths = {frame.data[4] for frame in leds.frames}
    assert max(breaths) == 200 > min(breaths)
    await rig.on("light.desk_pixel_2_white")
    assert leds.pixels[2] == Pixel(cold=40, warm=40)

    await rig.on(effect=SAVED_MIX)
    assert leds.pixels == [DARK, Pixel(1, 2, 3, 4, 5), Pixel(cold=255), Pixel(red=255)]
    assert rig.attributes()["effect"] == SAVED_MIX
    assert (rig.entry.version, rig.entry.minor_version) == (1, 3)


async def test_every_mix_of_version_1_keeps_its_name(open_entry, add_leds):
    leds = await add_leds(4, "WXGRBC")
    rig = await open_entry({"port": leds.port}, leds)
    await rig.paint_many(20)
    await rig.restart()
    for name, text in fixture("state")["data"]["mixes"].items():
        length = sum(count for count, _ in json.loads(text))
        light = {4: "light.desk", 2: "light.shelf"}[length]
        await rig.on(light, effect=name)
        assert rig.attributes(light)["effect"] == name


async def test_version_2(
    hass, hass_storage, add_leds, entity_registry, move_wall_clock
):
    stored = fixture("config_entry", 2)
    for name in "state", "mixes":
        file = fixture(name, 2)
        hass_storage[file["key"]] = file
    near, far = await add_leds(4, "GRBCWX"), await add_leds(2, "RGBWC")
    stored["subentries"][-1]["data"]["port"] = far.port
    entry = MockConfigEntry(
        domain=DOMAIN,
        data=stored["data"] | {"port": near.port},
        subentries_data=stored["subentries"],
        **{field: stored[field] for field in ENTRY_FIELDS},
    )
    entry.add_to_hass(hass)
    # A quarter of an hour into a half-hour fade of pixel 4, from blue to red.
    move_wall_clock(
        datetime.fromisoformat(stored["created_at"]).timestamp() + 900 - time.time()
    )
    rig = Rig(hass, entry, near)
    await rig.start()
    entities = {e.unique_id: e.entity_id for e in entity_registry.entities.values()}
    assert entities.items() >= fixture("entities", 2).items()
    assert far.pixels[1] == pytest.approx(Pixel(red=128, blue=128), abs=2)
    assert near.pixels[3] == Pixel(255, 255, 0)
    assert rig.attributes("sensor.desk_layers")["layers"] == ["Tank"]
    await asyncio.sleep(3)
    breaths = {frame.data[8] for frame in near.frames}
    assert max(breaths) > 250 > 100 > min(breaths)

    await rig.call("clear_layer")
    await rig.on(effect="Mix c6136db139")
    assert near.pixels == [DARK, Pixel(red=255), DARK, Pixel(cold=255)]
    assert far.pixels == [Pixel(green=255), Pixel(blue=255)]


async def test_old_mix_with_turned_off_pixels_keeps_its_name(hass_storage, add_strip):
    rig = await add_strip(chips=2, segments=[segment("Right", 2, 2)])
    await rig.stop()
    shown = '[[1,[[["rgb",[255,0,0]],255,null],null]],[1,[null,null]]]'
    name = "Mix " + blake2s(shown.encode(), digest_size=5).hexdigest()
    packed = b64encode(zlib.compress(f'["{name}",[[1,2]],{shown}]'.encode())).decode()
    key = f"{DOMAIN}.{rig.entry.entry_id}.mixes"
    hass_storage[key] = {"version": 1, "key": key, "data": {name: packed}}
    await rig.start()
    await rig.on(rgb_color=(0, 0, 255))
    await rig.on(effect=name)
    assert (rig.leds.lit, rig.attributes()["effect"]) == ([1], name)
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255), Pixel(blue=255)]


async def test_version_3(hass, hass_storage, add_strip, move_wall_clock):
    halves = [segment("Left", 1, 2), segment("Right", 3, 4)]
    live = {"live_port": 4055, "live_senders": ["127.0.0.1"]}
    rig = await add_strip(chips=4, wiring="GRBCWX", gamma=1, segments=halves, **live)
    await rig.stop()
    for name, suffix in ("state", ""), ("mixes", ".mixes"):
        hass_storage[f"{DOMAIN}.{rig.entry.entry_id}{suffix}"] = fixture(name, 3)
    # A quarter of an hour into a half-hour fade of the right half, from off.
    move_wall_clock(1_800_000_900 - time.time())
    await rig.start()
    assert rig.leds.pixels[3] == pytest.approx(Pixel(blue=128), abs=1)
    assert rig.attributes("light.left")["effect"] == "fire"
    assert rig.state("switch.desk_live_input") == "off"
    await rig.on("light.left", effect="off")
    assert rig.leds.pixels[:2] == [Pixel(red=255), DARK]

    await rig.on(color_temp_kelvin=2700)
    await rig.on(effect="Mix 00ae51323a")
    assert rig.leds.lit == [1]
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255), DARK, Pixel(green=255), Pixel(blue=255)]


@pytest.mark.parametrize("simulator", [EsphomeSimulator, WledSimulator])
async def test_bridge(open_entry, simulator):
    stored = fixture("connections")[simulator.firmware]
    async with simulator(mac=stored["mac"]) as bridge:
        rig = await open_entry(stored | {"host": bridge.address, "port": bridge.port})
        assert bridge.leds[18:24] == FIRST_PIXEL
        await rig.hass.config_entries.async_unload(rig.entry.entry_id)


async def test_spi(open_entry, tmp_path):
    with fake_spidev(tmp_path) as spidev:
        rig = await open_entry(fixture("connections")["spi"] | {"device": spidev.add()})
        await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert spidev.transfers[0].clock_hz == 3_000_000
    assert spidev.frames[0][-6:] == FIRST_PIXEL
