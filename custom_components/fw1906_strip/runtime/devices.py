"""The devices of a strip: its own, and one that holds its half and pixel lights."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.event import async_track_device_registry_updated_event
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN
from ..strip.hardware.layout import Layout
from ..strip.transport.base import BridgeStatus

PIXEL_SUFFIX = " Pixel"
"""A light's name and id start with its device's name: "Desk Pixel" and "3 color" give
light.desk_pixel_3_color. So this word is the same in every language."""
NAMESAKE_MODEL = "Half and pixel lights"
"""Marks a device from version 1.1.0, which has exactly the strip's name."""


@callback
def async_register_strip(
    hass: HomeAssistant, entry: ConfigEntry, layout: Layout
) -> str:
    """Describe the strip, and return its device's id."""
    chips = dict.fromkeys(
        run.chip.name
        if run.chip.name.startswith(run.chip.manufacturer)
        else f"{run.chip.manufacturer} {run.chip.name}"
        for run in layout.runs
    )
    return (
        dr.async_get(hass)
        .async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            name=entry.title,
            # Who made the strip is not known, only who made its chips.
            manufacturer=None,
            model=_text(hass, "common.strip_model").format(chips=" + ".join(chips)),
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
    hass: HomeAssistant, entry: ConfigEntry, strip_id: str, *, needed: bool
) -> dr.DeviceInfo:
    """Keep hundreds of lights off the strip's page.

    Their device follows the strip's name, area and labels, so that they keep their own.
    """
    registry = dr.async_get(hass)
    identifier, known = _pixel_identifier(entry), _pixel_device(hass, entry)
    if not needed:
        if known:
            registry.async_remove_device(known.id)
        return dr.DeviceInfo(identifiers={identifier})
    stays_namesake = _stays_namesake(hass, entry)
    suffix = "" if stays_namesake else PIXEL_SUFFIX
    pixels_id = registry.async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={identifier},
        name=entry.title + suffix,
        model=NAMESAKE_MODEL if stays_namesake else _text(hass, "common.pixels_model"),
        via_device_id=strip_id,
    ).id

    def own_name(strip_name: str | None) -> str | None:
        return strip_name and strip_name + suffix

    @callback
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
        if "name_by_user" in before and pixels.name_by_user in (
            before["name_by_user"],
            own_name(before["name_by_user"]),
        ):
            changes["name_by_user"] = own_name(strip.name_by_user)
        registry.async_update_device(pixels_id, **changes)

    @callback
    def strip_updated(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "update":
            follow(event.data["changes"])

    if not known:
        follow({"area_id": None, "labels": set(), "name_by_user": None})
    elif known.model == NAMESAKE_MODEL and not stays_namesake:
        follow({"name_by_user": known.name_by_user})
    entry.async_on_unload(
        async_track_device_registry_updated_event(hass, strip_id, strip_updated)
    )
    return dr.DeviceInfo(identifiers={identifier})


@callback
def async_pixel_name_key(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return how the translation keys start that go with the pixel device's name."""
    return "namesake_pixel" if _stays_namesake(hass, entry) else "pixel"


@callback
def async_segment_model(hass: HomeAssistant) -> str:
    """Return what a segment's device is called in place of a model."""
    return _text(hass, "config_subentries.segment.entry_type")


def _stays_namesake(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Return whether a new name for the device would alter one that its owner gave."""
    pixels = _pixel_device(hass, entry)
    if pixels is None or pixels.model != NAMESAKE_MODEL:
        return False
    strip = dr.async_get(hass).async_get_device_by_identifier(
        (DOMAIN, entry.entry_id), entry.entry_id
    )
    lights = er.async_entries_for_device(
        er.async_get(hass), pixels.id, include_disabled_entities=True
    )
    follows_strip = strip is not None and pixels.name_by_user == strip.name_by_user
    return not follows_strip or any(light.name for light in lights)


def _pixel_identifier(entry: ConfigEntry) -> tuple[str, str]:
    return DOMAIN, f"{entry.entry_id}_pixels"


def _pixel_device(hass: HomeAssistant, entry: ConfigEntry) -> dr.DeviceEntry | None:
    return dr.async_get(hass).async_get_device_by_identifier(
        _pixel_identifier(entry), entry.entry_id
    )


def _text(hass: HomeAssistant, path: str) -> str:
    """Return a text in the server's language, which is that of all devices."""
    category = path.partition(".")[0]
    texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{path}", "")
