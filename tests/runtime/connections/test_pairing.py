"""Our firmware pairs by itself, and nothing that it has not signed is believed."""

import asyncio
import json
from pathlib import Path
import socket
from unittest.mock import patch

import pytest

from custom_components.fw1906_strip.diagnostics import (
    async_get_config_entry_diagnostics,
)
from custom_components.fw1906_strip.runtime.connections.transports import PAIRINGS
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers.storage import Store
from tests.bridges import (
    BLUE,
    DARK,
    OTHER_MAC,
    PROBE,
    RED,
    announce,
    enter_bridge,
    move,
    our_log,
    start_repair,
    text_of,
)
from tests.common import repair_issues, submit, suggested
from tests.simulators.esphome import EsphomeSimulator, status_packet

FILE = "fw1906_strip.bridge.02000000e501"
FIXTURE = Path(__file__).parents[2] / "fixtures/bridge-1/keys.json"
OTHER_KEY = b"\xee" * 32


@pytest.fixture
async def rig(connect, esphome):
    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))
    # A message may have crossed the key on its way.
    esphome.refused = 0
    return rig


async def restart(rig):
    await rig.stop()
    rig.hass.data[PAIRINGS].clear()
    await rig.start()


def unsigned(bridge, **changes):
    """Return a bridge's status without its tag. A change to None leaves a field out."""
    fields = bridge.status()["status"] | changes
    status = {key: value for key, value in fields.items() if value is not None}
    return status_packet(json.dumps({"status": status}).encode())


async def test_pairs_silently_and_keeps_the_key_to_itself(
    hass, hass_storage, connect, esphome, caplog
):
    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))

    assert hass_storage[FILE]["data"] == {"proved": esphome.key.hex()}
    assert esphome.leds == RED
    assert (repair_issues(hass), our_log(caplog)) == ({}, [])
    told = [await async_get_config_entry_diagnostics(hass, rig.entry), rig.entry.data]
    logged = [
        record.getMessage() for record in caplog.records if "fw1906" in record.name
    ]
    assert esphome.key.hex() not in repr([told, logged])


async def test_reload_and_restart_go_on_with_the_key_and_the_counter(rig, esphome):
    key = esphome.key
    await rig.reload()
    await restart(rig)
    await rig.on(rgb_color=(0, 0, 255))

    assert (esphome.leds, esphome.key, esphome.refused) == (BLUE, key, 0)


@pytest.mark.parametrize("name", ["proved", "offered"])
async def test_stored_keys_of_version_1(hass_storage, connect, esphome, name):
    hass_storage[FILE] = json.loads(FIXTURE.read_text())
    key = esphome.key = bytes.fromhex(hass_storage[FILE]["data"][name])

    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))

    assert (esphome.leds, hass_storage[FILE]["data"]) == (RED, {"proved": key.hex()})


@pytest.mark.parametrize("change", [{"version": 2}, {"data": {"proved": "nonsense"}}])
async def test_file_that_cannot_be_read_is_left_alone(
    hass_storage, connect, esphome, caplog, change
):
    hass_storage[FILE] = stored = json.loads(FIXTURE.read_text()) | change

    await connect(esphome)
    await asyncio.sleep(PROBE)

    assert (hass_storage[FILE], esphome.key) == (stored, None)
    assert FILE in our_log(caplog)[0]


async def test_key_is_sent_only_once_it_is_stored(connect, esphome):
    with patch.object(Store, "async_save"):
        rig = await connect(esphome)
        await rig.on(rgb_color=(255, 0, 0))
        assert (esphome.key, esphome.leds) == (None, RED)

    await asyncio.sleep(PROBE)
    assert esphome.paired


@pytest.mark.parametrize("seed", range(5))
async def test_strips_pair_one_bridge_together_under_loss(hass, serve, connect, seed):
    bridge = await serve(EsphomeSimulator(outputs=3, seed=seed))
    bridge.loss = bridge.reply_loss = 1 / 3
    names = {1: "Desk", 2: "Shelf", 3: "Stairs"}
    rigs = await asyncio.gather(
        *(connect(bridge, output=number, name=names[number]) for number in names)
    )
    await asyncio.sleep(4 * PROBE)
    for rig in rigs:
        await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(PROBE)

    assert [bridge.wires[number].leds for number in names] == [RED] * 3
    assert (bridge.paired, repair_issues(hass)) == (True, {})


async def test_every_output_is_back_with_its_next_frame_after_a_reboot(serve, connect):
    bridge = await serve(EsphomeSimulator(outputs=2))
    for output, name in enumerate(("Desk", "Shelf"), 1):
        rig = await connect(bridge, output=output, name=name)
        await rig.on(rgb_color=(255, 0, 0))

    for _ in range(5):
        await asyncio.sleep(0.3)
        bridge.reboot()
        await asyncio.sleep(1.1)
        assert [bridge.wires[output].leds for output in (1, 2)] == [RED, RED]


