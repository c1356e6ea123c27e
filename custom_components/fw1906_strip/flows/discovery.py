"""Reads a bridge's announcement, and follows a bridge that has moved."""

from contextlib import suppress
from functools import partial

from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from ..runtime.connections.transports import async_resolve, create_transport
from ..strip.transport.address import HTTP_PORT, Address, parse_address
from ..strip.transport.base import BridgeStatus, TransportError
from ..strip.transport.ddp_packet import DDP_PORT
from ..strip.transport.identify import Firmware, identify
from ..strip.transport.link import MAX_MISSES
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


async def async_follow(
    hass: HomeAssistant, mac: str, info: ZeroconfServiceInfo
) -> bool:
    """Give a bridge's runs its new address, and return whether it has any.

    Anybody can announce anything. So a run moves only if its bridge answers at the new
    address, with our key if it has one, and no longer at the old one.
    """
    runs = [run for run in all_runs(hass) if run.data.get(CONF_MAC) == mac]
    host = {CONF_HOST: str(announced_address(info)[0])}
    # Asking takes seconds, and the runs of a bridge mostly have one address.
    has_moved: dict[str, bool] = {}
    for run in runs:
        old, moved = run.data[CONF_HOST], run.changed(host)
        if old not in has_moved:
            has_moved[old] = (
                not _is_announced(run, info)
                and await _async_answers(hass, moved)
                and not await _async_answers(hass, run)
            )
        if has_moved[old] and run.exists(hass):
            moved.async_save(hass)
    return bool(runs)


def _is_announced(run: StoredRun, info: ZeroconfServiceInfo) -> bool:
    """Return whether a run has one of the announced addresses, or the name."""
    host = parse_address(run.data[CONF_HOST]).host
    return host in (
        *map(str, info.ip_addresses),
        info.hostname.lower().removesuffix("."),
    )


async def _async_answers(hass: HomeAssistant, run: StoredRun) -> bool:
    """Return whether a run's bridge is at its address."""
    transport = create_transport(hass, run.data)
    try:
        for _ in range(MAX_MISSES):
            with suppress(TransportError):
                status = await transport.probe()
                return not (status and status.lost_key)
        return False
    finally:
        await transport.close()
