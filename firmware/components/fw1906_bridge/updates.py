"""ESPHome's updates, its hotspot and its safe mode, set up for a light.

This is not in the packages, so that it also reaches an `ota` that the user wrote.
"""

import logging

from esphome import preferences
import esphome.codegen as cg
from esphome.components.safe_mode import CONF_BOOT_IS_GOOD_AFTER
import esphome.config_validation as cv
from esphome.const import (
    CONF_AP,
    CONF_API,
    CONF_AUTH,
    CONF_ENCRYPTION,
    CONF_ESPHOME,
    CONF_ID,
    CONF_KEY,
    CONF_OTA,
    CONF_PASSWORD,
    CONF_PLATFORM,
    CONF_SAFE_MODE,
    CONF_STORAGE,
    CONF_WEB_SERVER,
    CONF_WIFI,
)
from esphome.core import CORE
from esphome.types import ConfigType

_LOGGER = logging.getLogger(__name__)

CONF_AP_TIMEOUT = "ap_timeout"
GOOD_BOOT = cv.positive_time_period_milliseconds("10s")
DEFAULT_GOOD_BOOT = cv.positive_time_period_milliseconds("1min")


def lock(full_config: ConfigType) -> None:
    """Make updates need the API's key, unless they have a lock of their own.

    The Device Builder writes a key and a bare `ota`, which takes anybody's image.
    """
    entries = _entries(full_config, CONF_ESPHOME)
    if not entries or any(map(_has_lock, entries)):
        return
    if key := _api_key(full_config):
        for entry in entries:
            entry.pop(CONF_PASSWORD, None)
            entry[CONF_ENCRYPTION] = {CONF_KEY: key}
    else:
        _LOGGER.info(
            "This file has no 'key' under 'encryption' in 'api', so a paired bridge "
            "takes updates only after five short power-ups"
        )


def drop_open_upload_page(full_config: ConfigType) -> None:
    """Leave out the upload page, unless the web server asks for a password.

    The hotspot's portal brings that page with it, and it takes anybody's image.
    """
    if CONF_AUTH in full_config.get(CONF_WEB_SERVER, {}):
        return
    if pages := _entries(full_config, CONF_WEB_SERVER):
        _LOGGER.info("Updates through a web page need 'auth' under 'web_server'")
        full_config[CONF_OTA] = [e for e in full_config[CONF_OTA] if e not in pages]


async def gate(bridge: cg.MockObj, full_config: ConfigType) -> None:
    """Let the bridge shut what has no secret, while it is not open."""
    bridge_gate = cg.MockObj(bridge.gate(), "->")
    for entry in _entries(full_config, CONF_ESPHOME):
        if not _has_lock(entry):
            cg.add(bridge_gate.set_updates(await cg.get_variable(entry[CONF_ID])))
        elif CONF_ENCRYPTION not in entry and not _api_key(full_config):
            # Anybody may set the key of an API that has none, and that key would get
            # an update past the password.
            CORE.defines = {
                define
                for define in CORE.defines
                if not define.name.startswith("USE_OTA_ENCRYPTION")
            }
    hotspot = full_config.get(CONF_WIFI, {}).get(CONF_AP)
    if hotspot is not None and not hotspot.get(CONF_PASSWORD):
        cg.add_define("USE_FW1906_GATED_HOTSPOT")
        cg.add(bridge_gate.set_hotspot_timeout(hotspot[CONF_AP_TIMEOUT]))


def _entries(full_config: ConfigType, platform: str) -> list[ConfigType]:
    return [e for e in full_config.get(CONF_OTA, ()) if e[CONF_PLATFORM] == platform]


def _has_lock(entry: ConfigType) -> bool:
    return CONF_ENCRYPTION in entry or bool(entry.get(CONF_PASSWORD))


def _api_key(full_config: ConfigType) -> str | None:
    return full_config.get(CONF_API, {}).get(CONF_ENCRYPTION, {}).get(CONF_KEY)


def calm_safe_mode(full_config: ConfigType) -> None:
    """Keep a wall switch from starting safe mode, in which FW1906 chips are white."""
    if (safe_mode := full_config.get(CONF_SAFE_MODE)) is None:
        return
    # A power cut before this time also rolls an update back.
    if safe_mode[CONF_BOOT_IS_GOOD_AFTER] == DEFAULT_GOOD_BOOT:
        safe_mode[CONF_BOOT_IS_GOOD_AFTER] = GOOD_BOOT
    try:
        preferences.validate_rtc_storage(True)
    except cv.Invalid:
        return
    # That memory keeps the count over a crash, but not over a power cut.
    safe_mode[CONF_STORAGE] = preferences.STORAGE_RTC
