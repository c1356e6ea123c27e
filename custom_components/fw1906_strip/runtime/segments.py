"""Keeps segments on their LEDs when a change to the runs renumbers the pixels.

Beside its pixel numbers, a segment stores where on the data wires those pixels are.
The numbers follow from these places, so undoing a change brings back what it cut off.
"""

from collections.abc import Iterable, Mapping
from itertools import groupby
from operator import itemgetter
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_FIRST, CONF_LAST, CONF_MORE
from ..strip.hardware.layout import Layout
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
        places = ((run, at) for run, *span in data[CONF_PLACES] for at in range(*span))
        kept = {key: value for key, value in data.items() if key != CONF_MORE}
        return kept | numbers_of(map(layout.pixel_at.get, places))
    if (view := segment_view(data, layout)) is None:
        return dict(data)
    by_run = groupby((layout.places[index] for index in view.indices), itemgetter(0))
    pieces = [
        [run, span.start, span.stop, span.step]
        for run, group in by_run
        for span in ranges_of(at for _, at in group)
    ]
    return {**data, CONF_PLACES: pieces}


def numbers_of(pixels: Iterable[int | None]) -> dict[str, Any]:
    """Return the fields for those pixels that exist. Without any, both ends are 0."""
    if not (spans := ranges_of(index for index in pixels if index is not None)):
        return {CONF_FIRST: 0, CONF_LAST: 0}
    more = {CONF_MORE: format_ranges(spans[1:])} if spans[1:] else {}
    return {CONF_FIRST: spans[0][0] + 1, CONF_LAST: spans[0][-1] + 1, **more}
