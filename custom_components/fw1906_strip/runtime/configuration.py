"""Reads a config entry's data, options and subentries."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.util.color import color_temperature_to_rgb

from ..const import (
    CONF_AFTER_RESTART,
    CONF_CHANNEL_CURRENT_MA,
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_COLD_KELVIN,
    CONF_DEFAULT_TRANSITION,
    CONF_DIM_TO_WARM,
    CONF_DIMMING,
    CONF_FIRST,
    CONF_GAMMA,
    CONF_LAST,
    CONF_LEDS,
    CONF_LIVE_PORT,
    CONF_LIVE_SENDERS,
    CONF_MAX_CURRENT_MA,
    CONF_POWER_OFF_DELAY,
    CONF_POWER_ON_DELAY,
    CONF_PURE_WHITE,
    CONF_REVERSE,
    CONF_SUPPLY_VOLTAGE,
    CONF_SWITCH_STYLE,
    CONF_WARM_KELVIN,
    CONF_WHITE_BALANCE,
    CONF_WIRING,
    AfterRestart,
    Dimming,
    Lights,
    PureWhite,
    SegmentLeds,
    SwitchStyle,
)
from ..strip.color.calibration import Calibration
from ..strip.engine import Settings
from ..strip.hardware.chips import CHIPS, Chip
from ..strip.hardware.layout import Layout, View
from ..strip.hardware.leds import BOTH, COLOR, WHITE
from ..strip.hardware.wiring import Wiring

STRIP_KEY = "strip"
SEGMENT_HALVES = {
    SegmentLeds.ALL: BOTH,
    SegmentLeds.COLOR: COLOR,
    SegmentLeds.WHITE: WHITE,
}


def segment_key(segment: ConfigSubentry) -> str:
    """Return the key of a segment's light."""
    return f"segment_{segment.subentry_id}"


def unique_id_of(entry: ConfigEntry, key: str) -> str:
    """Rest a unique id on the entry, which outlives hosts and wirings."""
    return f"{entry.entry_id}_{key}"


def layout_of(data: Mapping[str, Any]) -> Layout:
    """Return the strip that an entry's data describes."""
    return Layout(
        CHIPS[data[CONF_CHIP]], Wiring(data[CONF_WIRING]), data[CONF_CHIP_COUNT]
    )


def default_options(chip: Chip) -> dict[str, Any]:
    """Return the options of a new strip."""
    return {
        CONF_DEFAULT_TRANSITION: 0.3,
        CONF_REVERSE: False,
        CONF_AFTER_RESTART: AfterRestart.RESTORE.value,
        CONF_SWITCH_STYLE: SwitchStyle.FADE.value,
        CONF_DIMMING: Dimming.EVEN.value,
        CONF_DIM_TO_WARM: False,
        CONF_PURE_WHITE: PureWhite.RGB.value,
        CONF_LIVE_PORT: 0,
        CONF_LIVE_SENDERS: [],
        CONF_GAMMA: 2.2,
        CONF_WARM_KELVIN: 2700,
        CONF_COLD_KELVIN: 6500,
        CONF_WHITE_BALANCE: [255, 255, 255],
        CONF_MAX_CURRENT_MA: 0,
        CONF_CHANNEL_CURRENT_MA: chip.output_ma,
        CONF_SUPPLY_VOLTAGE: chip.supply_voltage,
        CONF_POWER_ON_DELAY: 0.5,
        CONF_POWER_OFF_DELAY: 10,
    }


def settings_of(options: Mapping[str, Any], layout: Layout) -> Settings:
    """Return the settings in a full set of options."""
    return Settings(
        calibration=Calibration(
            leds=layout.leds,
            gamma=options[CONF_GAMMA],
            warm_kelvin=options[CONF_WARM_KELVIN],
            cold_kelvin=options[CONF_COLD_KELVIN],
            white_balance=options[CONF_WHITE_BALANCE],
            kelvin_to_rgb=color_temperature_to_rgb,
        ),
        default_transition=options[CONF_DEFAULT_TRANSITION],
        reverse=options[CONF_REVERSE],
        max_current_ma=options[CONF_MAX_CURRENT_MA],
        channel_current_ma=options[CONF_CHANNEL_CURRENT_MA],
        supply_voltage=options[CONF_SUPPLY_VOLTAGE],
    )


def segment_view(data: Mapping[str, Any], layout: Layout) -> View | None:
    """Return a segment's LEDs, or None if the strip lacks them."""
    halves = SEGMENT_HALVES[data[CONF_LEDS]] & layout.leds.halves
    if not halves or data[CONF_LAST] > layout.pixel_count:
        return None
    return View(data[CONF_FIRST] - 1, data[CONF_LAST], halves, data[CONF_REVERSE])


def pixel_light_halves(lights: Lights, layout: Layout) -> tuple[int, ...]:
    """Return the halves of each light that one pixel has."""
    if lights is Lights.NONE:
        return ()
    if lights is Lights.HALVES and layout.leds.halves == BOTH:
        return COLOR, WHITE
    return (layout.leds.halves,)
