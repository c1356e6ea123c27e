"""Finds out which firmware a bridge runs, and makes the transport for it."""

from enum import StrEnum

import aiohttp

from ..hardware.chips import Chip
from .address import Address, HostLookup, Resolver
from .base import BridgeStatus, Transport, TransportError, WrongDeviceError
from .esphome import EsphomeTransport, query_status
from .wled.client import NotWledError, WledClient
from .wled.transport import WledTransport, describe

_QUERY_ATTEMPTS = 3


class Firmware(StrEnum):
    """What receives our DDP packets."""

    ESPHOME = "esphome"
    WLED = "wled"
    GENERIC = "generic"


async def identify(
    address: Address, port: int, resolve: Resolver, session: aiohttp.ClientSession
) -> tuple[Firmware, BridgeStatus]:
    """Ask over HTTP first, because a DDP query would blank the LEDs of a WLED."""
    ip = await HostLookup(address.host, resolve).ip()
    client = WledClient(session, address, ip)
    try:
        info = await client.info()
    except NotWledError as error:
        failure: TransportError = error
    else:
        return Firmware.WLED, describe(info, await client.config())

    for _ in range(_QUERY_ATTEMPTS):
        try:
            status = await query_status(address, ip, port)
        except WrongDeviceError as error:
            raise TransportError("not_a_bridge", host=address) from error
        except TransportError as error:
            # After silence, what the web server said is the better clue.
            if error.key != "no_answer":
                failure = error
        else:
            return Firmware.ESPHOME, status.describe()
    raise failure


def create_bridge(
    firmware: Firmware,
    address: Address,
    port: int,
    *,
    chip: Chip,
    chip_count: int,
    output: int | None,
    mac: str | None,
    resolve: Resolver,
    session: aiohttp.ClientSession,
) -> Transport:
    """Return the transport for an identified bridge, with nothing opened yet."""
    size = chip.outputs * chip_count
    if firmware is Firmware.WLED:
        return WledTransport(address, port, size, resolve, session, mac, chip.outputs)
    return EsphomeTransport(
        address, port, size, resolve, session, mac, chip.key, output
    )
