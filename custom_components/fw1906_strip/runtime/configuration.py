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
    CONF_LOWEST_KELVIN,
    CONF_MAX_CURRENT_MA,
    CONF_MORE,
    CONF_POWER_OFF_DELAY,
    CONF_POWER_ON,
    CONF_POWER_ON_DELAY,
    CONF_PURE_WHITE,
    CONF_REVERSE,
    CONF_SKIP,
    CONF_SUPPLY_VOLTAGE,
    CONF_SWITCH_STYLE,
    CONF_WARM_KELVIN,
    CONF_WHITE_BALANCE,
    CONF_WIRING,
    SUBENTRY_RUN,
    SUBENTRY_SEGMENT,
    AfterRestart,
    Dimming,
    Lights,
    PowerOn,
    PureWhite,
    SegmentLeds,
    SwitchStyle,
)
from ..strip.color.calibration import Calibration
from ..strip.engine import Settings
from ..strip.errors import StripError
from ..strip.hardware.chips import CHIPS, Chip
from ..strip.hardware.layout import Layout, Run
from ..strip.hardware.leds import BOTH, COLOR, WHITE
from ..strip.hardware.ranges import parse_numbers, parse_ranges
from ..strip.hardware.view import View
from ..strip.hardware.wiring import Wiring

type RunData = Mapping[str, Any]
"""The stored fields of one run: its connection and its chips."""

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
    """Return an entity's unique id, which no change of host or wiring alters."""
    return f"{entry.entry_id}_{key}"


def segments_of(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return a strip's segments."""
    return entry.get_subentries_of_type(SUBENTRY_SEGMENT)


def further_runs(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return a strip's runs after the first, which is the entry's own data."""
    return entry.get_subentries_of_type(SUBENTRY_RUN)


def runs_data(entry: ConfigEntry) -> list[RunData]:
    """Return the data of every run, in order."""
    first = {**entry.data, CONF_REVERSE: entry.options.get(CONF_REVERSE, False)}
    return [first, *(run.data for run in further_runs(entry))]


def run_names(entry: ConfigEntry) -> list[str]:
    """Return what to call every run, in order."""
    return [
        entry.title,
        *(f"{entry.title}: {run.title}" for run in further_runs(entry)),
    ]


def run_of(data: RunData, key: str = "") -> Run:
    """Return the run that some data describes."""
    count = data[CONF_CHIP_COUNT]
    return Run(
        CHIPS[data[CONF_CHIP]],
        Wiring(data[CONF_WIRING]),
        count,
        parse_numbers(data.get(CONF_SKIP, ""), count),
        data.get(CONF_REVERSE, False),
        key,
    )


def layout_of(entry: ConfigEntry) -> Layout:
    """Return the strip that an entry describes."""
    keys = [entry.entry_id, *(run.subentry_id for run in further_runs(entry))]
    return Layout(tuple(map(run_of, runs_data(entry), keys, strict=True)))


def default_options(chip: Chip) -> dict[str, Any]:
    """Return the options of a new strip."""
    return {
        CONF_DEFAULT_TRANSITION: 0.3,
        CONF_REVERSE: False,
        CONF_AFTER_RESTART: AfterRestart.RESTORE.value,
        CONF_SWITCH_STYLE: SwitchStyle.FADE.value,
        CONF_DIMMING: Dimming.EVEN.value,
        CONF_DIM_TO_WARM: False,
        CONF_PURE_WHITE: PureWhite.WHITE_LEDS.value,
        CONF_POWER_ON: PowerOn.PREVIOUS.value,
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


def settings_of(entry: ConfigEntry, layout: Layout) -> Settings:
    """Return the settings in an entry's options."""
    options = default_options(layout.chip) | entry.options
    views = (segment_view(segment.data, layout) for segment in segments_of(entry))
    return Settings(
        calibration=Calibration(
            leds=layout.leds,
            gamma=options[CONF_GAMMA],
            warm_kelvin=options[CONF_WARM_KELVIN],
            cold_kelvin=options[CONF_COLD_KELVIN],
            white_balance=options[CONF_WHITE_BALANCE],
            kelvin_to_rgb=color_temperature_to_rgb,
            lowest_kelvin=options.get(CONF_LOWEST_KELVIN, options[CONF_WARM_KELVIN]),
            dim_to_warm=options[CONF_DIM_TO_WARM],
            pure_white_on_white_leds=options[CONF_PURE_WHITE] == PureWhite.WHITE_LEDS,
        ),
        dimming=Dimming(options[CONF_DIMMING]),
        segments=[view for view in views if view],
        default_transition=options[CONF_DEFAULT_TRANSITION],
        max_current_ma=options[CONF_MAX_CURRENT_MA],
        channel_current_ma=entry.options.get(CONF_CHANNEL_CURRENT_MA),
        supply_voltage=options[CONF_SUPPLY_VOLTAGE],
    )


def segment_view(data: Mapping[str, Any], layout: Layout) -> View | None:
    """Return a segment's LEDs, or None if the strip lacks them."""
    halves = SEGMENT_HALVES[data[CONF_LEDS]] & layout.leds.halves
    numbers = f"{data[CONF_FIRST]}-{data[CONF_LAST]}, {data.get(CONF_MORE, '')}"
    try:
        spans = parse_ranges(numbers, layout.pixel_count)
    except StripError:
        return None
    return View(spans, halves, data[CONF_REVERSE]) if halves else None


def pixel_light_halves(lights: Lights, layout: Layout) -> tuple[int, ...]:
    """Return the halves of each light that one pixel has."""
    if lights is Lights.NONE:
        return ()
    if lights is Lights.HALVES and layout.leds.halves == BOTH:
        return COLOR, WHITE
    return (layout.leds.halves,)
