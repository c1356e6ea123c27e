"""The strip's device page."""

import pytest

from homeassistant.helpers import device_registry as dr, entity_registry as er
from tests.common import DOMAIN, Rig, segment, strip_entry
from tests.simulators.wled import WledSimulator

HALF = "light.desk_pixel_3_color"


def device_of(hass, entity_id):
    return er.async_get(hass).async_get(entity_id).device_id


async def test_small_lights_are_off_the_strips_page(hass, add_strip, entity_registry):
    rig = await add_strip(chips=60, lights="halves")
    on_page = er.async_entries_for_device(entity_registry, device_of(hass, rig.light))
    assert [e.entity_id for e in on_page if e.domain == "light"] == [rig.light]
    assert len(on_page) == 6
    assert rig.attributes(HALF)["friendly_name"] == "Desk Pixel 3 color"
    assert dr.async_get(hass).async_get(device_of(hass, HALF)).name == "Desk Pixel"


async def test_models_are_in_the_servers_language(hass, add_strip, device_registry):
    hass.config.language = "es"
    await add_strip(segments=[segment("Left", 1, 2)])
    assert device_registry.async_get(device_of(hass, "light.left")).model == "Segmento"


@pytest.mark.parametrize(
    ("strip_name", "device_name", "light_name", "light", "device"),
    [
        (None, None, None, "Desk Pixel 3 color", "Desk Pixel"),
        ("Bench", "Bench", None, "Bench Pixel 3 color", "Bench Pixel"),
        (None, "Dots", None, "Dots Pixel 3 color", "Dots"),
        (None, None, "Night light", "Desk Pixel 3 color", "Desk"),
    ],
)
async def test_names_from_the_last_release_stay(
    hass,
    add_leds,
    device_registry,
    entity_registry,
    strip_name,
    device_name,
    light_name,
    light,
    device,
):
    leds = await add_leds(3)
    connection = {"transport": "generic", "host": "127.0.0.1", "port": leds.port}
    entry = strip_entry(connection, "receiver", chips=3, lights="halves")
    entry.add_to_hass(hass)
    for suffix, name in ("", strip_name), ("_pixels", device_name):
        made = device_registry.async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id + suffix)},
            name="Desk",
            model="Half and pixel lights" if suffix else None,
        )
        device_registry.async_update_device(made.id, name_by_user=name)
    for half, name in ("color", None), ("white", light_name):
        known = entity_registry.async_get_or_create(
            "light",
            DOMAIN,
            f"{entry.entry_id}_pixel_3_{half}",
            config_entry=entry,
            device_id=made.id,
            suggested_object_id=f"desk_pixel_3_{half}",
        )
        entity_registry.async_update_entity(known.entity_id, name=name)

    rig = Rig(hass, entry, leds)
    for load in rig.start, rig.reload:
        await load()
        assert rig.attributes(HALF)["friendly_name"] == light
        now = device_registry.async_get(made.id)
        assert (now.name_by_user or now.name) == device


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