@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
async def test_old_firmware_lights_and_pairs_once_it_is_updated(
    hass, serve, connect, version
):
    bridge = await serve(EsphomeSimulator(outputs=1, version=version))
    rig = await connect(bridge)
    await rig.on(rgb_color=(255, 0, 0))
    assert (bridge.leds, list(repair_issues(hass))) == (RED, ["esphome_outdated"])

    bridge.version = "2.0.0"
    bridge.reboot()
    await asyncio.sleep(PROBE + 1)

    assert (bridge.leds, bridge.paired, repair_issues(hass)) == (RED, True, {})


@pytest.mark.parametrize(
    "forged",
    [{"mac": OTHER_MAC, "paired": False}, {"paired": False}, {"paired": None}, {}],
)
@pytest.mark.parametrize("tag", [b"", bytes(16)], ids=["no tag", "wrong tag"])
async def test_unsigned_status_changes_nothing(hass, rig, esphome, forged, tag):
    outputs = esphome.status()["status"]["outputs"]
    outputs[0] |= {"switched": {"id": 1, "on": False, "age": 0}, "counter": 2**50}
    status = unsigned(esphome, outputs=outputs, nonce="00" * 16, **forged) + tag
    key, esphome.stray_replies = esphome.key, [status]
    with socket.socket(type=socket.SOCK_DGRAM) as stranger:
        stranger.sendto(status, esphome.wires[1].sender)

    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), repair_issues(hass)) == ("on", {})
    assert (esphome.key, esphome.refused) == (key, 0)
    assert esphome.wires[1].counter < 100


async def test_replayed_status_is_not_believed(rig, esphome):
    sent, udp = [], esphome._udp  # noqa: SLF001
    with patch.object(udp, "sendto", lambda data, _: sent.append(data)):
        await asyncio.sleep(PROBE)

    esphome.raw_replies = [max(sent, key=len)]
    await asyncio.sleep(2 * PROBE)

    assert rig.state() == "unavailable"


@pytest.mark.parametrize("version", ["1.2.0", "2.0.0"])
async def test_malformed_status_is_no_replaced_bridge(hass, serve, connect, version):
    bridge = await serve(EsphomeSimulator(version=version))
    rig = await connect(bridge)

    bridge.raw_replies = [unsigned(bridge, uptime=None)]
    await asyncio.sleep(PROBE + 1)

    assert rig.state() == "off"
    assert "bridge_replaced" not in repair_issues(hass)


@pytest.mark.parametrize("version", ["2.0.0", "1.2.0"], ids=["erased", "rolled back"])
async def test_bridge_that_lost_its_key_lights_and_asks(hass, rig, esphome, version):
    old_key = esphome.key
    esphome.key, esphome.version = None, version
    esphome.reboot()
    await asyncio.sleep(2 * PROBE)
    assert (esphome.leds, list(repair_issues(hass))) == (RED, ["bridge_unpaired"])
    esphome.press()
    await asyncio.sleep(2 * PROBE)
    assert (rig.state(), esphome.key) == ("on", None)

    flows, form = await start_repair(hass)
    if version != "2.0.0":
        form = await submit(flows, form, {})
        assert form["errors"] == {"base": "cannot_pair"}
        esphome.version = "2.0.0"
    assert (await submit(flows, form, {}))["type"] == "create_entry"
    await asyncio.sleep(2 * PROBE)
    await rig.on(rgb_color=(0, 0, 255))

    assert (esphome.leds, repair_issues(hass)) == (BLUE, {})
    assert esphome.key not in (None, old_key)


async def test_bridge_of_another_home_is_taken_back_once_it_is_open(
    hass, hass_storage, rig, esphome
):
    old_key, esphome.key = esphome.key, OTHER_KEY
    await asyncio.sleep(2 * PROBE)
    assert rig.state() == "unavailable"
    assert list(repair_issues(hass)) == ["bridge_paired_elsewhere"]

    flows, form = await start_repair(hass)
    form = await submit(flows, form, {})
    assert form["errors"] == {"base": "not_paired"}
    assert hass_storage[FILE]["data"]["proved"] == old_key.hex()

    esphome.reboot()
    esphome.was_opened = True
    await asyncio.sleep(2 * PROBE)
    assert esphome.key == OTHER_KEY
    assert (await submit(flows, form, {}))["type"] == "create_entry"
    await asyncio.sleep(PROBE)

    assert (rig.state(), esphome.leds, repair_issues(hass)) == ("on", RED, {})
    assert hass_storage[FILE]["data"] == {"proved": esphome.key.hex()}


