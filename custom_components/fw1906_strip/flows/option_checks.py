"""Checks that the options fit each other, and those of other strips."""

from ipaddress import IPv6Address, ip_address
import re

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .. import const
from ..strip.errors import StripError
from ..strip.power import gpio
from ..strip.transport.live import open_live_socket
from .forms import Fields
from .receiver import all_runs


def check_options(hass: HomeAssistant, entry: ConfigEntry, options: Fields) -> None:
    """Tidy the values in place, or raise StripError."""
    warm = options[const.CONF_WARM_KELVIN]
    if warm >= options[const.CONF_COLD_KELVIN]:
        raise StripError("kelvin_order")
    if options.get(const.CONF_LOWEST_KELVIN, warm) > warm:
        raise StripError("lowest_kelvin_high", warm=warm)
    if not any(options[const.CONF_WHITE_BALANCE]):
        raise StripError("white_balance_black")
    _check_supply(hass, entry, options)
    _check_live_input(hass, entry, options)


def _check_supply(hass: HomeAssistant, entry: ConfigEntry, options: Fields) -> None:
    """Tidy the switch, and raise StripError unless the strip can switch its supply."""
    pin = options.get(const.CONF_POWER_PIN)
    if switch := options.get(const.CONF_POWER_SWITCH):
        if pin:
            raise StripError("switch_and_pin")
        entity_id = er.async_resolve_entity_id(er.async_get(hass), switch)
        options[const.CONF_POWER_SWITCH] = entity_id or switch
    if pin in gpio.HIGH_AT_BOOT and pin != entry.options.get(const.CONF_POWER_PIN):
        raise StripError("pin_high_at_boot", pin=pin)
    if pin in gpio.SPI0_PINS and any(
        run.data[const.CONF_TRANSPORT] == const.TRANSPORT_SPI for run in all_runs(hass)
    ):
        raise StripError("pin_is_spi", pin=pin)
    for other in hass.config_entries.async_entries(const.DOMAIN):
        for key in const.CONF_POWER_SWITCH, const.CONF_POWER_PIN:
            shared = key in options and other.options.get(key) == options[key]
            if shared and other is not entry:
                raise StripError("supply_shared", strip=other.title)


def _check_live_input(hass: HomeAssistant, entry: ConfigEntry, options: Fields) -> None:
    """Tidy the senders, and raise StripError unless the strip can listen to them."""
    if len(text := " ".join(options[const.CONF_LIVE_SENDERS])) > const.MAX_LIST_LENGTH:
        raise StripError("live_senders_too_long", limit=const.MAX_LIST_LENGTH)
    typed = re.findall(r"[^\s,;]+", text)
    senders = list(dict.fromkeys(map(_sender, typed)))
    options[const.CONF_LIVE_SENDERS] = senders
    if not (port := options[const.CONF_LIVE_PORT]):
        return
    if not senders:
        raise StripError("live_no_senders")
    if port == entry.options.get(const.CONF_LIVE_PORT):
        return
    for other in hass.config_entries.async_entries(const.DOMAIN):
        if other.options.get(const.CONF_LIVE_PORT) == port:
            raise StripError("live_port_shared", port=port, strip=other.title)
    try:
        open_live_socket(port, senders).close()
    except OSError as err:
        raise StripError("live_port_in_use", port=port, error=err.strerror) from err


def _sender(text: str) -> str:
    try:
        ip = ip_address(text.strip("[]"))
    except ValueError:
        ip = None
    if isinstance(ip, IPv6Address):
        ip = ip.ipv4_mapped or ip
    if ip is None or ip.is_unspecified or ip.is_multicast:
        raise StripError("live_sender_invalid", sender=text)
    return str(ip)
