"""An ESP that runs this project's own ESPHome firmware."""

import asyncio
from typing import override

import aiohttp

from ..hardware.chips import CHIPS
from .address import Address, Resolver
from .base import BridgeBusyError, BridgeStatus, TransportError, WrongDeviceError
from .ddp import DdpBridge, open_udp
from .ddp_packet import (
    FLAG_QUERY,
    FLAG_REPLY,
    FLAG_VERSION_1,
    HEADER,
    ID_PIXELS,
    ID_STATUS,
    read_packet,
)
from .esphome_status import FirmwareStatus
from .wled.client import NotWledError, WledClient
from .wled.reply import Reply, decode_json

QUERY_TIMEOUT = 1.0

_QUERY = HEADER.pack(FLAG_VERSION_1 | FLAG_QUERY, 0, 0, ID_STATUS, 0, 0)
_MAX_REPLY_SIZE = 2048


async def query_status(address: Address, ip: str, port: int) -> FirmwareStatus:
    """Send one DDP status query, which must never reach a WLED."""
    try:
        async with asyncio.timeout(QUERY_TIMEOUT):
            body = await _exchange(ip, port)
    except OSError as error:
        raise TransportError("no_answer", host=address) from error
    try:
        decoded = decode_json(body)
    except ValueError as error:
        raise TransportError("not_json", host=address) from error
    try:
        return FirmwareStatus.parse(Reply(decoded), address.host)
    except ValueError as error:
        raise WrongDeviceError("wrong_device", host=address) from error


async def _exchange(ip: str, port: int) -> bytes:
    # A socket of its own hears neither other hosts nor a late reply to the last query.
    udp, target = open_udp(ip, port)
    with udp:
        udp.connect(target)
        udp.send(_QUERY)
        while True:
            datagram = await asyncio.get_running_loop().sock_recv(udp, _MAX_REPLY_SIZE)
            packet = read_packet(datagram)
            if packet and packet.flags & FLAG_REPLY and packet.destination == ID_STATUS:
                return packet.data
            # While packets are waiting, receiving does not yield to the time-out.
            await asyncio.sleep(0)


class EsphomeTransport(DdpBridge):
    """Probes with DDP status queries."""

    def __init__(
        self,
        address: Address,
        port: int,
        frame_size: int,
        resolve: Resolver,
        session: aiohttp.ClientSession,
        mac: str | None,
        chip: str,
        output: int | None = None,
    ) -> None:
        """Keep the settings: nothing is opened yet."""
        super().__init__(address, port, frame_size, resolve, mac)
        self._session = session
        self._chip = CHIPS[chip]
        self._chip_count = frame_size // self._chip.outputs
        # An output's number is its DDP id.
        self._destination = output or ID_PIXELS

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        if not self._in_touch:
            await self._rule_out_wled(ip)
        status = await query_status(self._address, ip, self._port)
        self._check_mac(status.mac)
        return status.describe(
            status.check(self._destination, self._chip, self._chip_count)
        )

    async def _rule_out_wled(self, ip: str) -> None:
        """Raise if a WLED may have taken the address: a query would blank its LEDs."""
        try:
            await WledClient(self._session, self._address, ip).info()
        except NotWledError:
            return
        except BridgeBusyError as error:
            # Our firmware is never busy, so this is a miss.
            raise TransportError("no_answer", host=self._address) from error
        raise WrongDeviceError("wrong_device", host=self._address)
