"""The steps that ask for a run's wiring, and end the flow."""

from abc import abstractmethod
from typing import Any, override

import voluptuous as vol

from homeassistant.const import CONF_MAC
from homeassistant.data_entry_flow import AbortFlow, FlowResult
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from ..const import (
    CONF_CHIP_COUNT,
    CONF_DIMMING,
    CONF_ENABLE_LIGHTS,
    CONF_LIGHTS,
    CONF_PURE_WHITE,
    CONF_WIRING,
    Dimming,
    Lights,
    PureWhite,
)
from ..runtime.configuration import default_options
from ..runtime.texts import escape
from ..strip.errors import StripError
from . import checks
from .discovery import async_withdraw_offers
from .forms import Fields, FormError, choice
from .receiver import runs_of
from .rewiring import REWIRING_SCHEMA, async_rewire, likely_rewiring
from .strip import StripSteps
from .wiring_sender import async_take_over
from .wled import outputs_left_dark, segments_to_import

CONF_IMPORT_SEGMENTS = "import_segments"
DETECT = "detect"
OTHER = "other"
CONF_REWIRE = "rewire"


class WiringSteps[ResultT: FlowResult[Any, Any]](StripSteps[ResultT]):
    """Takes a known wiring or a typed one, or hands over to the wiring assistant."""

    @override
    async def async_step_wiring(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the order of the channels, and about the strip's lights."""
        if user_input is None:
            return self._show_wiring()
        draft = self._draft
        for key in user_input.keys() & {CONF_LIGHTS, CONF_ENABLE_LIGHTS}:
            draft.fields[key] = user_input[key]
        for key in user_input.keys() & {CONF_PURE_WHITE, CONF_DIMMING}:
            draft.options[key] = user_input[key]
        draft.rewires, draft.rewired = user_input.get(CONF_REWIRE, False), []
        if (chosen := user_input[CONF_WIRING]) == OTHER:
            return await self.async_step_typed_wiring()
        try:
            if chosen == DETECT:
                # Too many lights are refused before the questions, not after them.
                checks.check_lights(draft)
            else:
                self._take_wiring(chosen)
        except FormError as err:
            return self._show_wiring(user_input, err)
        if chosen == DETECT:
            return await self.async_step_detect()
        return await self._async_after_wiring()

    async def async_step_typed_wiring(
        self, user_input: Fields | None = None
    ) -> ResultT:
        """Ask for an order that is not in the list."""
        chip, error = self._draft.chip, None
        if user_input is not None:
            try:
                self._take_wiring(user_input[CONF_WIRING])
            except FormError as err:
                if err.field != CONF_WIRING or err.key == "leds_differ":
                    return self._show_wiring(user_input, err)
                error = err
            else:
                return await self._async_after_wiring()
        return self._show(
            "typed_wiring",
            {vol.Required(CONF_WIRING): TextSelector()},
            user_input or {CONF_WIRING: self._draft.wiring},
            error,
            chip=chip.name,
            channels=chip.outputs,
            example=chip.wirings[0],
        )

    async def async_step_other_run(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the wiring of the next run that has other kinds of LED."""
        draft, error = self._draft, None
        if (run := checks.unlike_run(draft)) is None:
            return await self._async_finish()
        if user_input is not None:
            try:
                draft.rewired.append(await async_rewire(draft, run, user_input))
            except StripError as err:
                error = err
            else:
                return await self._async_finish()
        return self._show(
            "other_run",
            REWIRING_SCHEMA,
            user_input or likely_rewiring(draft, run),
            error,
            run=escape(run.title),
            wiring=run.data[CONF_WIRING],
            letters=draft.wiring,
        )

    async def async_step_wled(self, user_input: Fields | None = None) -> ResultT:
        """Say what saving does to a WLED, and offer to take over its segments."""
        draft = self._draft
        segments = [] if draft.entry else segments_to_import(draft, self._wled_segments)
        if user_input is not None:
            if user_input.get(CONF_IMPORT_SEGMENTS):
                draft.new_segments = segments
            return await self._async_finish(is_confirmed=True)
        dark = outputs_left_dark(draft)
        offer = vol.Required(CONF_IMPORT_SEGMENTS, default=True)
        return self._show(
            "wled_outputs" if dark else "wled",
            {offer: BooleanSelector()} if segments else {},
            last_step=True,
            outputs=", ".join(map(str, dark)),
            segments=", ".join(escape(segment["title"]) for segment in segments),
        )

    async_step_wled_outputs = async_step_wled

    @abstractmethod
    async def async_step_detect(self, user_input: Fields | None = None) -> ResultT:
        """Find the wiring by asking what the strip shows."""

    @abstractmethod
    async def _async_start_counting(self, error: StripError | None = None) -> ResultT:
        """Find the number of chips by asking what the strip shows."""

    @abstractmethod
    async def _async_save(self) -> ResultT:
        """Store the draft, which has passed every check."""

    async def _async_after_wiring(self) -> ResultT:
        if CONF_CHIP_COUNT in self._draft.fields:
            return await self._async_finish()
        return await self._async_start_counting()

    async def _async_finish(self, *, is_confirmed: bool = False) -> ResultT:
        """Save the draft, or return to the form on which it can be put right."""
        draft = self._draft
        await async_take_over(draft, draft.data)
        await self._async_abort_if_overtaken()
        if draft.rewires and checks.unlike_run(draft):
            return await self.async_step_other_run()
        try:
            checks.check_chips(draft)
            checks.check_wiring(draft)
        except FormError as err:
            if err.field in (CONF_WIRING, CONF_LIGHTS):
                return self._show_wiring(error=err)
            return self._show_strip(error=err)
        if draft.takes_over_wled and not is_confirmed:
            return await self.async_step_wled()
        async_withdraw_offers(self.hass, draft.data.get(CONF_MAC), self.flow_id)
        return await self._async_save()

    async def _async_abort_if_overtaken(self) -> None:
        """End the flow if its strip or its place has gone since the first step."""
        draft = self._draft
        await draft.receiver.async_find_runs()
        run = draft.replaces or (runs_of(draft.entry)[0] if draft.entry else None)
        if run and not run.exists(self.hass):
            raise AbortFlow("deleted")
        if draft.in_the_way():
            raise AbortFlow("already_configured")

    def _take_wiring(self, text: str) -> None:
        """Go on with a wiring that suits the strip, or raise FormError."""
        letters = checks.wiring_in(text, self._draft.chip)
        draft = self._draft.changed({CONF_WIRING: letters})
        checks.check_wiring(draft)
        self._draft = draft

    def _show_wiring(
        self, typed: Fields | None = None, error: StripError | None = None
    ) -> ResultT:
        draft = self._draft
        values = default_options(draft.chip) | draft.old_options | draft.options
        values |= draft.fields | {CONF_WIRING: draft.wiring or DETECT} | (typed or {})
        # Translation keys are in lower case.
        options = [DETECT, *(preset.lower() for preset in draft.chip.wirings), OTHER]
        if values[CONF_WIRING].lower() in options:
            values[CONF_WIRING] = values[CONF_WIRING].lower()
        else:
            options.insert(1, values[CONF_WIRING])
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_WIRING): choice(options, CONF_WIRING)
        }
        if draft.rewires or (error and error.key == "leds_differ"):
            schema[vol.Required(CONF_REWIRE, default=draft.rewires)] = BooleanSelector()
        if draft.is_first:
            has_halves = draft.chip.outputs > len("RGB")
            kinds = [kind for kind in Lights if has_halves or kind is not Lights.HALVES]
            if values.get(CONF_LIGHTS) not in kinds:
                values[CONF_LIGHTS] = kinds[0].value
            values.setdefault(CONF_ENABLE_LIGHTS, False)
            schema[vol.Required(CONF_DIMMING)] = choice(
                Dimming, "in_view", as_list=True
            )
            schema[vol.Required(CONF_LIGHTS)] = choice(kinds, CONF_LIGHTS)
            schema[vol.Required(CONF_ENABLE_LIGHTS)] = BooleanSelector()
            if has_halves:
                whites = choice(PureWhite, CONF_PURE_WHITE)
                schema[vol.Required(CONF_PURE_WHITE)] = whites
        count = draft.fields.get(CONF_CHIP_COUNT)
        is_known = values[CONF_WIRING] != DETECT and count is not None
        return self._show(
            "wiring",
            schema,
            values,
            error,
            last_step=is_known and not draft.takes_over_wled,
            chip=draft.chip.name,
            channels=draft.chip.outputs,
            **checks.describe_draw(draft, count),
        )
