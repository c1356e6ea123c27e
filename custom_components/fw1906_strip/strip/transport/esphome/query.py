"""The packets that our firmware answers with its status."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
import json
import socket

from ..address import Address
from ..base import TransportError, WrongDeviceError
from ..ddp import open_udp
from ..ddp_packet import (
    FLAG_PUSH,
    FLAG_QUERY,
    FLAG_REPLY,
    FLAG_VERSION_1,
    HEADER,
    ID_MESSAGE,
    ID_STATUS,
    read_packet,
)
from ..wled.reply import Reply, decode_json
from .status import FirmwareStatus

MAX_REPLY_SIZE = 2048

_QUERY = HEADER.pack(FLAG_VERSION_1 | FLAG_QUERY, 0, 0, ID_STATUS, 0, 0)
# Asked only once, a network that loses a third of its packets fails most queries.
_ATTEMPTS = 4
_ATTEMPT_SECONDS = 0.25


def message_packet(fields: Mapping[str, object]) -> bytes:
    """Return the packet that carries a message."""
    body = json.dumps(fields).encode()
    flags = FLAG_VERSION_1 | FLAG_PUSH
    return HEADER.pack(flags, 0, 0, ID_MESSAGE, 0, len(body)) + body


def read_status(datagram: bytes, address: Address) -> FirmwareStatus | None:
    """Return a status, or None for another packet, or raise TransportError."""
    packet = read_packet(datagram)
    if not (packet and packet.flags & FLAG_REPLY and packet.destination == ID_STATUS):
        return None
    try:
        decoded = decode_json(packet.data)
    except ValueError as error:
        raise TransportError("not_json", host=address) from error
    try:
        return FirmwareStatus.parse(Reply(decoded), address.host)
    except ValueError as error:
        raise WrongDeviceError("wrong_device", host=address) from error


async def query_status(
    address: Address, ip: str, port: int, packet: bytes = _QUERY
) -> FirmwareStatus:
    """Send a status query or a message, which must never reach a WLED."""
    try:
        # Its own socket hears neither other hosts nor a late reply to the last query.
        udp, target = open_udp(ip, port)
        with udp:
            udp.connect(target)
            for _ in range(_ATTEMPTS):
                udp.send(packet)
                with suppress(TimeoutError):
                    async with asyncio.timeout(_ATTEMPT_SECONDS):
                        return await _receive(udp, address)
    except OSError as error:
        raise TransportError("no_answer", host=address) from error
    raise TransportError("no_answer", host=address)


async def _receive(udp: socket.socket, address: Address) -> FirmwareStatus:
    while True:
        datagram = await asyncio.get_running_loop().sock_recv(udp, MAX_REPLY_SIZE)
        if status := read_status(datagram, address):
            return status
        # While packets are waiting, receiving does not yield to the time-out.
        await asyncio.sleep(0)
