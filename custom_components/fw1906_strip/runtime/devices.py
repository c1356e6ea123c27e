"""The devices of a strip: its own, and one for its half and pixel lights."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.event import async_track_device_registry_updated_event
from homeassistant.util import slugify

from ..const import CONF_ENABLE_LIGHTS, DOMAIN
from ..strip.hardware.layout import Layout
from ..strip.transport.base import BridgeStatus
from .texts import async_loaded_text

MOST_ENABLED_LIGHTS = 64
"""More half or pixel lights start disabled, since each writes its own history."""


class PixelDevice(NamedTuple):
    """The device that keeps hundreds of lights off the strip's page."""

    info: dr.DeviceInfo
    enables_lights: bool
    id_start: str | None
    """What its lights' ids start with, if its name would not give the English ones."""


@callback
def async_register_strip(
    hass: HomeAssistant, entry: ConfigEntry, layout: Layout
) -> str:
    """Create or update the strip's device, and return its id."""
    chips = dict.fromkeys(
        run.chip.name
        if run.chip.name.startswith(run.chip.manufacturer)
        else f"{run.chip.manufacturer} {run.chip.name}"
        for run in layout.runs
    )
    model = async_loaded_text(hass, "common.strip_model")
    return (
        dr.async_get(hass)
        .async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            name=entry.title,
            # Who made the strip is not known, only who made its chips.
            manufacturer=None,
            model=model.format(chips=" + ".join(chips)),
            model_id=" + ".join(
                f"{r.chip_count} x {r.wiring.letters}" for r in layout.runs
            ),
        )
        .id
    )


@callback
def async_describe_bridge(
    hass: HomeAssistant, device_id: str, status: BridgeStatus | None
) -> None:
    """Show a bridge's firmware version and its page on the strip's device."""
    dr.async_get(hass).async_update_device(
        device_id,
        sw_version=status.version if status else None,
        configuration_url=status.url if status else None,
    )


@callback
def async_set_up_pixel_device(
    hass: HomeAssistant, entry: ConfigEntry, strip_id: str, light_count: int
) -> PixelDevice:
    """Create the device for the half or pixel lights, or remove it if there are none.

    It follows the strip's name, area and labels, until the owner gives it its own.
    """
    registry, identifier = dr.async_get(hass), (DOMAIN, f"{entry.entry_id}_pixels")
    known = registry.async_get_device_by_identifier(identifier, entry.entry_id)
    word = async_loaded_text(hass, "common.pixels_name")
    strip = registry.async_get(strip_id)
    strip_name = (strip and strip.name_by_user) or entry.title
    device = PixelDevice(
        dr.DeviceInfo(identifiers={identifier}),
        entry.data[CONF_ENABLE_LIGHTS] or light_count <= MOST_ENABLED_LIGHTS,
        None if slugify(word) == "pixel" else slugify(strip_name),
    )
    if not light_count:
        if known:
            registry.async_remove_device(known.id)
        return device

    def name_for(name: str | None) -> str | None:
        return name and f"{name} {word}"

    pixels_id = registry.async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={identifier},
        name=name_for(entry.title),
        model=async_loaded_text(hass, "common.pixels_model"),
        via_device_id=strip_id,
    ).id

    def follow(before: Mapping[str, Any]) -> None:
        """Take over what has changed on the strip, unless it differed before."""
        strip, pixels = registry.async_get(strip_id), registry.async_get(pixels_id)
        if not (strip and pixels):
            return
        changes: dict[str, Any] = {
            key: getattr(strip, key)
            for key in ("area_id", "labels")
            if key in before and before[key] == getattr(pixels, key)
        }
        if pixels.name_by_user == name_for(before.get("name_by_user")):
            changes["name_by_user"] = name_for(strip.name_by_user)
        registry.async_update_device(pixels_id, **changes)

    @callback
    def strip_updated(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "update":
            follow(event.data["changes"])

    if not known:
        follow({"area_id": None, "labels": set()})
    entry.async_on_unload(
        async_track_device_registry_updated_event(hass, strip_id, strip_updated)
    )
    if device.enables_lights:
        entities = er.async_get(hass)
        for light in er.async_entries_for_device(entities, pixels_id, True):
            if light.disabled_by is er.RegistryEntryDisabler.INTEGRATION:
                entities.async_update_entity(light.entity_id, disabled_by=None)
    return device


@contextmanager
def new_devices_in_strips_area(
    hass: HomeAssistant, entry: ConfigEntry, strip_id: str
) -> Iterator[None]:
    """Put the segments that a block adds in the strip's area.

    That is done afterwards, or the area's name would stay in their entity ids.
    """
    registry = dr.async_get(hass)
    known = {d.id for d in dr.async_entries_for_config_entry(registry, entry.entry_id)}
    yield
    strip = registry.async_get(strip_id)
    for device in dr.async_entries_for_config_entry(registry, entry.entry_id):
        if strip and device.id not in known:
            registry.async_update_device(device.id, area_id=strip.area_id)


@callback
def async_segment_model(hass: HomeAssistant) -> str:
    """Return what a segment's device is called in place of a model."""
    return async_loaded_text(hass, "config_subentries.segment.entry_type")
