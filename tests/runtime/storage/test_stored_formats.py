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
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from tests.common import DOMAIN, Rig, repair_issues, segment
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


RESTORED = fixture("restored", "3-busy")
BUSY = (
    *("Rise", "Turn", "Leave", "Hand", "Over", "Swell"),
    *("Sun", "Wipe", "Note", "Tank", "Warm", "Still"),
)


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
    assert rig.attributes()["effect"].startswith("Mix v1")
    assert (rig.entry.version, rig.entry.minor_version) == (1, 3)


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


async def test_old_mix_with_turned_off_pixels_leaves_them_their_colors(
    hass_storage, add_strip
):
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
    assert rig.leds.lit == [1]
    await rig.on()
    assert rig.leds.pixels == [Pixel(red=255), Pixel(blue=255)]


async def test_old_mix_with_more_colors_than_an_effect_takes(hass_storage, add_strip):
    rig = await add_strip(chips=1)
    await rig.stop()
    effect = ["color_loop", [0, 1, 3, False], 1.0, [["rgb", [0, 0, 255]]] * 1000]
    shown = json.dumps([[1, [[["rgb", [255, 0, 0]], 255, effect], None]]])
    key = f"{DOMAIN}.{rig.entry.entry_id}"
    hass_storage[key] = {"version": 1, "data": {"mixes": {SAVED_MIX: shown}}}
    await rig.start()
    await rig.on(effect=SAVED_MIX)
    assert rig.leds.pixels == [Pixel(blue=255)]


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


@pytest.mark.parametrize("seconds", fixture("shown", "3-busy"))
@pytest.mark.parametrize("version", ["3-busy", 4])
async def test_fades_effects_and_layers_go_on(
    hass, hass_storage, add_strip, move_wall_clock, version, seconds
):
    """Both files are of the same calls. shown.json is what release 1.2.0 then gave."""
    segments = [segment(name, 2 * n + 1, 2 * n + 2) for n, name in enumerate(BUSY)]
    rig = await add_strip(chips=24, segments=segments)
    await rig.stop()
    hass_storage[f"{DOMAIN}.{rig.entry.entry_id}"] = fixture("state", version)
    shown = fixture("shown", "3-busy")[seconds]
    for _ in "as stored", "as written again":
        move_wall_clock(1_800_000_000 + int(seconds) - time.time())
        await rig.start()
        frame = [*rig.leds.frames[0].data]
        assert frame == pytest.approx([*bytes.fromhex(shown["frame"])], abs=2)
        assert rig.attributes("sensor.desk_layers")["layers"] == shown["layers"]
        await rig.stop()
    assert repair_issues(hass) == {}

    await rig.start()
    await rig.call("start_effect", "light.over", effect="off")
    assert rig.leds.pixels[8:10] == [Pixel(red=255), Pixel(warm=255)]


async def send_from(hass, domain, name, light, effect):
    """Send an effect from a scene, a script or an automation that names it."""
    step = {"action": "light.turn_on", "data": {"entity_id": light, "effect": effect}}
    never = {"trigger": "event", "event_type": "never"}
    config, action = {
        "scene": (
            [{"name": name, "entities": {light: {"state": "on", "effect": effect}}}],
            "turn_on",
        ),
        "script": ({name: {"sequence": [step]}}, "turn_on"),
        "automation": (
            [{"alias": name, "triggers": [never], "actions": [step]}],
            "trigger",
        ),
    }[domain]
    Path(hass.config.path("configuration.yaml")).write_text(dump({domain: config}))
    await hass.services.async_call(domain, "reload", blocking=True)
    await hass.async_block_till_done()
    await hass.services.async_call(
        domain, action, {"entity_id": f"{domain}.{name}"}, blocking=True
    )


async def assert_restores(rig, send, expected):
    await rig.on(effect="off", rgb_color=(0, 255, 255), brightness=77)
    await send
    await rig.settle()
    attributes = rig.attributes()
    assert attributes["brightness"] == expected["brightness"]
    assert attributes["running_effect"] == expected["running_effect"]
    assert rig.leds.data.hex(" ", 6) == expected["frame"]
    await rig.on()
    assert rig.leds.data.hex(" ", 6) == expected["turned_on"]


@pytest.mark.slow
@pytest.mark.parametrize("source", [*RESTORED, "4/named_mixes"])
async def test_every_named_mix_gives_the_bytes_that_it_gave(
    hass, hass_storage, add_strip, source
):
    """restored.json is what release 1.2.0 gave. Another strip uses each mix."""
    domains = "scene", "script", "automation"
    for domain in domains:
        assert await async_setup_component(hass, domain, {})
    owner = await add_strip(name="Owner")
    await owner.stop()
    version, name = source.split("/")
    own = f"{DOMAIN}.{owner.entry.entry_id}"
    key = {"state": own, "mixes": f"{own}.mixes"}.get(name, f"{DOMAIN}.{name}")
    hass_storage[key] = fixture(name, version)
    await owner.start()
    # The old file is gone or rewritten by now.
    await owner.restart()
    await hass.config_entries.async_remove(owner.entry.entry_id)
    assert [key for key in hass_storage if DOMAIN in key] == [f"{DOMAIN}.named_mixes"]
    assert repair_issues(hass) == {}

    every = {mix: x for mixes in RESTORED.values() for mix, x in mixes.items()}
    for number, (mix, expected) in enumerate(RESTORED.get(source, every).items()):
        chips = len(expected["frame"].split())
        for domain in domains if source in RESTORED else domains[:1]:
            rig = await add_strip(name=f"{domain}{number}", chips=chips)
            await assert_restores(
                rig, send_from(hass, domain, "evening", rig.light, mix), expected
            )


@pytest.mark.parametrize("name", fixture("texts", "mix-1"))
async def test_mix_text_of_version_1(hass, add_strip, name):
    expected = fixture("texts", "mix-1")[name]
    rig = await add_strip(chips=len(expected["frame"].split()))
    fields = {"effect": expected["text"], "brightness": expected["brightness"]}
    send = hass.services.async_call(
        "light", "turn_on", {"entity_id": rig.light, **fields}, blocking=True
    )
    await assert_restores(rig, send, expected)


async def test_brightness_applies_to_a_named_mix_too(hass_storage, add_strip):
    hass_storage[f"{DOMAIN}.named_mixes"] = fixture("named_mixes", 4)
    rig = await add_strip(chips=4, gamma=1)
    await rig.on(effect="Mix b5c13e04fa", brightness=60)
    assert rig.leds.pixels == [Pixel(red=60), DARK, Pixel(green=60), Pixel(blue=60)]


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
