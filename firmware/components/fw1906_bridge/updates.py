"""ESPHome's updates and its safe mode, set up for a light.

This is not in the packages, so that it also reaches an `ota` that the user wrote.
"""

import logging

from esphome import preferences
from esphome.components.safe_mode import CONF_BOOT_IS_GOOD_AFTER
import esphome.config_validation as cv
from esphome.const import (
    CONF_API,
    CONF_ENCRYPTION,
    CONF_ESPHOME,
    CONF_KEY,
    CONF_OTA,
    CONF_PASSWORD,
    CONF_PLATFORM,
    CONF_SAFE_MODE,
    CONF_STORAGE,
)
from esphome.types import ConfigType

_LOGGER = logging.getLogger(__name__)

GOOD_BOOT = cv.positive_time_period_milliseconds("10s")
DEFAULT_GOOD_BOOT = cv.positive_time_period_milliseconds("1min")


def lock(full_config: ConfigType) -> None:
    """Make updates need the API's key, unless they have a lock of their own.

    The Device Builder writes a key and a bare `ota`, which takes anybody's image.
    """
    entries = [
        entry
        for entry in full_config.get(CONF_OTA, ())
        if entry[CONF_PLATFORM] == CONF_ESPHOME
    ]
    if not entries or any({CONF_PASSWORD, CONF_ENCRYPTION} & {*e} for e in entries):
        return
    if key := full_config.get(CONF_API, {}).get(CONF_ENCRYPTION, {}).get(CONF_KEY):
        for entry in entries:
            entry[CONF_ENCRYPTION] = {CONF_KEY: key}
    else:
        _LOGGER.info(
            "Anyone on the network can update this bridge. "
            "To lock it, set 'key' under 'encryption' in 'api'"
        )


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
