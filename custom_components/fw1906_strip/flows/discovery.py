"""Handles discovered bridges: their announcements, offers and unique ids."""

from contextlib import suppress
from itertools import count

from homeassistant.config_entries import SOURCE_IGNORE, SOURCE_ZEROCONF, ConfigEntry
from homeassistant.const import CONF_HOST
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from ..const import DOMAIN
from ..runtime.connections.transports import async_identify, create_transport
from ..strip.transport.address import HTTP_PORT, Address, parse_address
from ..strip.transport.base import BridgeStatus, TransportError
from ..strip.transport.ddp_packet import DDP_PORT
from ..strip.transport.identify import Firmware
from ..strip.transport.link import MAX_MISSES
from ..strip.transport.wled.client import WledClient
from ..strip.transport.wled.transport import describe
from .receiver import StoredRun, runs_on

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
    if info.type != WLED_SERVICE:
        return await async_identify(hass, address, port)
    # Identifying could end in a DDP query, which blanks a WLED.
    client = WledClient(async_get_clientsession(hass), address, address.host)
    return Firmware.WLED, describe(await client.info(), await client.config())


async def async_follow(
    hass: HomeAssistant, mac: str, info: ZeroconfServiceInfo
) -> bool:
    """Give a bridge's runs its new address, and return whether it has any.

    Anybody can announce anything. So a run moves only if its bridge answers at the new
    address, with our key if it has one, and no longer at the old one.
    """
    runs = runs_on(hass, mac)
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


@callback
def async_withdraw_offers(hass: HomeAssistant, mac: str | None, own_flow: str) -> None:
    """End the discoveries of a bridge that are still waiting for a user."""
    flows = hass.config_entries.flow
    offer = {"source": SOURCE_ZEROCONF, "unique_id": mac}
    for flow in flows.async_progress_by_handler(DOMAIN, match_context=offer):
        if flow["flow_id"] != own_flow:
            flows.async_abort(flow["flow_id"])


async def async_forget_ignored(hass: HomeAssistant, unique_id: str) -> None:
    """Remove an ignored discovery. Home Assistant does so only for a new entry."""
    known = hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, unique_id)
    if known and known.source == SOURCE_IGNORE:
        await hass.config_entries.async_remove(known.entry_id)


def free_unique_id(hass: HomeAssistant, wanted: str, entry: ConfigEntry | None) -> str:
    """Return a receiver's id for an entry, with a number if another strip has it."""
    others = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    taken = {other.unique_id for other in others if other is not entry}
    names = (f"{wanted}#{number}" if number > 1 else wanted for number in count(1))
    return next(name for name in names if name not in taken)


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
