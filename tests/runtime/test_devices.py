"""A strip's devices, and which of their entities are enabled."""

import asyncio

import pytest

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
from tests.common import (
    RED,
    Rig,
    flow_to_wiring,
    reconfigure_to_strip,
    segment,
    strip_entry,
)
from tests.flows.common import USUAL_WIRING, answer
from tests.simulators.wled import WledSimulator

HALF = "light.desk_pixel_3_color"


def device_of(hass, entity_id):
    return er.async_get(hass).async_get(entity_id).device_id


async def test_small_lights_are_off_the_strips_page(hass, add_strip, entity_registry):
    rig = await add_strip(chips=60, lights="halves")
    on_page = er.async_entries_for_device(entity_registry, device_of(hass, rig.light))
    assert [e.entity_id for e in on_page if e.domain == "light"] == [rig.light]
    assert len(on_page) == 8
    assert rig.attributes(HALF)["friendly_name"] == "Desk Pixel 3 color"
    assert dr.async_get(hass).async_get(device_of(hass, HALF)).name == "Desk Pixel"


async def test_models_are_in_the_servers_language(hass, add_strip, device_registry):
    hass.config.language = "es"
    await add_strip(segments=[segment("Left", 1, 2)])
    assert device_registry.async_get(device_of(hass, "light.left")).model == "Segmento"


async def test_new_segment_starts_in_the_strips_area(
    hass, add_strip, area_registry, device_registry
):
    rig = await add_strip(segments=[segment("Left", 1, 2)])
    study = area_registry.async_create("Study")
    device_registry.async_update_device(device_of(hass, rig.light), area_id=study.id)
    hass.config_entries.async_add_subentry(
        rig.entry, ConfigSubentry(**segment("Right", 3, 4))
    )
    await rig.settle()
    left, right = device_of(hass, "light.left"), device_of(hass, "light.right")
    assert device_registry.async_get(right).area_id == study.id
    assert device_registry.async_get(left).area_id is None

    device_registry.async_update_device(right, area_id=None)
    await rig.reload()
    assert device_registry.async_get(right).area_id is None


async def new_strip(hass, leds, **answers):
    form = await flow_to_wiring(hass, leds)
    return Rig(hass, (await answer(hass, form, USUAL_WIRING | answers))["result"], leds)


def half_lights(hass):
    """Return how many half or pixel lights are enabled, and how many exist."""
    known = [entity for entity in er.async_get(hass).entities if "_pixel_" in entity]
    return sum(hass.states.get(entity) is not None for entity in known), len(known)


@pytest.mark.parametrize(
    ("chips", "answers", "expected"),
    [
        (32, {}, (64, 64)),
        (33, {}, (0, 66)),
        (33, {"enable_lights": True}, (66, 66)),
        (64, {"lights": "pixels"}, (64, 64)),
        (65, {"lights": "pixels"}, (0, 65)),
        (33, {"lights": "none", "enable_lights": True}, (0, 0)),
    ],
)
async def test_many_small_lights_start_disabled(
    hass, add_leds, chips, answers, expected
):
    await new_strip(hass, await add_leds(chips), **answers)
    assert half_lights(hass) == expected


async def test_small_lights_are_enabled_singly_or_all_at_once(
    hass, add_leds, entity_registry
):
    rig = await new_strip(hass, await add_leds(33))
    entity_registry.async_update_entity(HALF, disabled_by=None)
    await rig.reload()
    await rig.on(HALF, rgb_color=RED, transition=0)
    assert (half_lights(hass), rig.leds.lit) == ((1, 66), [3])

    by_owner = er.RegistryEntryDisabler.USER
    entity_registry.async_update_entity(HALF, disabled_by=by_owner)
    for enable in True, False:
        form = await reconfigure_to_strip(rig)
        await answer(hass, form, {}, {"enable_lights": enable})
        assert half_lights(hass) == (65, 66)
    # Home Assistant reloads an entry 30 s after one of its entities was enabled.
    await asyncio.sleep(31)
    assert (hass.states.get(HALF), rig.leds.lit) == (None, [3])


async def test_a_longer_strip_disables_no_light_that_it_had(hass, add_leds):
    rig = await new_strip(hass, await add_leds(30))
    await answer(hass, await reconfigure_to_strip(rig), {"chip_count": 40}, {})
    assert half_lights(hass) == (60, 80)


async def test_turning_off_the_room_leaves_live_input_on(
    hass, add_strip, area_registry, device_registry, unused_udp_port
):
    rig = await add_strip(live_port=unused_udp_port, live_senders=["127.0.0.1"])
    study = area_registry.async_create("Study")
    device_registry.async_update_device(device_of(hass, rig.light), area_id=study.id)
    assert await async_setup_component(hass, "homeassistant", {})
    await rig.on()
    await hass.services.async_call(
        "homeassistant", "turn_off", {"area_id": study.id}, blocking=True
    )
    assert (rig.state(), rig.state("switch.desk_live_input")) == ("off", "on")


async def test_small_lights_follow_the_strips_name_and_area(
    hass, add_strip, area_registry, device_registry
):
    rig = await add_strip(chips=3)
    strip, study = device_of(hass, rig.light), area_registry.async_create("Study")
    device_registry.async_update_device(strip, name_by_user="Bench", labels={"night"})
    data = {**rig.entry.data, "lights": "halves"}
    hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.settle()
    half = HALF.replace("desk", "bench")
    assert rig.attributes(half)["friendly_name"] == "Bench Pixel 3 color"
    assert device_registry.async_get(device_of(hass, half)).labels == {"night"}
    device_registry.async_update_device(strip, name_by_user="Table", area_id=study.id)
    await rig.settle()
    assert rig.attributes(half)["friendly_name"] == "Table Pixel 3 color"
    assert device_registry.async_get(device_of(hass, half)).area_id == study.id

    hass.config_entries.async_update_entry(rig.entry, data=data | {"lights": "none"})
    await rig.settle()
    assert (
        len(dr.async_entries_for_config_entry(device_registry, rig.entry.entry_id)) == 1
    )


async def test_device_names_the_bridge_and_only_the_chips_maker(
    hass, virtual_time, integration, device_registry
):
    async with WledSimulator() as wled:
        connection = {
            "transport": "wled",
            "host": wled.address,
            "port": wled.port,
            "mac": wled.mac,
        }
        entry = strip_entry(connection, wled.mac, chips=10)
        entry.add_to_hass(hass)
        await Rig(hass, entry, None).start()
        device = device_registry.async_get(device_of(hass, "light.desk"))
        assert (device.manufacturer, device.model) == (
            None,
            "Strip with Greeled FW1906 chips",
        )
        assert device.sw_version == wled.version
        assert device.configuration_url == f"http://{wled.address}"
        await hass.config_entries.async_unload(entry.entry_id)
