"""Names that are stored or public."""

from enum import StrEnum
import logging
from typing import Final

DOMAIN: Final = "fw1906_strip"
LOGGER = logging.getLogger(__package__)

CONF_CHIP: Final = "chip"
CONF_CHIP_COUNT: Final = "chip_count"
CONF_CLOCK_HZ: Final = "clock_hz"
CONF_LIGHTS: Final = "lights"
CONF_SEND_ONLY: Final = "send_only"
CONF_TRANSPORT: Final = "transport"
CONF_WIRING: Final = "wiring"

CONF_FIRST: Final = "first"
CONF_LAST: Final = "last"
CONF_LEDS: Final = "leds"
CONF_REVERSE: Final = "reverse"

CONF_AFTER_RESTART: Final = "after_restart"
CONF_CHANNEL_CURRENT_MA: Final = "channel_current_ma"
CONF_COLD_KELVIN: Final = "cold_kelvin"
CONF_DEFAULT_TRANSITION: Final = "default_transition"
CONF_GAMMA: Final = "gamma"
CONF_MAX_CURRENT_MA: Final = "max_current_ma"
CONF_POWER_OFF_DELAY: Final = "power_off_delay"
CONF_POWER_ON_DELAY: Final = "power_on_delay"
CONF_POWER_PIN: Final = "power_pin"
CONF_POWER_SWITCH: Final = "power_switch"
CONF_SUPPLY_VOLTAGE: Final = "supply_voltage"
CONF_WARM_KELVIN: Final = "warm_kelvin"
CONF_WHITE_BALANCE: Final = "white_balance"

SUBENTRY_SEGMENT: Final = "segment"
TRANSPORT_SPI: Final = "spi"
"""The other values of CONF_TRANSPORT are those of Firmware."""

MAX_COLORS: Final = 4096
MAX_PIXEL_LIGHTS: Final = 2048
MAX_SEGMENTS: Final = 256


class Lights(StrEnum):
    """Which small lights a strip has."""

    HALVES = "halves"
    PIXELS = "pixels"
    NONE = "none"


class SegmentLeds(StrEnum):
    """Which LEDs of its pixels a segment covers."""

    ALL = "all"
    COLOR = "color"
    WHITE = "white"


class AfterRestart(StrEnum):
    """What a strip shows when Home Assistant has started."""

    RESTORE = "restore"
    OFF = "off"
    ON = "on"
