"""The options: one form with sections."""

from math import isnan
from typing import Any

import voluptuous as vol

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.data_entry_flow import section
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import (
    BooleanSelector,
    ColorRGBSelector,
    EntitySelector,
    EntitySelectorConfig,
    TextSelector,
    TextSelectorConfig,
)

from ..const import (
    CONF_AFTER_RESTART,
    CONF_CHANNEL_CURRENT_MA,
    CONF_COLD_KELVIN,
    CONF_DEFAULT_TRANSITION,
    CONF_DIM_TO_WARM,
    CONF_DIMMING,
    CONF_GAMMA,
    CONF_LIVE_PORT,
    CONF_LIVE_SENDERS,
    CONF_MAX_CURRENT_MA,
    CONF_POWER_OFF_DELAY,
    CONF_POWER_ON_DELAY,
    CONF_POWER_PIN,
    CONF_POWER_SWITCH,
    CONF_PURE_WHITE,
    CONF_REVERSE,
    CONF_SUPPLY_VOLTAGE,
    CONF_SWITCH_STYLE,
    CONF_TRANSPORT,
    CONF_WARM_KELVIN,
    CONF_WHITE_BALANCE,
    DOMAIN,
    TRANSPORT_SPI,
    AfterRestart,
    Dimming,
    PureWhite,
    SwitchStyle,
)
from ..runtime.configuration import default_options, layout_of
from ..strip.errors import StripError
from ..strip.hardware.leds import WHITE
from ..strip.power import gpio
from .checks import MAX_LIMIT_MA, checked_limit
from .fields import choice, number, placeholders_of
from .live import check_live_input
from .receiver import all_runs

SECTIONS: dict[str, dict[str, Any]] = {
    "behavior": {
        CONF_DEFAULT_TRANSITION: number(0, 60, step=0.1, unit="s"),
        CONF_SWITCH_STYLE: choice(SwitchStyle, CONF_SWITCH_STYLE, dropdown=True),
        CONF_AFTER_RESTART: choice(AfterRestart, CONF_AFTER_RESTART, dropdown=True),
        CONF_REVERSE: BooleanSelector(),
    },
    "color": {
        CONF_PURE_WHITE: choice(PureWhite, CONF_PURE_WHITE),
        CONF_DIMMING: choice(Dimming, CONF_DIMMING),
        CONF_DIM_TO_WARM: BooleanSelector(),
        CONF_GAMMA: number(1, 3, step=0.1),
        CONF_WARM_KELVIN: number(1000, 12000, step=50, unit="K"),
        CONF_COLD_KELVIN: number(1000, 12000, step=50, unit="K"),
        CONF_WHITE_BALANCE: ColorRGBSelector(),
    },
    "power": {
        CONF_MAX_CURRENT_MA: number(0, MAX_LIMIT_MA, unit="mA"),
        CONF_CHANNEL_CURRENT_MA: number(0.1, 1000, step=0.1, unit="mA"),
        CONF_SUPPLY_VOLTAGE: number(1, 60, step=0.1, unit="V"),
    },
    "supply": {
        CONF_POWER_SWITCH: EntitySelector(
            EntitySelectorConfig(domain=["switch", "input_boolean"])
        ),
        CONF_POWER_PIN: number(gpio.FIRST_PIN, gpio.LAST_PIN),
        CONF_POWER_ON_DELAY: number(0, 60, step=0.1, unit="s"),
        CONF_POWER_OFF_DELAY: number(0, 3600, step=0.1, unit="s"),
    },
    "live": {
        CONF_LIVE_PORT: number(0, 65535),
        CONF_LIVE_SENDERS: TextSelector(TextSelectorConfig(multiple=True)),
    },
}
WHOLE_NUMBERS = CONF_WARM_KELVIN, CONF_COLD_KELVIN, CONF_POWER_PIN, CONF_LIVE_PORT


