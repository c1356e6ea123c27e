"""The wiring assistant: lights one output at a time and asks what shows."""

from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback
from homeassistant.helpers.selector import BooleanSelector

from ..const import CONF_CHIP, CONF_CHIP_COUNT, CONF_LIGHTS, CONF_WIRING
from ..strip.errors import StripError
from ..strip.hardware.wiring import Wiring, parse_wiring
from .assistant_frames import TEST_CHIPS, last_chip_frame, output_frame
from .assistant_sender import AssistantSender
from .fields import choice, errors_of, number, placeholders_of
from .strip import StripSteps

CONF_COLOR = "color"
CONF_START_OVER = "start_over"
BACK = "back"
LETTERS = {
    "red": "R",
    "green": "G",
    "blue": "B",
    "cold_white": "C",
    "warm_white": "W",
    "none": "X",
}


class AssistantSteps(StripSteps):
    """Works out the wiring, and confirms the count."""

    _answers = ""
    _sender: AssistantSender | None = None

    @override
    async def async_step_detect(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for the colour of the next output."""
        chip, error = self._chip, None
        if user_input is None:
            self._answers = ""
        elif user_input[CONF_COLOR] == BACK:
            self._answers = self._answers[:-1]
        else:
            self._answers += LETTERS[user_input[CONF_COLOR]]
        if len(self._answers) == chip.outputs:
            try:
                parse_wiring(self._answers, chip)
            except StripError as err:
                key = "detect_dark" if err.key == "wiring_empty" else "detect_mismatch"
                error = StripError(key, answers=self._answers)
                self._answers = ""
            else:
                return await self.async_step_detect_count()

        output, count = len(self._answers), self._strip[CONF_CHIP_COUNT]
        await self._async_show(output_frame(chip, count, output))
        options = [*LETTERS, BACK] if output else list(LETTERS)
        return self.async_show_form(
            step_id="detect",
            data_schema=vol.Schema({vol.Required(CONF_COLOR): choice(options, "seen")}),
            errors=errors_of(error),
            description_placeholders=placeholders_of(
                error,
                output=output + 1,
                outputs=chip.outputs,
                chips=min(count, TEST_CHIPS),
            ),
            last_step=False,
        )

    async def async_step_detect_count(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Light the last chip, until the user leaves the count as it is."""
        error = None
        if user_input is not None:
            if user_input[CONF_START_OVER]:
                return await self.async_step_detect()
            if user_input[CONF_CHIP_COUNT] == self._strip[CONF_CHIP_COUNT]:
                return await self._async_accept()
            await self._async_put_out()
            self._sender = None
            try:
                await self._async_set_chips(self._strip[CONF_CHIP], user_input)
            except StripError as err:
                error = err

        count = self._strip[CONF_CHIP_COUNT]
        await self._async_show(last_chip_frame(self._chip, count))
        return self.async_show_form(
            step_id="detect_count",
            data_schema=vol.Schema(
                {
                    vol.Required(CONF_CHIP_COUNT, default=count): number(),
                    vol.Required(CONF_START_OVER, default=False): BooleanSelector(),
                }
            ),
            errors=errors_of(error),
            description_placeholders=placeholders_of(
                error, wiring=self._answers, chips=count
            ),
        )

    @callback
    @override
    def async_remove(self) -> None:
        """Give the strip back when the flow is abandoned."""
        if self._sender:
            self.hass.async_create_task(self._sender.async_put_out(abandoned=True))

    @override
    def _finish(self, wiring: Wiring) -> ConfigFlowResult:
        result = super()._finish(wiring)
        # From here on an entry has the bridge.
        self._sender = None
        return result

    async def _async_accept(self) -> ConfigFlowResult:
        await self._async_put_out()
        try:
            return self._finish(Wiring(self._answers))
        except StripError as err:
            values = {CONF_WIRING: self._answers, CONF_LIGHTS: self._strip[CONF_LIGHTS]}
            return self._show_wiring(values, err)

    async def _async_show(self, frame: bytes) -> None:
        if self._sender is None:
            entry = self._entry
            self._sender = AssistantSender(
                self.hass,
                self._data,
                entry,
                entry_has_strip=bool(entry and entry.unique_id == self._receiver_id),
            )
        await self._sender.async_show(frame)

    async def _async_put_out(self) -> None:
        if self._sender:
            await self._sender.async_put_out(abandoned=False)
