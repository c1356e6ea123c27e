"""The keys and values that config entries store, and the limits of a strip."""

from enum import StrEnum
import logging
from typing import Final

from .strip.output.dimming import Dimming as Dimming  # noqa: PLC0414

DOMAIN: Final = "fw1906_strip"
LOGGER = logging.getLogger(__package__)

CONF_CHIP: Final = "chip"
CONF_CHIP_COUNT: Final = "chip_count"
CONF_CLOCK_HZ: Final = "clock_hz"
CONF_ENABLE_LIGHTS: Final = "enable_lights"
CONF_LIGHTS: Final = "lights"
CONF_OUTPUT: Final = "output"
CONF_SEND_ONLY: Final = "send_only"
CONF_SKIP: Final = "skip"
CONF_START: Final = "start"
CONF_TRANSPORT: Final = "transport"
CONF_WIRING: Final = "wiring"

CONF_FIRST: Final = "first"
CONF_LAST: Final = "last"
CONF_LEDS: Final = "leds"
CONF_MORE: Final = "more"
CONF_REVERSE: Final = "reverse"

CONF_AFTER_RESTART: Final = "after_restart"
CONF_CHANNEL_CURRENT_MA: Final = "channel_current_ma"
CONF_COLD_KELVIN: Final = "cold_kelvin"
CONF_DEFAULT_TRANSITION: Final = "default_transition"
CONF_DIM_TO_WARM: Final = "dim_to_warm"
CONF_DIMMING: Final = "dimming"
CONF_GAMMA: Final = "gamma"
CONF_LIVE_PORT: Final = "live_port"
CONF_LIVE_SENDERS: Final = "live_senders"
CONF_LOWEST_KELVIN: Final = "lowest_kelvin"
CONF_MAX_CURRENT_MA: Final = "max_current_ma"
CONF_POWER_OFF_DELAY: Final = "power_off_delay"
CONF_POWER_ON: Final = "power_on"
CONF_POWER_ON_DELAY: Final = "power_on_delay"
CONF_POWER_PIN: Final = "power_pin"
CONF_POWER_SWITCH: Final = "power_switch"
CONF_PURE_WHITE: Final = "pure_white"
CONF_SUPPLY_VOLTAGE: Final = "supply_voltage"
CONF_SWITCH_STYLE: Final = "switch_style"
CONF_WARM_KELVIN: Final = "warm_kelvin"
CONF_WHITE_BALANCE: Final = "white_balance"

SUBENTRY_RUN: Final = "run"
SUBENTRY_SEGMENT: Final = "segment"
TRANSPORT_SPI: Final = "spi"
"""The other values of CONF_TRANSPORT are those of Firmware."""

MAX_NAME_LENGTH: Final = 255
MAX_LIST_LENGTH: Final = 4096
MAX_PIXEL_LIGHTS: Final = 2048
MAX_RUNS: Final = 16
MAX_SEGMENTS: Final = 256


class Lights(StrEnum):
    """Which lights a strip has for single pixels."""

    HALVES = "halves"
    PIXELS = "pixels"
    NONE = "none"


class SegmentLeds(StrEnum):
    """Which LEDs of its pixels a segment covers."""

    ALL = "all"
    COLOR = "color"
    WHITE = "white"


class PowerOn(StrEnum):
    """What our firmware shows when the bridge gets power."""

    PREVIOUS = "previous"
    OFF = "off"
    ON = "on"


class PureWhite(StrEnum):
    """Which LEDs show an RGB colour that is a white."""

    WHITE_LEDS = "white_leds"
    RGB = "rgb"


class SwitchStyle(StrEnum):
    """How a plain turn-on or turn-off looks. All but the first are wipes."""

    FADE = "fade"
    FORWARD = "forward"
    BACKWARD = "backward"
    OUTWARD = "outward"
    INWARD = "inward"


class AfterRestart(StrEnum):
    """What a strip shows when Home Assistant has started."""

    RESTORE = "restore"
    OFF = "off"
    ON = "on"
