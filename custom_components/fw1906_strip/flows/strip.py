"""The steps that describe the strip, once the way to it is known."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers.selector import TextSelector

from ..const import CONF_CHIP, CONF_CHIP_COUNT, CONF_LIGHTS, CONF_WIRING, Lights
from ..runtime.configuration import run_of
from ..runtime.controller import StripConfigEntry
from ..runtime.issues import async_describe_issues
from ..runtime.transports import create_transport
from ..strip.errors import StripError
from ..strip.hardware.chips import CHIPS, Chip
from ..strip.hardware.layout import MAX_CHIPS, Layout, Run
from ..strip.hardware.wiring import Wiring, parse_wiring
from ..strip.transport.base import BridgeIssue, TransportError
from .checks import check_length, check_wiring, name_in
from .fields import OpenChoice, choice, errors_of, number, placeholders_of, whole_number

DETECT = "detect"
LENGTH_ERRORS = {"spi_bufsiz", "spi_too_long"}

STRIP_SCHEMA = vol.Schema(
    {
        vol.Required(CONF_NAME): TextSelector(),
        vol.Required(CONF_CHIP, default=next(iter(CHIPS))): choice(CHIPS, CONF_CHIP),
        vol.Required(CONF_CHIP_COUNT): number(),
    }
)


class StripSteps(ConfigFlow):
    """Asks for the chips and their wiring, then saves."""

    def __init__(self) -> None:
        """Start knowing nothing."""
        self._name = "LED strip"
        self._receiver_id: str | None = None
        self._connection: dict[str, Any] = {}
        self._strip: dict[str, Any] = {}
        self._issues: tuple[BridgeIssue, ...] = ()

    @property
    def _entry(self) -> StripConfigEntry | None:
        """Return the entry that is being reconfigured."""
        if self.source == SOURCE_RECONFIGURE:
            return self._get_reconfigure_entry()
        return None

    @property
    def _data(self) -> dict[str, Any]:
        return self._connection | self._strip

    @property
    def _chip(self) -> Chip:
        return CHIPS[self._strip[CONF_CHIP]]

    async def async_step_strip(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the name, the chip and the count."""
        error = None
        if user_input is not None:
            try:
                self._name = name_in(user_input)
                await self._async_set_chips(user_input[CONF_CHIP], user_input)
            except StripError as err:
                error = err
            else:
                if self._issues:
                    return await self.async_step_findings()
                return await self.async_step_wiring()
        return self.async_show_form(
            step_id="strip",
            data_schema=self.add_suggested_values_to_schema(
                STRIP_SCHEMA, user_input or {CONF_NAME: self._name, **self._strip}
            ),
            errors=errors_of(error),
            description_placeholders=placeholders_of(error),
            last_step=False,
        )

    async def async_step_findings(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """List the settings to change on the bridge."""
        if user_input is not None:
            return await self.async_step_wiring()
        text = await async_describe_issues(self.hass, self._issues, self._name)
        return self.async_show_form(
            step_id="findings",
            description_placeholders={"findings": text},
            last_step=False,
        )

    async def async_step_wiring(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the order of the outputs, and which small lights to create."""
        if user_input is None:
            return self._show_wiring(self._wiring_and_lights())
        self._strip[CONF_LIGHTS] = user_input[CONF_LIGHTS]
        chip, typed = self._chip, user_input[CONF_WIRING]
        try:
            if typed.strip().lower() != DETECT:
                return self._finish(parse_wiring(typed, chip))
            # Too many lights are refused before the questions, not after them.
            usual = Layout(
                (Run(chip, Wiring(chip.wirings[0]), self._strip[CONF_CHIP_COUNT]),)
            )
            check_wiring(None, usual, Lights(user_input[CONF_LIGHTS]))
        except StripError as err:
            return self._show_wiring(user_input, err)
        return await self.async_step_detect()

    @abstractmethod
    async def async_step_detect(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Find the wiring by asking what the strip shows."""

    def _show_wiring(
        self, values: Mapping[str, Any], error: StripError | None = None
    ) -> ConfigFlowResult:
        # Translation keys are in lower case.
        presets = [wiring.lower() for wiring in self._chip.wirings]
        schema = vol.Schema(
            {
                vol.Required(CONF_WIRING, default=presets[0]): OpenChoice(
                    [DETECT, *presets], CONF_WIRING
                ),
                vol.Required(CONF_LIGHTS, default=Lights.HALVES.value): choice(
                    Lights, CONF_LIGHTS
                ),
            }
        )
        if values[CONF_WIRING].lower() in presets:
            values = {**values, CONF_WIRING: values[CONF_WIRING].lower()}
        return self.async_show_form(
            step_id="wiring",
            data_schema=self.add_suggested_values_to_schema(schema, values),
            errors=errors_of(error, CONF_WIRING),
            description_placeholders=placeholders_of(
                error, chip=self._chip.name, outputs=self._chip.outputs
            ),
        )

    def _wiring_and_lights(self) -> dict[str, Any]:
        """Return what is known of them, with a wiring that suits the chip."""
        known = self._strip.get(CONF_WIRING, "")
        fits = len(known) == self._chip.outputs
        return self._strip | {CONF_WIRING: known if fits else self._chip.wirings[0]}

    async def _async_set_chips(self, chip: str, fields: dict[str, Any]) -> None:
        """Take a chip and a count that the entry and the transport can carry."""
        count = whole_number(fields, CONF_CHIP_COUNT, 1, MAX_CHIPS)
        chips = {CONF_CHIP: chip, CONF_CHIP_COUNT: count}
        if entry := self._entry:
            wiring = run_of(entry.data).wiring
            if len(wiring.letters) != CHIPS[chip].outputs:
                wiring = Wiring(CHIPS[chip].wirings[-1])
            check_length(
                entry, Layout((Run(CHIPS[chip], wiring, count),)), CONF_CHIP_COUNT
            )
        transport = create_transport(self.hass, self._data | chips)
        try:
            status = await transport.probe()
        except TransportError as err:
            # Being out of reach is no reason to refuse a length.
            if err.key in LENGTH_ERRORS:
                raise
            status = None
        finally:
            await transport.close()
        self._issues = status.issues if status else ()
        self._strip |= chips

    def _finish(self, wiring: Wiring) -> ConfigFlowResult:
        data = self._data | {CONF_WIRING: wiring.letters}
        entry = self._entry
        check_wiring(entry, Layout((run_of(data),)), Lights(data[CONF_LIGHTS]))
        # Another flow may have finished since the first step.
        if self._is_taken(self._receiver_id):
            return self.async_abort(reason="already_configured")
        if entry is None:
            return self.async_create_entry(title=self._name, data=data)
        was_loaded = entry.state is ConfigEntryState.LOADED
        result = self.async_update_and_abort(
            entry, unique_id=self._receiver_id, title=self._name, data=data
        )
        if not was_loaded and not entry.disabled_by:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return result

    def _is_taken(self, receiver_id: str | None) -> bool:
        return any(entry.unique_id == receiver_id for entry in self._other_entries())

    def _other_entries(self) -> list[StripConfigEntry]:
        own = self._entry
        entries = self._async_current_entries(include_ignore=False)
        return [entry for entry in entries if entry is not own]
