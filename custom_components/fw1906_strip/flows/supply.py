"""Checks the options of the switched supply."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import (
    CONF_POWER_PIN,
    CONF_POWER_SWITCH,
    CONF_TRANSPORT,
    DOMAIN,
    TRANSPORT_SPI,
)
from ..strip.errors import StripError
from ..strip.power import gpio
from .receiver import all_runs


def check_supply(
    hass: HomeAssistant, entry: ConfigEntry, options: dict[str, Any]
) -> None:
    """Tidy the switch, and raise StripError unless the strip can switch its supply."""
    pin = options.get(CONF_POWER_PIN)
    if switch := options.get(CONF_POWER_SWITCH):
        if pin:
            raise StripError("switch_and_pin")
        entity_id = er.async_resolve_entity_id(er.async_get(hass), switch)
        options[CONF_POWER_SWITCH] = entity_id or switch
    if pin in gpio.HIGH_AT_BOOT and pin != entry.options.get(CONF_POWER_PIN):
        raise StripError("pin_high_at_boot", pin=pin)
    if pin in gpio.SPI0_PINS and any(
        run.data[CONF_TRANSPORT] == TRANSPORT_SPI for run in all_runs(hass)
    ):
        raise StripError("pin_is_spi", pin=pin)
    for other in hass.config_entries.async_entries(DOMAIN):
        for key in CONF_POWER_SWITCH, CONF_POWER_PIN:
            shared = key in options and other.options.get(key) == options[key]
            if shared and other is not entry:
                raise StripError("supply_shared", strip=other.title)
