"""Checks that a strip, its segments and its options fit each other."""

from collections.abc import Mapping
from math import ceil
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_NAME

from ..const import (
    CONF_CHIP_COUNT,
    CONF_LAST,
    CONF_LIGHTS,
    CONF_MAX_CURRENT_MA,
    CONF_WIRING,
    MAX_PIXEL_LIGHTS,
    Lights,
)
from ..runtime.configuration import pixel_light_halves, segment_view
from ..strip.hardware.layout import Layout
from .fields import FormError

MAX_LIMIT_MA = 1_000_000
# Less would not light two LEDs, so it is a number of amperes.
MIN_LIMIT_MA = 25


def name_in(fields: Mapping[str, Any]) -> str:
    """Return a form's name, or raise FormError."""
    if not (name := " ".join(fields[CONF_NAME].split())):
        raise FormError(CONF_NAME, "name_empty")
    return name


def checked_limit(limit: float, idle_ma: float) -> int:
    """Return a current limit under which the chips can light, or raise FormError."""
    least = max(ceil(idle_ma), MIN_LIMIT_MA)
    if limit != 0 and not least <= limit:
        raise FormError(CONF_MAX_CURRENT_MA, "limit_too_low", least=least)
    return round(limit)


def check_length(entry: ConfigEntry, layout: Layout, field: str) -> None:
    """Refuse a length that would cut a segment or outgrow the current limit."""
    for segment in entry.subentries.values():
        if segment.data[CONF_LAST] > layout.pixel_count:
            raise FormError(
                field,
                "segment_cut",
                segment=segment.title,
                last=segment.data[CONF_LAST],
                count=layout.pixel_count,
            )
    limit = entry.options.get(CONF_MAX_CURRENT_MA, 0)
    if 0 < limit < layout.idle_ma:
        raise FormError(
            CONF_CHIP_COUNT, "limit_outgrown", idle=f"{layout.idle_ma:g}", limit=limit
        )


def check_wiring(entry: ConfigEntry | None, layout: Layout, lights: Lights) -> None:
    """Refuse a wiring with too many lights, or without the LEDs of a segment."""
    count = layout.pixel_count * len(pixel_light_halves(lights, layout))
    if count > MAX_PIXEL_LIGHTS:
        raise FormError(
            CONF_LIGHTS, "too_many_lights", count=count, limit=MAX_PIXEL_LIGHTS
        )
    if entry is None:
        return
    check_length(entry, layout, CONF_WIRING)
    for segment in entry.subentries.values():
        if segment_view(segment.data, layout) is None:
            raise FormError(CONF_WIRING, "segment_leds_lost", segment=segment.title)
