"""Adds and edits segments."""

from typing import Any

import voluptuous as vol

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentryFlow,
    SubentryFlowResult,
    UnknownEntry,
    UnknownSubEntry,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from .. import const
from ..runtime.configuration import layout_of, segments_of
from ..runtime.segments import on_its_leds
from ..strip.hardware.layout import Layout
from ..strip.hardware.leds import BOTH
from ..strip.hardware.ranges import format_ranges, range_from
from .forms import (
    Fields,
    FormError,
    Forms,
    NumberBox,
    choice,
    name_in,
    ranges_in,
    whole_number,
)


class SegmentFlow(Forms[SubentryFlowResult], ConfigSubentryFlow):
    """One form, for a new segment or an existing one."""

    async def async_step_user(
        self, user_input: Fields | None = None
    ) -> SubentryFlowResult:
        """Add a segment, or edit one."""
        try:
            entry = self._get_entry()
            is_edit = self.source == SOURCE_RECONFIGURE
            segment = self._get_reconfigure_subentry() if is_edit else None
        except UnknownEntry, UnknownSubEntry:
            return self.async_abort(reason="deleted")
        if segment is None and len(segments_of(entry)) >= const.MAX_SEGMENTS:
            return self.async_abort(
                reason="too_many_segments",
                description_placeholders={"limit": str(const.MAX_SEGMENTS)},
            )
        layout, error = layout_of(entry), None
        if user_input is not None:
            try:
                title, data = name_in(user_input), _segment_in(user_input, layout)
            except FormError as err:
                error = err
            else:
                if segment is None:
                    return self.async_create_entry(title=title, data=data)
                return self.async_update_and_abort(
                    entry, segment, title=title, data=data
                )
        values: Fields = {const.CONF_FIRST: 1, const.CONF_LAST: layout.pixel_count}
        if segment:
            values = {CONF_NAME: segment.title, **on_its_leds(segment.data, layout)}
        fields: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(const.CONF_FIRST): NumberBox(),
            vol.Required(const.CONF_LAST): NumberBox(),
            vol.Optional(const.CONF_MORE): TextSelector(),
        }
        if layout.leds.halves == BOTH:
            marker = vol.Required(const.CONF_LEDS, default=const.SegmentLeds.ALL.value)
            fields[marker] = choice(const.SegmentLeds, const.CONF_LEDS)
        fields[vol.Required(const.CONF_REVERSE, default=False)] = BooleanSelector()
        count, values = layout.pixel_count, user_input or values
        return self._show("user", fields, values, error, last_step=True, count=count)

    async_step_reconfigure = async_step_user


def _segment_in(fields: Fields, layout: Layout) -> Fields:
    leds = fields.get(const.CONF_LEDS, const.SegmentLeds.ALL.value)
    data = {const.CONF_LEDS: leds, const.CONF_REVERSE: fields[const.CONF_REVERSE]}
    for key in const.CONF_FIRST, const.CONF_LAST:
        data[key] = whole_number(fields, key, 1, layout.pixel_count)
    if more := ranges_in(fields, const.CONF_MORE, layout.pixel_count):
        first = range_from(data[const.CONF_FIRST] - 1, data[const.CONF_LAST] - 1)
        _check_each_once(first, *more)
        data[const.CONF_MORE] = format_ranges(more)
    return on_its_leds(data, layout)


def _check_each_once(*pieces: range) -> None:
    seen: set[int] = set()
    for piece in pieces:
        if twice := seen.intersection(piece):
            raise FormError(const.CONF_MORE, "segment_repeats", pixel=min(twice) + 1)
        seen.update(piece)
