"""Adds and edits segments."""

from typing import Any

import voluptuous as vol

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from ..const import (
    CONF_FIRST,
    CONF_LAST,
    CONF_LEDS,
    CONF_MORE,
    CONF_REVERSE,
    MAX_SEGMENTS,
    SegmentLeds,
)
from ..runtime.configuration import layout_of, segment_view, segments_of
from ..strip.hardware.layout import Layout
from ..strip.hardware.ranges import format_ranges
from .checks import name_in
from .fields import FormError, choice, number, placeholders_of, ranges_in

SCHEMA = vol.Schema(
    {
        vol.Required(CONF_NAME): TextSelector(),
        vol.Required(CONF_FIRST): number(),
        vol.Required(CONF_LAST): number(),
        vol.Optional(CONF_MORE): TextSelector(),
        vol.Required(CONF_LEDS, default=SegmentLeds.ALL.value): choice(
            SegmentLeds, CONF_LEDS, dropdown=True
        ),
        vol.Required(CONF_REVERSE, default=False): BooleanSelector(),
    }
)


class SegmentFlow(ConfigSubentryFlow):
    """One form, for a new segment or an existing one."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Add a segment."""
        entry = self._get_entry()
        if len(segments_of(entry)) >= MAX_SEGMENTS:
            return self.async_abort(
                reason="too_many_segments",
                description_placeholders={"limit": str(MAX_SEGMENTS)},
            )
        whole = {CONF_FIRST: 1, CONF_LAST: layout_of(entry).pixel_count}
        return self._step("user", user_input, whole)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit a segment."""
        segment = self._get_reconfigure_subentry()
        current = {CONF_NAME: segment.title, **segment.data}
        return self._step("reconfigure", user_input, current)

    def _step(
        self, step_id: str, user_input: dict[str, Any] | None, initial: dict[str, Any]
    ) -> SubentryFlowResult:
        entry = self._get_entry()
        layout, error = layout_of(entry), None
        if user_input is not None:
            try:
                title, data = name_in(user_input), _segment_in(user_input, layout)
            except FormError as err:
                error = err
            else:
                if self.source != SOURCE_RECONFIGURE:
                    return self.async_create_entry(title=title, data=data)
                return self.async_update_and_abort(
                    entry, self._get_reconfigure_subentry(), title=title, data=data
                )
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(
                SCHEMA, user_input or initial
            ),
            errors={error.field: error.key} if error else {},
            description_placeholders=placeholders_of(error, count=layout.pixel_count),
        )


def _segment_in(fields: dict[str, Any], layout: Layout) -> dict[str, Any]:
    data = {key: fields[key] for key in (CONF_LEDS, CONF_REVERSE)}
    for key in CONF_FIRST, CONF_LAST:
        if not 1 <= fields[key] <= layout.pixel_count or fields[key] % 1:
            raise FormError(key, "segment_outside")
        data[key] = int(fields[key])
    if data[CONF_FIRST] > data[CONF_LAST]:
        raise FormError(CONF_LAST, "segment_backwards")
    if more := ranges_in(fields, CONF_MORE, layout.pixel_count):
        _check_each_once(range(data[CONF_FIRST] - 1, data[CONF_LAST]), *more)
        data[CONF_MORE] = format_ranges(more)
    if segment_view(data, layout) is None:
        raise FormError(CONF_LEDS, "segment_no_leds")
    return data


def _check_each_once(*pieces: range) -> None:
    seen: set[int] = set()
    for piece in pieces:
        if twice := seen.intersection(piece):
            raise FormError(CONF_MORE, "segment_repeats", pixel=min(twice) + 1)
        seen.update(piece)
