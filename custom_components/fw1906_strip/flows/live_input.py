"""Checks the options of the live input."""

from ipaddress import IPv6Address, ip_address
import re
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..const import CONF_LIVE_PORT, CONF_LIVE_SENDERS, DOMAIN, MAX_LIST_LENGTH
from ..strip.errors import StripError
from ..strip.transport.live import open_live_socket


def check_live_input(
    hass: HomeAssistant, entry: ConfigEntry, options: dict[str, Any]
) -> None:
    """Tidy the senders, and raise StripError unless the strip can listen to them."""
    if len(text := " ".join(options[CONF_LIVE_SENDERS])) > MAX_LIST_LENGTH:
        raise StripError("live_senders_too_long", limit=MAX_LIST_LENGTH)
    typed = re.findall(r"[^\s,;]+", text)
    senders = options[CONF_LIVE_SENDERS] = list(dict.fromkeys(map(_sender, typed)))
    if not (port := options[CONF_LIVE_PORT]):
        return
    if not senders:
        raise StripError("live_no_senders")
    if port == entry.options.get(CONF_LIVE_PORT):
        return
    for other in hass.config_entries.async_entries(DOMAIN):
        if other.options.get(CONF_LIVE_PORT) == port:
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