@pytest.mark.parametrize("discovered", [False, True])
async def test_adding_a_bridge_of_another_home_says_how_to_open_it(
    hass, esphome, discovered
):
    flows, esphome.key = hass.config_entries.flow, OTHER_KEY
    if discovered:
        form = await submit(flows, await announce(hass, esphome), {})
    else:
        form = await enter_bridge(hass, esphome.address, esphome.port)
    path = f"config.step.{form['step_id']}.description"
    assert "off and on five times" in await text_of(hass, path, {})
    # The text says to submit, so the button must not say Next.
    assert form["last_step"] is None
    form = await submit(flows, form, {})
    assert (form["errors"], esphome.key) == ({"base": "not_paired"}, OTHER_KEY)

    esphome.reboot()
    esphome.was_opened = True
    form = await submit(flows, form, {})

    assert form["step_id"] == "strip"
    assert esphome.key not in (None, OTHER_KEY)


@pytest.mark.parametrize("discovered", [False, True])
async def test_form_names_a_key_file_that_cannot_be_read(
    hass, hass_storage, esphome, discovered
):
    flows = hass.config_entries.flow
    hass_storage[FILE] = json.loads(FIXTURE.read_text()) | {"data": {"proved": "?"}}
    if discovered:
        form = await submit(flows, await announce(hass, esphome), {})
    else:
        form = await enter_bridge(hass, esphome.address, esphome.port)

    assert (form["step_id"], form["errors"]) == ("bridge", {"base": "key_file"})
    assert form["description_placeholders"] == {"file": FILE}

    del hass_storage[FILE]
    assert (await submit(flows, form, suggested(form)))["step_id"] == "strip"


async def test_form_for_the_chips_leaves_a_lost_key_to_the_repair(hass, rig, esphome):
    flows, esphome.key = hass.config_entries.flow, None
    menu = await rig.entry.start_reconfigure_flow(hass)
    form = await submit(flows, menu, {"next_step_id": "strip"})

    # This is how the frontend fetches the form of a flow that is under way.
    form = await flows.async_configure(form["flow_id"])

    assert (form["step_id"], esphome.key) == ("strip", None)


async def test_only_the_assistant_pairs_during_a_form_and_it_lets_go(hass, esphome):
    flows = hass.config_entries.flow
    form = await enter_bridge(hass, esphome.address, esphome.port)
    form = await submit(flows, form, suggested(form) | {"max_current_ma": 0})
    assert not esphome.paired

    await submit(flows, form, {"wiring": "detect"})
    await asyncio.sleep(1)
    assert (esphome.paired, any(esphome.leds)) == (True, True)

    flows.async_abort(form["flow_id"])
    await asyncio.sleep(2)
    assert (esphome.paired, esphome.leds) == (False, DARK)


async def test_removing_the_last_strip_unpairs(hass, hass_storage, serve, connect):
    bridge = await serve(EsphomeSimulator(outputs=2))
    desk = await connect(bridge, output=1)
    shelf = await connect(bridge, output=2, name="Shelf")
    entries = hass.config_entries

    await entries.async_set_disabled_by(shelf.entry.entry_id, ConfigEntryDisabler.USER)
    await entries.async_remove(desk.entry.entry_id)
    assert (bridge.paired, FILE in hass_storage) == (True, True)

    await entries.async_remove(shelf.entry.entry_id)
    assert (bridge.paired, FILE in hass_storage) == (False, False)


async def test_key_outlasts_a_removal_that_the_bridge_missed(
    hass, connect, rig, esphome
):
    key = esphome.key
    await esphome.stop()
    await hass.config_entries.async_remove(rig.entry.entry_id)
    hass.data[PAIRINGS].clear()
    await esphome.start()

    await (await connect(esphome)).on(rgb_color=(0, 0, 255))

    assert (esphome.leds, esphome.key) == (BLUE, key)


async def test_replaced_board_is_paired_once_it_is_adopted(hass, serve, rig, esphome):
    await esphome.stop()
    new = await serve(EsphomeSimulator(port=esphome.port, mac=OTHER_MAC))
    await asyncio.sleep(2 * PROBE)
    assert not new.paired

    await submit(*await start_repair(hass), {})
    await asyncio.sleep(2 * PROBE)

    assert (new.paired, new.leds, repair_issues(hass)) == (True, RED, {})


@pytest.mark.parametrize("key", [None, OTHER_KEY], ids=["unpaired", "other key"])
async def test_impostor_does_not_move_a_strip(hass, serve, rig, esphome, key):
    impostor = await serve(EsphomeSimulator("127.0.0.2", esphome.port))
    impostor.key = key
    await esphome.stop()

    await announce(hass, impostor)

    assert (rig.entry.data["host"], impostor.key) == ("127.0.0.1", key)
    assert impostor.packets == []


async def test_strip_stays_while_its_old_address_answers(hass, serve, rig, esphome):
    # As if it passed our queries on to the bridge.
    relay = await serve(EsphomeSimulator("127.0.0.2", esphome.port))
    relay.key = esphome.key

    await announce(hass, relay)
    assert rig.entry.data["host"] == "127.0.0.1"

    await relay.stop()
    await move(esphome, "127.0.0.2")
    await announce(hass, esphome)
    assert rig.entry.data["host"] == "127.0.0.2"
