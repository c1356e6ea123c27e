"""Builds the transport that a config entry's data describes."""

import asyncio
from collections.abc import Mapping
from functools import partial
import socket
from typing import Any

from zeroconf import AddressResolver

from homeassistant.components import zeroconf
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from ..const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_CLOCK_HZ,
    CONF_OUTPUT,
    CONF_START,
    CONF_TRANSPORT,
    TRANSPORT_SPI,
)
from ..strip.hardware.chips import CHIPS
from ..strip.transport.address import parse_address
from ..strip.transport.base import Transport
from ..strip.transport.ddp import DdpTransport
from ..strip.transport.identify import Firmware, create_bridge
from ..strip.transport.spi import SpiTransport

MDNS_TIMEOUT_MS = 1500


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


def create_transport(hass: HomeAssistant, data: Mapping[str, Any]) -> Transport:
    """Return a transport that has not opened anything yet."""
    chip, chip_count = CHIPS[data[CONF_CHIP]], data[CONF_CHIP_COUNT]
    frame_size = chip.outputs * chip_count
    if data[CONF_TRANSPORT] == TRANSPORT_SPI:
        return SpiTransport(
            data[CONF_DEVICE], chip, frame_size, data.get(CONF_CLOCK_HZ)
        )
    address = parse_address(data[CONF_HOST])
    resolve = partial(async_resolve, hass)
    firmware = Firmware(data[CONF_TRANSPORT])
    if firmware is Firmware.GENERIC:
        # It needs no HTTP session, and the shared one opens mDNS sockets.
        start = data.get(CONF_START, 0)
        return DdpTransport(address.host, data[CONF_PORT], frame_size, resolve, start)
    return create_bridge(
        firmware,
        address,
        data[CONF_PORT],
        chip=chip,
        chip_count=chip_count,
        output=data.get(CONF_OUTPUT),
        mac=data[CONF_MAC],
        resolve=resolve,
        session=async_get_clientsession(hass),
    )
