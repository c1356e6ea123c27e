"""Finds out which firmware a bridge runs."""

from enum import StrEnum

import aiohttp

from .address import Address, HostLookup, Resolver
from .base import BridgeStatus, TransportError, WrongDeviceError
from .esphome import query_status
from .wled.client import NotWledError, WledClient
from .wled.transport import describe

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
