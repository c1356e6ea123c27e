"""The steps that ask for a run's chips, once the way to them is known."""

from abc import abstractmethod
from contextlib import suppress
from dataclasses import replace
from typing import Any

import voluptuous as vol

from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import FlowResult
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from ..const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_MAX_CURRENT_MA,
    CONF_OUTPUT,
    CONF_REVERSE,
    CONF_SKIP,
    CONF_START,
)
from ..runtime.texts import async_text, escape
from ..strip.errors import StripError
from ..strip.hardware.chips import CHIPS
from ..strip.hardware.layout import MAX_CHIPS
from ..strip.hardware.ranges import format_ranges, parse_numbers, ranges_of
from ..strip.transport.base import BridgeSegment, TransportError
from .checks import LIMIT_BOX, check_chips, check_place, describe_draw
from .draft import Draft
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

CONF_MOVE_TOGETHER = "move_together"
BOUNDS = {
    CONF_CHIP_COUNT: (1, MAX_CHIPS),
    CONF_OUTPUT: (1, 255),
    CONF_START: (0, 1_000_000),
}


class StripSteps[ResultT: FlowResult[Any, Any]](Forms[ResultT]):
    """Asks for the chips and their place, and says what the bridge needs for them."""

    _draft: Draft
    _wled_segments: tuple[BridgeSegment, ...] = ()

    async def async_step_strip(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the name and the chips."""
        draft = self._draft
        if user_input is None:
            if draft.replaces and not draft.receiver.runs:
                # The connection stays as it is, so no step has met the receiver yet.
                await draft.receiver.async_find_runs()
                with suppress(TransportError):
                    await draft.async_probe(draft.fields[CONF_CHIP_COUNT])
            return self._show_strip()
        try:
            draft = self._draft_from(user_input)
            check_chips(draft)
            check_place(draft)
            count = draft.fields.get(CONF_CHIP_COUNT, draft.capacity or 1)
            await draft.async_probe(count)
        except StripError as err:
            return self._show_strip(user_input, err)
        self._draft = draft
        if status := draft.receiver.status:
            # They count WLED's LEDs, whose size changes if the findings are followed.
            self._wled_segments = self._wled_segments or status.segments
        return await self.async_step_findings()

    async def async_step_findings(self, user_input: Fields | None = None) -> ResultT:
        """List the settings to change on the bridge, if there are any."""
        if user_input is None and (text := await _async_describe_findings(self._draft)):
            return self._show("findings", {}, findings=text)
        return await self.async_step_wiring()

    @abstractmethod
    async def async_step_wiring(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the order of the channels."""

    def _show_strip(
        self, typed: Fields | None = None, error: StripError | None = None
    ) -> ResultT:
        draft = self._draft
        known, receiver = draft.fields, draft.receiver
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): TextSelector(),
            vol.Required(CONF_CHIP, default=known[CONF_CHIP]): choice(CHIPS, CONF_CHIP),
        }
        if receiver.is_plain:
            if draft.companions:
                together = vol.Required(
                    CONF_MOVE_TOGETHER, default=draft.moves_together
                )
                schema[together] = BooleanSelector()
            start = known.get(CONF_START, 0)
            schema[vol.Required(CONF_START, default=start)] = NumberBox()
        elif CONF_OUTPUT in known or receiver.has_choice:
            schema[vol.Optional(CONF_OUTPUT)] = NumberBox()
        schema[vol.Optional(CONF_CHIP_COUNT)] = NumberBox()
        if draft.is_first:
            # The frontend would fill a required box in with 0, which means no limit.
            schema[vol.Optional(CONF_MAX_CURRENT_MA)] = LIMIT_BOX
        else:
            reverse = known.get(CONF_REVERSE, False)
            schema[vol.Required(CONF_REVERSE, default=reverse)] = BooleanSelector()
        schema[vol.Optional(CONF_SKIP)] = TextSelector()
        free = ", ".join(str(output.number) for output in draft.free_outputs)
        values = draft.old_options | draft.options | known | {CONF_NAME: draft.name}
        others = ", ".join(escape(run.title) for run in draft.companions)
        texts = describe_draw(draft, known.get(CONF_CHIP_COUNT))
        texts |= {"free": free or "?", "others": others, "chip": draft.chip.name}
        return self._show("strip", schema, typed or values, error, **texts)

    def _draft_from(self, typed: Fields) -> Draft:
        """Return the draft as the strip form has it, or raise FormError."""
        draft = self._draft
        name = name_in(typed)
        fields = {
            k: v for k, v in draft.fields.items() if k not in (*BOUNDS, CONF_SKIP)
        }
        fields |= {key: typed[key] for key in (CONF_CHIP, CONF_REVERSE) if key in typed}
        for key, bounds in BOUNDS.items():
            if key in typed and (value := whole_number(typed, key, *bounds)):
                fields[key] = value
        highest = fields.get(CONF_CHIP_COUNT, MAX_CHIPS)
        if skip := ranges_in(typed, CONF_SKIP, highest):
            each_once = sorted(parse_numbers(format_ranges(skip), highest))
            fields[CONF_SKIP] = format_ranges(ranges_of(each_once))
        return replace(
            draft,
            name=name,
            fields=fields,
            options=draft.options | (_limit_in(typed) if draft.is_first else {}),
            moves_together=typed.get(CONF_MOVE_TOGETHER, True),
            rewired=[],
        )


def _limit_in(typed: Fields) -> Fields:
    if CONF_MAX_CURRENT_MA not in typed:
        raise FormError(CONF_MAX_CURRENT_MA, "limit_missing")
    return {CONF_MAX_CURRENT_MA: LIMIT_BOX.read(typed, CONF_MAX_CURRENT_MA)}


async def _async_describe_findings(draft: Draft) -> str:
    """Return the settings to change on the bridge, as a Markdown list."""
    if (status := draft.receiver.status) is None:
        return ""
    hass, lines = draft.receiver.hass, []
    for issue in status.issues:
        plain = {**issue.placeholders, "name": draft.name}
        values = {key: escape(value) for key, value in plain.items()}
        values["url"] = str(status.url)
        lines.append(
            await async_text(hass, f"common.{issue.key}", **values)
            or await async_text(hass, f"issues.{issue.key}.description", **values)
        )
    return "\n".join(f"- {line}" for line in lines)
