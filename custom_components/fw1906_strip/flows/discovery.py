"""Reads a bridge's announcement, and follows a bridge that has moved."""

from contextlib import suppress
from functools import partial
from ipaddress import ip_address

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from ..runtime.connections.transports import async_resolve
from ..strip.transport.address import HTTP_PORT, Address, parse_address
from ..strip.transport.base import BridgeStatus
from ..strip.transport.ddp_packet import DDP_PORT
from ..strip.transport.identify import Firmware, identify
from ..strip.transport.wled.client import WledClient
from ..strip.transport.wled.transport import describe
from .receiver import StoredRun, all_runs

WLED_SERVICE = "_wled._tcp.local."


def announced_address(info: ZeroconfServiceInfo) -> tuple[Address, int]:
    """Return a bridge's address and its UDP port."""
    if info.type == WLED_SERVICE:
        return Address(info.host, info.port or HTTP_PORT), DDP_PORT
    return Address(info.host), info.port or DDP_PORT


async def async_ask(
    hass: HomeAssistant, info: ZeroconfServiceInfo
) -> tuple[Firmware, BridgeStatus]:
    """Return what an announced bridge says about itself, or raise TransportError."""
    address, port = announced_address(info)
    session = async_get_clientsession(hass)
    if info.type != WLED_SERVICE:
        return await identify(address, port, partial(async_resolve, hass), session)
    # Identifying could end in a DDP query, which blanks a WLED.
    client = WledClient(session, address, address.host)
    return Firmware.WLED, describe(await client.info(), await client.config())


@callback
def async_follow(hass: HomeAssistant, mac: str, info: ZeroconfServiceInfo) -> bool:
    """Give a bridge's runs its new address, and return whether it has any."""
    runs = [run for run in all_runs(hass) if run.data.get(CONF_MAC) == mac]
    host = {CONF_HOST: str(announced_address(info)[0])}
    # Each change starts a reload, after which a strip's links tell nothing.
    for run in [run for run in runs if _has_lost_bridge(run, info)]:
        run.changed(host).async_save(hass)
    return bool(runs)


def _has_lost_bridge(run: StoredRun, info: ZeroconfServiceInfo) -> bool:
    host = parse_address(run.data[CONF_HOST]).host
    if host in (*map(str, info.ip_addresses), info.hostname.lower().removesuffix(".")):
        return False
    with suppress(ValueError):
        ip_address(host)
        return True
    # A name outlives leases, so it stays while it works.
    if run.entry.state is not ConfigEntryState.LOADED:
        return True
    links = run.entry.runtime_data.engine.links
    return not (run.position < len(links) and links[run.position].reachable)
