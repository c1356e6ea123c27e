"""The devices of a strip: its own, and one that holds its half and pixel lights."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.event import async_track_device_registry_updated_event

from ..const import DOMAIN
from ..strip.hardware.layout import Layout
from ..strip.transport.base import BridgeStatus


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
            model=f"Strip with {' and '.join(chips)} chips",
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
    identifier = DOMAIN, f"{entry.entry_id}_pixels"
    known = registry.async_get_device_by_identifier(identifier, entry.entry_id)
    if not needed:
        if known:
            registry.async_remove_device(known.id)
        return dr.DeviceInfo(identifiers={identifier})
    pixels_id = registry.async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={identifier},
        name=entry.title,
        model="Half and pixel lights",
        via_device_id=strip_id,
    ).id

    @callback
    def follow(before: dict[str, object]) -> None:
        strip, pixels = registry.async_get(strip_id), registry.async_get(pixels_id)
        if strip and pixels:
            same = {
                key
                for key, value in before.items()
                if getattr(pixels, key, None) == value
            }
            registry.async_update_device(
                pixels_id,
                area_id=(strip if "area_id" in same else pixels).area_id,
                labels=(strip if "labels" in same else pixels).labels,
                name_by_user=(strip if "name_by_user" in same else pixels).name_by_user,
            )

    @callback
    def strip_updated(event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        if event.data["action"] == "update":
            follow(event.data["changes"])

    if not known:
        follow({"area_id": None, "labels": set(), "name_by_user": None})
    entry.async_on_unload(
        async_track_device_registry_updated_event(hass, strip_id, strip_updated)
    )
    return dr.DeviceInfo(identifiers={identifier})
