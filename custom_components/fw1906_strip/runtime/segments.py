"""Keeps segments on their LEDs when a change to the runs renumbers the pixels.

Beside its pixel numbers, a segment stores where on the data wires those pixels are.
The numbers follow from these places, so undoing a change brings back what it cut off.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_FIRST, CONF_LAST, CONF_MORE
from ..strip.hardware.layout import NO_PIXEL, Layout, Numbers
from ..strip.hardware.ranges import format_ranges, ranges_of
from .configuration import layout_of, segment_view, segments_of

CONF_PLACES = "places"
"""For each piece, its run's key and the start, stop and step of its places."""


@callback
def async_renumber_segments(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Give each segment the numbers that its LEDs have now."""
    layout = layout_of(entry)
    for segment in segments_of(entry):
        data = on_its_leds(segment.data, layout)
        hass.config_entries.async_update_subentry(entry, segment, data=data)


def on_its_leds(data: Mapping[str, Any], layout: Layout) -> dict[str, Any]:
    """Return a segment's data with its present numbers, or with its places if new."""
    if CONF_PLACES in data:
        kept = {key: value for key, value in data.items() if key != CONF_MORE}
        return kept | numbers_of(
            layout.pixels_at(run, np.arange(*span)) for run, *span in data[CONF_PLACES]
        )
    if (view := segment_view(data, layout)) is None:
        return dict(data)
    pixels = np.arange(layout.pixel_count)[view.columns]
    return {**data, CONF_PLACES: [*_places_of(pixels, layout)]}


def numbers_of(pieces: Iterable[Numbers]) -> dict[str, Any]:
    """Return the fields for those pixels that exist. Without any, both ends are 0."""
    pixels = np.concatenate([[NO_PIXEL], *pieces])
    if not (spans := ranges_of(pixels[pixels != NO_PIXEL])):
        return {CONF_FIRST: 0, CONF_LAST: 0}
    more = {CONF_MORE: format_ranges(spans[1:])} if spans[1:] else {}
    return {CONF_FIRST: spans[0][0] + 1, CONF_LAST: spans[0][-1] + 1, **more}


def _places_of(pixels: Numbers, layout: Layout) -> Iterator[list[object]]:
    runs = np.searchsorted(layout.joints, pixels, side="right")
    cuts = np.flatnonzero(runs[1:] != runs[:-1]) + 1
    for piece, number in zip(np.split(pixels, cuts), runs[[0, *cuts]], strict=True):
        run, start = layout.starts[number]
        for span in ranges_of(run.places[piece - start]):
            yield [run.key, span.start, span.stop, span.step]
