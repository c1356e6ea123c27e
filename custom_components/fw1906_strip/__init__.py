"""Lights for LED strips with FW1906 chips, and others that take one data wire."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv, issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from .const import CONF_ENABLE_LIGHTS, CONF_PURE_WHITE, DOMAIN, PureWhite
from .runtime.blueprints import async_install_blueprints
from .runtime.calls.gatherer import async_get_gatherer
from .runtime.card.resource import async_setup_card
from .runtime.card.stream import entry_signal
from .runtime.card.websocket import async_setup_websocket
from .runtime.connections.power_switch import async_open_for_good
from .runtime.connections.release import async_release_all, async_release_unused
from .runtime.controller import Controller, StripConfigEntry
from .runtime.devices import new_devices_in_strips_area
from .runtime.issues.strip import StripIssues, async_clear_issues
from .runtime.segments import async_renumber_segments
from .runtime.storage.files import Storage
from .sensor import energy_store
from .services import async_setup_services
from .strip.errors import StripError

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]

UNLOADED: HassKey[dict[str, Controller]] = HassKey(DOMAIN)
"""The controller of each entry that is reloading, for the next one to take over."""


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions and the card, and install the blueprints."""
    hass.data[UNLOADED] = {}
    async_setup_services(hass)
    async_setup_websocket(hass)
    await async_setup_card(hass)
    await async_install_blueprints(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: StripConfigEntry) -> bool:
    """Start a strip."""
    async_renumber_segments(hass, entry)
    # Before anything is awaited, so that a change during set-up is not missed.
    entry.async_on_unload(entry.add_update_listener(_async_entry_changed))
    controller = Controller(hass, entry)
    try:
        await controller.async_start(hass.data[UNLOADED].get(entry.entry_id))
    except StripError as err:
        await controller.async_close_transports()
        raise ConfigEntryNotReady(
            translation_domain=DOMAIN,
            translation_key=err.key,
            translation_placeholders=err.placeholders,
        ) from err
    hass.data[UNLOADED].pop(entry.entry_id, None)
    entry.runtime_data = controller
    StripIssues(hass, entry).async_start()
    with new_devices_in_strips_area(hass, entry, controller.device_id):
        await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    async_dispatcher_send(hass, entry_signal(entry.entry_id), controller)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: StripConfigEntry) -> bool:
    """Stop a strip, and leave its LEDs as they are."""
    controller = entry.runtime_data
    if not await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        return False
    async_dispatcher_send(hass, entry_signal(entry.entry_id), None)
    async_get_gatherer(hass).async_flush()
    await controller.async_stop(for_good=entry.disabled_by is not None)
    await async_release_unused(hass, entry)
    # What could not be written must not be lost by disabling.
    if not entry.disabled_by or controller.storage.is_behind:
        hass.data[UNLOADED][entry.entry_id] = controller
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: StripConfigEntry) -> bool:
    """Bring an entry of version 1.1 or 1.2 up to 1.3, and leave its strip as it is."""
    if entry.version == 1 and entry.minor_version < 3:
        options = {CONF_PURE_WHITE: PureWhite.RGB.value, **entry.options}
        options.pop("fade_reports", None)
        data = {CONF_ENABLE_LIGHTS: True, **entry.data}
        hass.config_entries.async_update_entry(
            entry, data=data, options=options, minor_version=3
        )
        ir.async_delete_issue(hass, DOMAIN, f"segments_moved_{entry.entry_id}")
    return entry.version == 1


async def async_remove_entry(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Turn a deleted strip off, and remove its files and its repair issues."""
    hass.data.get(UNLOADED, {}).pop(entry.entry_id, None)
    async_clear_issues(hass, entry)
    await Storage(hass, entry.entry_id).async_remove()
    await energy_store(hass, entry.entry_id).async_remove()
    await async_release_all(hass, entry)
    await async_open_for_good(hass, entry.options)


async def _async_entry_changed(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    hass.config_entries.async_schedule_reload(entry.entry_id)
