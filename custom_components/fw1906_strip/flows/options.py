"""The options: one form with sections."""

import voluptuous as vol

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow, UnknownEntry
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from .. import const
from ..runtime.configuration import default_options, layout_of, runs_data
from ..strip.errors import StripError
from ..strip.hardware.leds import BOTH, COLOR
from ..strip.power import gpio
from ..strip.transport.identify import Firmware
from .checks import LIMIT_BOX, check_limit
from .forms import Fields, FormError, Forms, NumberBox, choice
from .option_checks import check_options

LOWEST_KELVIN = 1800
SECTIONS: dict[str, Fields] = {
    "behavior": {
        const.CONF_DEFAULT_TRANSITION: NumberBox(0, 60, step=0.1, unit="s"),
        const.CONF_SWITCH_STYLE: choice(const.SwitchStyle, const.CONF_SWITCH_STYLE),
        const.CONF_AFTER_RESTART: choice(const.AfterRestart, const.CONF_AFTER_RESTART),
        const.CONF_POWER_ON: choice(const.PowerOn, const.CONF_POWER_ON),
        const.CONF_REVERSE: selector.BooleanSelector(),
    },
    "color": {
        const.CONF_PURE_WHITE: choice(const.PureWhite, const.CONF_PURE_WHITE),
        const.CONF_DIMMING: choice(const.Dimming, const.CONF_DIMMING),
        const.CONF_DIM_TO_WARM: selector.BooleanSelector(),
        const.CONF_GAMMA: NumberBox(1, 3, step=0.1),
        const.CONF_WARM_KELVIN: NumberBox(1000, 12000, step=50, unit="K"),
        const.CONF_COLD_KELVIN: NumberBox(1000, 12000, step=50, unit="K"),
        const.CONF_LOWEST_KELVIN: NumberBox(LOWEST_KELVIN, 12000, step=50, unit="K"),
        const.CONF_WHITE_BALANCE: selector.ColorRGBSelector(),
    },
    "power": {
        const.CONF_MAX_CURRENT_MA: LIMIT_BOX,
        const.CONF_CHANNEL_CURRENT_MA: NumberBox(0.1, 1000, step=0.1, unit="mA"),
        const.CONF_SUPPLY_VOLTAGE: NumberBox(1, 60, step=0.1, unit="V"),
    },
    "supply": {
        const.CONF_POWER_SWITCH: selector.EntitySelector(
            selector.EntitySelectorConfig(domain=["switch", "input_boolean"])
        ),
        const.CONF_POWER_PIN: NumberBox(gpio.FIRST_PIN, gpio.LAST_PIN),
        const.CONF_POWER_ON_DELAY: NumberBox(0, 60, step=0.1, unit="s"),
        const.CONF_POWER_OFF_DELAY: NumberBox(0, 3600, step=0.1, unit="s"),
    },
    "live": {
        const.CONF_LIVE_PORT: NumberBox(0, 65535),
        const.CONF_LIVE_SENDERS: selector.TextSelector(
            selector.TextSelectorConfig(multiple=True)
        ),
    },
}
KELVINS = const.CONF_WARM_KELVIN, const.CONF_COLD_KELVIN, const.CONF_LOWEST_KELVIN
MAY_BE_EMPTY = {const.CONF_LOWEST_KELVIN, const.CONF_POWER_SWITCH, const.CONF_POWER_PIN}


class StripOptionsFlow(Forms[ConfigFlowResult], OptionsFlow):
    """Asks for the options, and stores those that differ from the defaults."""

    _shown: Fields
    """The options when the form was opened, which another tab may change."""

    async def async_step_init(
        self, user_input: Fields | None = None
    ) -> ConfigFlowResult:
        """Show the options that can affect the strip."""
        try:
            entry = self.config_entry
        except UnknownEntry:
            return self.async_abort(reason="deleted")
        defaults = default_options(layout_of(entry).chip)
        if user_input is None:
            self._shown = defaults | entry.options
        typed, error = dict(self._shown), None
        if user_input is not None:
            for name, values in user_input.items():
                # An empty field is left out of what the form sends.
                emptied = dict.fromkeys(MAY_BE_EMPTY.intersection(SECTIONS[name]))
                typed |= emptied | values
            try:
                _read_numbers(typed)
                changes = {k: v for k, v in typed.items() if v != self._shown.get(k)}
                options = defaults | entry.options | changes
                options = {k: v for k, v in options.items() if v is not None}
                check_options(self.hass, entry, options)
                # Defaults are not stored, so that each run goes by its own chip's.
                own = {k: v for k, v in options.items() if v != defaults.get(k)}
                check_limit(own, layout_of(entry).runs)
                return self.async_create_entry(data=own)
            except StripError as err:
                error = err
        schema = _schema(typed, await self._async_without_effect())
        return self._show("init", schema, error=error, last_step=None)

    async def _async_without_effect(self) -> set[str]:
        """Return the options that cannot affect the strip."""
        entry = self.config_entry
        leds, hidden = layout_of(entry).leds, set[str]()
        if leds.halves != BOTH:
            hidden |= {const.CONF_PURE_WHITE, const.CONF_LOWEST_KELVIN}
        if leds.halves != COLOR:
            # Only a strip without white LEDs mixes its white.
            hidden.add(const.CONF_WHITE_BALANCE)
        if not (leds.rgb or leds.tunable):
            hidden |= {const.CONF_DIM_TO_WARM, *KELVINS}
        has_pin = const.CONF_POWER_PIN in entry.options
        is_switched = has_pin or const.CONF_POWER_SWITCH in entry.options
        transports = [run[const.CONF_TRANSPORT] for run in runs_data(entry)]
        if is_switched or Firmware.ESPHOME not in transports:
            hidden.add(const.CONF_POWER_ON)
        if not (
            has_pin or await self.hass.async_add_import_executor_job(gpio.is_supported)
        ):
            hidden.add(const.CONF_POWER_PIN)
        return hidden


def _read_numbers(options: Fields) -> None:
    """Turn what was typed into numbers, or raise StripError."""
    for fields in SECTIONS.values():
        for key, box in fields.items():
            if isinstance(box, NumberBox) and options.get(key) is not None:
                try:
                    options[key] = box.read(options, key)
                except FormError as err:
                    # The frontend shows no error at a field within a section, so each
                    # field has a text that names it.
                    raise FormError(key, f"outside_{key}", **err.placeholders) from err


def _schema(options: Fields, hidden: set[str]) -> dict[vol.Marker, section]:
    """Return the form.

    The dialog keeps its scroll position, so an error at its top is in view only
    while the sections are folded. Each error names its section.
    """

    def marker(key: str) -> vol.Marker:
        if key in MAY_BE_EMPTY:
            return vol.Optional(key, description={"suggested_value": options.get(key)})
        return vol.Required(key, default=options[key])

    def folded(fields: Fields) -> section:
        shown = {marker(key): fields[key] for key in fields if key not in hidden}
        return section(vol.Schema(shown), {"collapsed": True})

    return {vol.Optional(name): folded(SECTIONS[name]) for name in SECTIONS}
