"""The steps that ask for a run's wiring, and end the flow."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import SOURCE_ZEROCONF
from homeassistant.const import CONF_MAC
from homeassistant.data_entry_flow import AbortFlow, FlowResult
from homeassistant.helpers.selector import BooleanSelector, TextSelector

from ..const import (
    CONF_CHIP_COUNT,
    CONF_LIGHTS,
    CONF_PURE_WHITE,
    CONF_WIRING,
    DOMAIN,
    Lights,
    PureWhite,
)
from ..runtime.configuration import run_of
from ..runtime.markdown import escape
from ..strip.errors import StripError
from ..strip.hardware.layout import Layout
from .checks import check_chips, check_lights, check_wiring, unlike_run, wiring_in
from .fields import FormError, OpenChoice, choice
from .rewiring import REWIRING_SCHEMA, async_rewire, likely_rewiring
from .steps import Fields
from .strip import StripSteps
from .wiring_sender import async_take_over

DETECT = "detect"
OTHER = "other"
CONF_REWIRE = "rewire"


class WiringSteps[ResultT: FlowResult[Any, Any]](StripSteps[ResultT]):
    """Takes a known wiring or a typed one, or hands over to the assistant."""

    @override
    async def async_step_wiring(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the order of the channels, and which small lights to create."""
        if user_input is None:
            return self._show_wiring()
        draft = self._draft
        if draft.is_first:
            draft.fields[CONF_LIGHTS] = user_input[CONF_LIGHTS]
        if CONF_PURE_WHITE in user_input:
            draft.options[CONF_PURE_WHITE] = user_input[CONF_PURE_WHITE]
        draft.rewires, draft.rewired = user_input.get(CONF_REWIRE, False), []
        chosen = user_input[CONF_WIRING].strip().lower()
        if chosen == OTHER:
            return await self.async_step_typed_wiring()
        try:
            if chosen != DETECT:
                self._take_wiring(chosen)
            elif CONF_CHIP_COUNT in draft.fields:
                # Too many lights are refused before the questions, not after them.
                check_lights(draft, self._likely_layout())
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
        if (run := unlike_run(draft)) is None:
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

    @abstractmethod
    async def async_step_detect(self, user_input: Fields | None = None) -> ResultT:
        """Find the wiring by asking what the strip shows."""

    @abstractmethod
    async def _async_start_counting(self, error: StripError | None = None) -> ResultT:
        """Find the number of chips by asking what the strip shows."""

    async def _async_after_wiring(self) -> ResultT:
        if CONF_CHIP_COUNT in self._draft.fields:
            return await self._async_finish()
        return await self._async_start_counting()

    async def _async_finish(self) -> ResultT:
        """Save the draft, or return to the form on which it can be put right."""
        draft = self._draft
        await async_take_over(draft, draft.data)
        await self._async_abort_if_overtaken()
        if draft.rewires and unlike_run(draft):
            return await self.async_step_other_run()
        try:
            check_chips(draft)
            check_wiring(draft)
        except FormError as err:
            if err.field in (CONF_WIRING, CONF_LIGHTS):
                return self._show_wiring(error=err)
            return self._show_strip(error=err)
        self._withdraw_offer()
        return await self._async_save()

    async def _async_abort_if_overtaken(self) -> None:
        """End the flow if its strip or its place has gone since the first step."""
        draft = self._draft
        await draft.receiver.async_find_runs()
        if draft.is_deleted:
            raise AbortFlow("deleted")
        if draft.in_the_way():
            raise AbortFlow("already_configured")

    def _withdraw_offer(self) -> None:
        """End a discovery of the bridge that is still waiting for a user."""
        flows = self.hass.config_entries.flow
        mac = self._draft.data.get(CONF_MAC)
        offer = {"source": SOURCE_ZEROCONF, "unique_id": mac}
        for flow in flows.async_progress_by_handler(DOMAIN, match_context=offer):
            if flow["flow_id"] != self.flow_id:
                flows.async_abort(flow["flow_id"])

    def _take_wiring(self, text: str) -> None:
        """Go on with a wiring that suits the strip, or raise FormError."""
        letters = wiring_in(text, self._draft.chip)
        draft = replace(self._draft, fields=self._draft.fields | {CONF_WIRING: letters})
        check_wiring(draft)
        self._draft = draft

    def _likely_layout(self) -> Layout:
        draft = self._draft
        return Layout((run_of(draft.data | {CONF_WIRING: draft.chip.wirings[0]}),))

    def _show_wiring(
        self, typed: Fields | None = None, error: StripError | None = None
    ) -> ResultT:
        draft = self._draft
        values = draft.fields | {CONF_WIRING: draft.wiring or DETECT}
        if draft.entry is None:
            values[CONF_PURE_WHITE] = draft.option(
                CONF_PURE_WHITE, PureWhite.WHITE_LEDS.value
            )
        values |= typed or {}
        # Translation keys are in lower case.
        options = [DETECT, *(preset.lower() for preset in draft.chip.wirings), OTHER]
        if values[CONF_WIRING].lower() in options:
            values[CONF_WIRING] = values[CONF_WIRING].lower()
        else:
            options.insert(1, values[CONF_WIRING])
        # A form starts with the suggested values. Programs that send none get these.
        usual = draft.wiring or draft.chip.wirings[0]
        wirings = OpenChoice(options, CONF_WIRING, TextSelector(), dropdown=True)
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_WIRING, default=usual): wirings
        }
        if draft.rewires or (error and error.key == "leds_differ"):
            schema[vol.Required(CONF_REWIRE, default=draft.rewires)] = BooleanSelector()
        has_halves = draft.chip.outputs > len("RGB")
        if not has_halves and values.get(CONF_LIGHTS) == Lights.HALVES:
            values[CONF_LIGHTS] = Lights.PIXELS.value
        if draft.is_first:
            schema |= self._light_fields(has_halves=has_halves)
        return self._show(
            "wiring",
            schema,
            values,
            error,
            last_step=values[CONF_WIRING] != DETECT and CONF_CHIP_COUNT in values,
            has_hidden_fields=draft.is_first and not has_halves,
            chip=draft.chip.name,
            channels=draft.chip.outputs,
        )

    def _light_fields(self, *, has_halves: bool) -> dict[vol.Marker, Any]:
        """Return the choices for the lights, of which some need RGB and white LEDs."""
        draft = self._draft
        offered = [kind for kind in Lights if has_halves or kind is not Lights.HALVES]
        lights = draft.fields.get(CONF_LIGHTS, offered[0].value)
        schema: dict[vol.Marker, Any] = {
            vol.Required(CONF_LIGHTS, default=lights): OpenChoice(
                offered, CONF_LIGHTS, choice(Lights, CONF_LIGHTS)
            )
        }
        if has_halves:
            white = draft.option(CONF_PURE_WHITE, PureWhite.RGB.value)
            marker = vol.Required(CONF_PURE_WHITE, default=white)
            schema[marker] = choice(PureWhite, CONF_PURE_WHITE)
        return schema
