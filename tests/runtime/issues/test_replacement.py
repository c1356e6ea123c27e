"""The repairs for a bridge that stays away, and for a new board in its place."""

import asyncio

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from homeassistant.setup import async_setup_component
from tests.bridges import BLUE, OTHER_MAC, PROBE, RED, announce, start_repair, text_of
from tests.common import DOMAIN, repair_issues, segment
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.receiver import DdpReceiver
from tests.simulators.wled import Output, Settings, WledSimulator

FLOW = "issues.bridge_replaced.fix_flow"


async def replace(bridge, mac=OTHER_MAC):
    bridge.mac = mac
    bridge.reboot()
    await asyncio.sleep(PROBE + 1)


async def adopt(hass):
    flows, form = await start_repair(hass)
    result = await flows.async_configure(form["flow_id"], {})
    assert result["type"] == "create_entry"
    await asyncio.sleep(2)
    return await text_of(
        hass, f"{FLOW}.step.adopt.description", form["description_placeholders"]
    )


async def refusal(hass, result):
    values = result["description_placeholders"] or {}
    return await text_of(hass, f"{FLOW}.abort.{result['reason']}", values)


async def test_only_run_that_stays_away_is_named(hass, connect, bridge):
    rig = await connect(bridge)
    await bridge.stop()
    await asyncio.sleep(60)
    assert (rig.state(), repair_issues(hass)) == ("unavailable", {})

    await asyncio.sleep(20)
    assert repair_issues(hass)["run_away"]["strip"] == "Desk"
    await rig.reload()
    assert list(repair_issues(hass)) == ["run_away"]

    await bridge.start()
    await asyncio.sleep(2)
    assert repair_issues(hass) == {}
    await bridge.stop()
    await asyncio.sleep(60)
    assert repair_issues(hass) == {}


async def test_new_board_keeps_ids_and_scenes(hass, connect, bridge, entity_registry):
    def ids():
        entities = entity_registry.entities.values()
        return {(e.id, e.entity_id, e.unique_id, e.device_id) for e in entities}

    assert await async_setup_component(hass, "scene", {})
    rig = await connect(bridge, lights="pixels", segments=[segment("Left", 1, 5)])
    await rig.call("paint", colors=["red", "blue"], mode="blocks")
    await rig.snapshot([rig.light])
    await rig.on(rgb_color=(255, 0, 0))
    before = ids()

    await replace(bridge)
    await asyncio.sleep(120)
    assert repair_issues(hass) == {"bridge_replaced": {"strip": "Desk"}}
    text = await adopt(hass)

    assert f"**{bridge.name}**, with the MAC address {OTHER_MAC}" in text
    assert (rig.state(), bridge.leds, repair_issues(hass)) == ("on", RED, {})
    assert (ids(), rig.entry.unique_id) == (before, OTHER_MAC)
    await rig.restore()
    assert bridge.leds == RED[:30] + BLUE[:30]


async def test_one_repair_serves_all_strips_and_runs(hass, serve, connect, wled):
    wled.settings = Settings(ins=[Output(start=start) for start in (0, 20, 40, 60)])
    desk = await connect(wled, output=1)
    shelf = await connect(wled, name="Shelf", output=2)
    cove = await connect(await serve(DdpReceiver()), name="Cove")
    data = {**desk.entry.data, "output": 3}
    run = ConfigSubentry(data=data, subentry_type="run", title="Far", unique_id=None)
    hass.config_entries.async_add_subentry(cove.entry, run)
    spare = await connect(wled, name="Spare", output=4)
    disable = hass.config_entries.async_set_disabled_by
    await disable(spare.entry.entry_id, ConfigEntryDisabler.USER)
    await desk.on([desk.light, cove.light], rgb_color=(255, 0, 0))
    await shelf.on(rgb_color=(0, 0, 255))
    cove_id = cove.entry.unique_id

    await replace(wled)
    assert repair_issues(hass) == {"bridge_replaced": {"strip": "Desk, Shelf, Cove"}}
    text = await adopt(hass)
    assert "- Desk\n- Shelf\n- Cove: Far\n- Spare\n" in text
    await disable(spare.entry.entry_id, None)
    await spare.on(rgb_color=(0, 0, 255))

    assert (wled.leds, repair_issues(hass)) == (RED + BLUE + RED + BLUE, {})
    assert [rig.entry.unique_id for rig in (desk, shelf, spare, cove)] == [
        OTHER_MAC,
        f"{OTHER_MAC}#2",
        f"{OTHER_MAC}#3",
        cove_id,
    ]


