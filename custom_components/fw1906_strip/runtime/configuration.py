"""Reads a config entry's data, options and subentries."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.util.color import color_temperature_to_rgb

from .. import const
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
    const.SegmentLeds.ALL: BOTH,
    const.SegmentLeds.COLOR: COLOR,
    const.SegmentLeds.WHITE: WHITE,
}


def segment_key(segment: ConfigSubentry) -> str:
    """Return the key of a segment's light."""
    return f"segment_{segment.subentry_id}"


def unique_id_of(entry: ConfigEntry, key: str) -> str:
    """Return an entity's unique id, which no change of host or wiring alters."""
    return f"{entry.entry_id}_{key}"


def segments_of(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return a strip's segments."""
    return entry.get_subentries_of_type(const.SUBENTRY_SEGMENT)


def further_runs(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return a strip's runs after the first, which is the entry's own data."""
    return entry.get_subentries_of_type(const.SUBENTRY_RUN)


def runs_data(entry: ConfigEntry) -> list[RunData]:
    """Return the data of every run, in order."""
    reverse = entry.options.get(const.CONF_REVERSE, False)
    first = {**entry.data, const.CONF_REVERSE: reverse}
    return [first, *(run.data for run in further_runs(entry))]


def run_names(entry: ConfigEntry) -> list[str]:
    """Return what to call every run, in order."""
    return [
        entry.title,
        *(f"{entry.title}: {run.title}" for run in further_runs(entry)),
    ]


def run_of(data: RunData, key: str = "") -> Run:
    """Return the run that some data describes."""
    count = data[const.CONF_CHIP_COUNT]
    return Run(
        CHIPS[data[const.CONF_CHIP]],
        Wiring(data[const.CONF_WIRING]),
        count,
        parse_numbers(data.get(const.CONF_SKIP, ""), count),
        data.get(const.CONF_REVERSE, False),
        key,
    )


def output_of(data: RunData) -> int:
    """Return the bridge's output that a run is on, which is the first unless chosen."""
    return int(data.get(const.CONF_OUTPUT) or 1)


def layout_of(entry: ConfigEntry) -> Layout:
    """Return the strip that an entry describes."""
    keys = [entry.entry_id, *(run.subentry_id for run in further_runs(entry))]
    return Layout(tuple(map(run_of, runs_data(entry), keys, strict=True)))


def default_options(chip: Chip) -> dict[str, Any]:
    """Return the options of a new strip."""
    return {
        const.CONF_DEFAULT_TRANSITION: 0.3,
        const.CONF_REVERSE: False,
        const.CONF_AFTER_RESTART: const.AfterRestart.RESTORE.value,
        const.CONF_SWITCH_STYLE: const.SwitchStyle.FADE.value,
        const.CONF_DIMMING: const.Dimming.EVEN.value,
        const.CONF_DIM_TO_WARM: False,
        const.CONF_PURE_WHITE: const.PureWhite.WHITE_LEDS.value,
        const.CONF_POWER_ON: const.PowerOn.PREVIOUS.value,
        const.CONF_LIVE_PORT: 0,
        const.CONF_LIVE_SENDERS: [],
        const.CONF_GAMMA: 2.2,
        const.CONF_WARM_KELVIN: 2700,
        const.CONF_COLD_KELVIN: 6500,
        const.CONF_WHITE_BALANCE: [255, 255, 255],
        const.CONF_MAX_CURRENT_MA: 0,
        const.CONF_CHANNEL_CURRENT_MA: chip.output_ma,
        const.CONF_SUPPLY_VOLTAGE: chip.supply_voltage,
        const.CONF_POWER_ON_DELAY: 0.5,
        const.CONF_POWER_OFF_DELAY: 10,
    }


def settings_of(entry: ConfigEntry, layout: Layout) -> Settings:
    """Return the engine's settings, from an entry's options and its segments."""
    options = default_options(layout.chip) | entry.options
    views = (segment_view(segment.data, layout) for segment in segments_of(entry))
    warm, pure_white = options[const.CONF_WARM_KELVIN], options[const.CONF_PURE_WHITE]
    return Settings(
        calibration=Calibration(
            leds=layout.leds,
            gamma=options[const.CONF_GAMMA],
            warm_kelvin=warm,
            cold_kelvin=options[const.CONF_COLD_KELVIN],
            white_balance=options[const.CONF_WHITE_BALANCE],
            kelvin_to_rgb=color_temperature_to_rgb,
            lowest_kelvin=options.get(const.CONF_LOWEST_KELVIN, warm),
            dim_to_warm=options[const.CONF_DIM_TO_WARM],
            pure_white_on_white_leds=pure_white == const.PureWhite.WHITE_LEDS,
        ),
        dimming=const.Dimming(options[const.CONF_DIMMING]),
        segments=[view for view in views if view],
        default_transition=options[const.CONF_DEFAULT_TRANSITION],
        max_current_ma=options[const.CONF_MAX_CURRENT_MA],
        channel_current_ma=entry.options.get(const.CONF_CHANNEL_CURRENT_MA),
        supply_voltage=options[const.CONF_SUPPLY_VOLTAGE],
    )


def segment_view(data: Mapping[str, Any], layout: Layout) -> View | None:
    """Return a segment's LEDs, or None if the strip lacks them."""
    halves = SEGMENT_HALVES[data[const.CONF_LEDS]] & layout.leds.halves
    first, last = data[const.CONF_FIRST], data[const.CONF_LAST]
    numbers = f"{first}-{last}, {data.get(const.CONF_MORE, '')}"
    try:
        spans = parse_ranges(numbers, layout.pixel_count)
    except StripError:
        return None
    return View(spans, halves, data[const.CONF_REVERSE]) if halves else None


def pixel_light_halves(lights: const.Lights, layout: Layout) -> tuple[int, ...]:
    """Return the halves of each light that one pixel has."""
    if lights is const.Lights.NONE:
        return ()
    if lights is const.Lights.HALVES and layout.leds.halves == BOTH:
        return COLOR, WHITE
    return (layout.leds.halves,)