class StripOptionsFlow(OptionsFlow):
    """Stores, without the sections, the options that differ from the defaults."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show every option."""
        entry = self.config_entry
        defaults = default_options(layout_of(entry).chip)
        options, error = defaults | entry.options, None
        if user_input is not None:
            for name, values in user_input.items():
                # An empty field is left out of what the form sends.
                for key in SECTIONS[name].keys() - defaults.keys():
                    options.pop(key, None)
                options |= values
            try:
                self._check(options)
                check_live_input(self.hass, entry, options)
            except StripError as err:
                error = err
            else:
                # So the chip's own figures follow when the chip is changed.
                changed = {k: v for k, v in options.items() if v != defaults.get(k)}
                return self.async_create_entry(data=changed)

        has_pins = CONF_POWER_PIN in entry.options
        has_pins = has_pins or await self.hass.async_add_import_executor_job(
            gpio.is_supported
        )
        hidden = set() if has_pins else {CONF_POWER_PIN}
        if layout_of(entry).leds.halves & WHITE:
            # Only a strip without white LEDs mixes its white.
            hidden.add(CONF_WHITE_BALANCE)
        return self.async_show_form(
            step_id="init",
            data_schema=_schema(options, defaults, hidden, folded=bool(error)),
            errors={"base": error.key} if error else {},
            description_placeholders=placeholders_of(error),
        )

    def _check(self, options: dict[str, Any]) -> None:
        """Tidy the values, or raise StripError."""
        for key, value in options.items():
            if isinstance(value, float) and isnan(value):
                raise StripError("not_a_number", field=key, value=value)
            if key in WHOLE_NUMBERS:
                options[key] = round(value)
        if options[CONF_WARM_KELVIN] >= options[CONF_COLD_KELVIN]:
            raise StripError("kelvin_order")
        if not any(options[CONF_WHITE_BALANCE]):
            raise StripError("white_balance_black")
        options[CONF_MAX_CURRENT_MA] = checked_limit(
            options[CONF_MAX_CURRENT_MA], layout_of(self.config_entry).idle_ma
        )
        self._check_supply(options)

    def _check_supply(self, options: dict[str, Any]) -> None:
        if CONF_POWER_SWITCH in options:
            if CONF_POWER_PIN in options:
                raise StripError("switch_and_pin")
            registry = er.async_get(self.hass)
            switch = options[CONF_POWER_SWITCH]
            options[CONF_POWER_SWITCH] = (
                er.async_resolve_entity_id(registry, switch) or switch
            )
        if options.get(CONF_POWER_PIN) in gpio.SPI0_PINS and any(
            run.data[CONF_TRANSPORT] == TRANSPORT_SPI for run in all_runs(self.hass)
        ):
            raise StripError("pin_is_spi", pin=options[CONF_POWER_PIN])
        for other in self.hass.config_entries.async_entries(DOMAIN):
            for key in CONF_POWER_SWITCH, CONF_POWER_PIN:
                shared = key in options and other.options.get(key) == options[key]
                if shared and other is not self.config_entry:
                    raise StripError("supply_shared", strip=other.title)


def _schema(
    options: dict[str, Any], defaults: dict[str, Any], hidden: set[str], *, folded: bool
) -> vol.Schema:
    """Return the form.

    The dialog keeps its scroll position, so an error at its top is in view only
    while every section is folded. Each error names its section.
    """

    def marker(key: str) -> vol.Marker:
        if key in defaults:
            return vol.Required(key, default=options[key])
        return vol.Optional(key, description={"suggested_value": options.get(key)})

    return vol.Schema(
        {
            vol.Optional(name): section(
                vol.Schema(
                    {
                        marker(key): selector
                        for key, selector in fields.items()
                        if key not in hidden
                    },
                    # A program may send a field that the form leaves out.
                    extra=vol.REMOVE_EXTRA
                    if CONF_WHITE_BALANCE in hidden & fields.keys()
                    else vol.PREVENT_EXTRA,
                ),
                {"collapsed": folded or name != "behavior"},
            )
            for name, fields in SECTIONS.items()
        }
    )
