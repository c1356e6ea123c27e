"""Finds out which firmware a bridge runs."""

from enum import StrEnum

import aiohttp

from .address import Address
from .base import BridgeBusyError, BridgeStatus, TransportError, WrongDeviceError
from .esphome.query import Contact
from .wled.client import NotWledError, WledClient
from .wled.transport import describe

_QUERY_ATTEMPTS = 3


class Firmware(StrEnum):
    """What receives our DDP packets."""

    ESPHOME = "esphome"
    WLED = "wled"
    GENERIC = "generic"


async def identify(
    address: Address, ip: str, port: int, session: aiohttp.ClientSession
) -> tuple[Firmware, BridgeStatus]:
    """Return a bridge's firmware and its status, or raise TransportError."""
    # HTTP comes first, because a DDP query would blank the LEDs of a WLED.
    client = WledClient(session, address, ip)
    try:
        info = await client.info()
    except NotWledError as error:
        failure: TransportError = error
    else:
        return Firmware.WLED, describe(info, await client.config())

    for _ in range(_QUERY_ATTEMPTS):
        try:
            answer = await Contact(address, ip, port).ask()
        except TransportError as error:
            # After silence, what the web server said is the better clue.
            if error.key != "no_answer":
                failure = error
        else:
            return Firmware.ESPHOME, answer.status.bridge
    raise failure


async def rule_out_wled(
    session: aiohttp.ClientSession, address: Address, ip: str
) -> None:
    """Raise if a WLED may have taken an address: a DDP query would blank its LEDs."""
    try:
        await WledClient(session, address, ip).info()
    except NotWledError:
        return
    except BridgeBusyError as error:
        # Our firmware is never busy, so this is a miss.
        raise TransportError("no_answer", host=address) from error
    raise WrongDeviceError("wrong_device", host=address)
