"""Builds the transport that a config entry's data describes."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain, count
import socket

from zeroconf import AddressResolver

from homeassistant.components import zeroconf
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.util.hass_dict import HassKey

from ... import const
from ...strip.hardware.chips import CHIPS
from ...strip.hardware.layout import MAX_CHIPS
from ...strip.hardware.ranges import parse_ranges
from ...strip.transport.address import Address, HostLookup, parse_address
from ...strip.transport.base import BridgeStatus, Transport
from ...strip.transport.ddp import DdpTransport, sequence_numbers
from ...strip.transport.esphome.pairing import Pairing
from ...strip.transport.esphome.transport import EsphomeTransport
from ...strip.transport.identify import Firmware, identify, rule_out_wled
from ...strip.transport.spi import SpiTransport
from ...strip.transport.wled.hold import Hold
from ...strip.transport.wled.placement import WledRun
from ...strip.transport.wled.transport import WledTransport
from ..configuration import RunData, runs_data
from .keys import KeyFile

MDNS_TIMEOUT_MS = 1500

HOLDS: HassKey[dict[str, Hold]] = HassKey(f"{const.DOMAIN}_holds")
"""The hold on each WLED, by its MAC address. It outlives the transports."""
PAIRINGS: HassKey[dict[str, Pairing]] = HassKey(f"{const.DOMAIN}_pairings")
"""The pairing with each bridge of our firmware, by its MAC address."""
SEQUENCES: HassKey[dict[object, Iterator[int]]] = HassKey(f"{const.DOMAIN}_sequences")
"""The packet numbers of each receiver, which may drop a packet that seems late."""


async def async_resolve(hass: HomeAssistant, host: str) -> list[str]:
    """Return the IP addresses of a name, or raise OSError."""
    # The C library of a container does not know mDNS.
    if host.endswith(".local") and zeroconf.DOMAIN in hass.config.components:
        resolver = AddressResolver(f"{host}.")
        instance = await zeroconf.async_get_instance(hass)
        if await resolver.async_request(instance, MDNS_TIMEOUT_MS):
            return resolver.parsed_scoped_addresses()
    loop = asyncio.get_running_loop()
    found = await loop.getaddrinfo(host, None, type=socket.SOCK_DGRAM)
    return [str(address[0]) for *_, address in found]


async def async_ip_of(hass: HomeAssistant, host: str) -> str:
    """Return the IP address to use for a host, or raise TransportError."""
    return await HostLookup(host, partial(async_resolve, hass)).ip()


async def async_identify(
    hass: HomeAssistant, address: Address, port: int
) -> tuple[Firmware, BridgeStatus]:
    """Return a bridge's firmware and its status, or raise TransportError."""
    ip = await async_ip_of(hass, address.host)
    return await identify(address, ip, port, async_get_clientsession(hass))


def create_transport(hass: HomeAssistant, data: RunData) -> Transport:
    """Return a transport that has not opened anything yet."""
    chip, chip_count = CHIPS[data[const.CONF_CHIP]], data[const.CONF_CHIP_COUNT]
    frame_size = chip.outputs * chip_count
    if data[const.CONF_TRANSPORT] == const.TRANSPORT_SPI:
        return SpiTransport(
            data[CONF_DEVICE], chip, frame_size, data.get(const.CONF_CLOCK_HZ)
        )
    if data[const.CONF_TRANSPORT] == Firmware.ESPHOME:
        return create_esphome_transport(hass, data)
    address = parse_address(data[CONF_HOST])
    resolve = partial(async_resolve, hass)
    port, output = data[CONF_PORT], data.get(const.CONF_OUTPUT)
    sequences = hass.data.setdefault(SEQUENCES, defaultdict(sequence_numbers))
    if data[const.CONF_TRANSPORT] == Firmware.GENERIC:
        # It needs no HTTP session, and the shared one opens mDNS sockets.
        return DdpTransport(
            address.host,
            port,
            frame_size,
            resolve,
            start=data.get(const.CONF_START, 0),
            sequence=sequences[address.host, port],
        )
    mac, session = data[CONF_MAC], async_get_clientsession(hass)
    run = WledRun(
        frame_size=frame_size,
        chip_size=chip.outputs,
        output=output,
        dark_size=chip.outputs * first_chips_skipped(data),
    )
    holds = hass.data.setdefault(HOLDS, {})
    hold = holds.setdefault(mac, Hold(partial(_claims, hass, mac)))
    return WledTransport(
        address, port, run, resolve, session, mac, hold=hold, sequence=sequences[mac]
    )


def create_esphome_transport(hass: HomeAssistant, data: RunData) -> EsphomeTransport:
    """Return the transport of a run on our firmware, which can also pair and unpair."""
    address, mac = parse_address(data[CONF_HOST]), data[CONF_MAC]
    pairings = hass.data.setdefault(PAIRINGS, {})
    return EsphomeTransport(
        address,
        data[CONF_PORT],
        CHIPS[data[const.CONF_CHIP]].outputs * data[const.CONF_CHIP_COUNT],
        partial(async_resolve, hass),
        partial(rule_out_wled, async_get_clientsession(hass), address),
        pairings.setdefault(mac, Pairing(mac, KeyFile(hass, mac))),
        data[const.CONF_CHIP],
        data.get(const.CONF_OUTPUT),
    )


def first_chips_skipped(data: RunData) -> int:
    """Return how many chips are skipped at the start of a run's wire."""
    skipped = set(chain(*parse_ranges(data.get(const.CONF_SKIP, ""), MAX_CHIPS)))
    return next(chip for chip in count() if chip not in skipped)


def _claims(hass: HomeAssistant, mac: str) -> list[int | None]:
    """Return the output of each run on a bridge, whether or not its strip is loaded."""
    entries = hass.config_entries.async_entries(const.DOMAIN, include_disabled=False)
    runs = chain.from_iterable(map(runs_data, entries))
    return [run.get(const.CONF_OUTPUT) for run in runs if run.get(CONF_MAC) == mac]
