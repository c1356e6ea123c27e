"""Names the segments that light other LEDs since an earlier run went or changed."""

from itertools import chain
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.util.hass_dict import HassKey

from ...const import CONF_FIRST, CONF_LAST, CONF_MORE, DOMAIN
from ...strip.hardware.ranges import parse_ranges
from ..configuration import further_runs, layout_of, segment_view, segments_of
from ..markdown import escape


class _Places(NamedTuple):
    """Where a strip's runs and segments lie."""

    runs: list[tuple[str, int]]
    """The id and the pixel count of each."""
    segments: dict[str, str]
    """The pixels of each that fits, as they would be typed."""


PLACES: HassKey[dict[str, _Places]] = HassKey(f"{DOMAIN}_places")
"""Each entry as it was last set up."""


@callback
def async_report_moved_segments(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Compare a strip with how it was. A segment is named until it is changed."""
    places = hass.data.setdefault(PLACES, {})
    new = _places_of(entry)
    old, places[entry.entry_id] = places.get(entry.entry_id, new), new
    issue = ir.async_get(hass).async_get_issue(DOMAIN, _issue_id(entry))
    named = (issue and issue.data) or {}
    unmoved, count = _unmoved_pixels(old, new), sum(count for _, count in new.runs)
    moved = {
        key: pixels
        for key, pixels in new.segments.items()
        if named.get(key) == pixels
        or (
            old.segments.get(key) == pixels
            and max(chain(*parse_ranges(pixels, count))) >= unmoved
        )
    }
    if not moved:
        ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))
        return
    lines = (f"- {escape(entry.subentries[key].title)}" for key in moved)
    ir.async_create_issue(
        hass,
        DOMAIN,
        _issue_id(entry),
        data=dict(moved),
        is_fixable=True,
        # Nothing tells of it afterwards.
        is_persistent=True,
        severity=ir.IssueSeverity.WARNING,
        translation_key="segments_moved",
        translation_placeholders={
            "strip": entry.title,
            "name": escape(entry.title),
            "segments": "\n".join(lines),
        },
    )


@callback
def async_forget_segments(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Drop what is known of an entry that is removed."""
    hass.data.get(PLACES, {}).pop(entry.entry_id, None)
    ir.async_delete_issue(hass, DOMAIN, _issue_id(entry))


def _issue_id(entry: ConfigEntry) -> str:
    return f"segments_moved_{entry.entry_id}"


def _places_of(entry: ConfigEntry) -> _Places:
    layout = layout_of(entry)
    ids = [entry.entry_id, *(run.subentry_id for run in further_runs(entry))]
    segments = {}
    for segment in segments_of(entry):
        data = segment.data
        if segment_view(data, layout) is not None:
            pieces = f"{data[CONF_FIRST]}-{data[CONF_LAST]}", data.get(CONF_MORE)
            segments[segment.subentry_id] = ", ".join(filter(None, pieces))
    counts = (run.pixel_count for run in layout.runs)
    return _Places(list(zip(ids, counts, strict=True)), segments)


def _unmoved_pixels(old: _Places, new: _Places) -> int:
    """Return how many pixels from the start are still on the same run."""
    count = 0
    for (old_id, was), (new_id, now) in zip(old.runs, new.runs, strict=False):
        if old_id != new_id:
            break
        count += min(was, now)
        if was != now:
            break
    return count