@pytest.mark.parametrize("mac", [OTHER_MAC, None], ids=["new board", "new firmware"])
async def test_wled_in_place_of_our_firmware(hass, serve, connect, esphome, mac):
    wled = await serve(WledSimulator(port=4048, mac=mac or esphome.mac))
    await wled.stop()
    rig = await connect(esphome, host=wled.address)
    await rig.on(rgb_color=(255, 0, 0))

    await esphome.stop()
    await wled.start()
    await asyncio.sleep(3 * PROBE)
    await adopt(hass)

    assert (rig.state(), wled.leds, wled.queries) == ("on", RED, 0)


@pytest.mark.parametrize("ignored", [False, True])
async def test_discovery_of_the_new_board_ends(hass, connect, esphome, ignored):
    rig = await connect(esphome)
    await replace(esphome)
    if ignored:
        entry = MockConfigEntry(domain=DOMAIN, source="ignore", unique_id=OTHER_MAC)
        entry.add_to_hass(hass)
    else:
        assert (await announce(hass, esphome))["step_id"] == "discovered"

    await adopt(hass)

    assert hass.config_entries.flow.async_progress() == []
    assert hass.config_entries.async_entries(DOMAIN) == [rig.entry]
    assert rig.entry.unique_id == OTHER_MAC


async def test_repair_ends_when_the_device_goes(hass, connect, bridge):
    await connect(bridge)
    mac = bridge.mac

    await replace(bridge)
    await replace(bridge, mac)
    assert repair_issues(hass) == {}

    await replace(bridge)
    await bridge.stop()
    await asyncio.sleep(70)
    assert list(repair_issues(hass)) == ["run_away"]

    await bridge.start()
    await asyncio.sleep(PROBE)
    assert list(repair_issues(hass)) == ["bridge_replaced"]


async def test_repair_goes_with_the_last_strip(hass, connect, wled):
    wled.settings = Settings(ins=[Output(), Output(start=20)])
    desk = await connect(wled, output=1)
    shelf = await connect(wled, name="Shelf", output=2)
    await replace(wled)

    await hass.config_entries.async_remove(desk.entry.entry_id)
    assert repair_issues(hass) == {"bridge_replaced": {"strip": "Shelf"}}
    await hass.config_entries.async_set_disabled_by(
        shelf.entry.entry_id, ConfigEntryDisabler.USER
    )
    assert repair_issues(hass) == {}


async def test_device_that_is_no_bridge_is_not_adopted(hass, connect, wled):
    rig = await connect(wled)
    wled.web.replies["/json/info"] = (200, b"<html>Router</html>")
    await asyncio.sleep(PROBE + 1)

    _, result = await start_repair(hass)

    assert f"answers at {wled.address}. Try again" in await refusal(hass, result)
    assert rig.entry.data["mac"] == wled.mac
    assert list(repair_issues(hass)) == ["bridge_replaced"]


@pytest.mark.parametrize("output", [1, 2])
async def test_another_strips_bridge_is_not_adopted(
    hass, serve, connect, esphome, output
):
    other = await serve(EsphomeSimulator("127.0.0.2", outputs=2, mac=OTHER_MAC))
    await connect(esphome)
    await connect(other, name="Shelf", output=output)
    await replace(esphome)

    _, result = await start_repair(hass)

    assert "already drives Shelf" in await refusal(hass, result)


async def test_only_the_board_that_was_named_is_adopted(hass, connect, bridge):
    rig = await connect(bridge)
    mac = bridge.mac
    await replace(bridge)
    flows, form = await start_repair(hass)

    await replace(bridge, "02:00:00:00:00:77")
    form = await flows.async_configure(form["flow_id"], {})
    assert form["description_placeholders"]["mac"] == bridge.mac
    await replace(bridge, mac)
    result = await flows.async_configure(form["flow_id"], {})

    assert "nothing was changed" in await refusal(hass, result)
    assert rig.entry.data["mac"] == mac
