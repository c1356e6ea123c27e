"""Sends frames to our firmware, and hears what it does by itself."""

import asyncio
from contextlib import suppress
from ipaddress import ip_address
import socket
from typing import override

import aiohttp

from ...hardware.chips import CHIPS
from ..address import Address, Resolver
from ..base import BridgeBusyError, BridgeStatus, Lamp, TransportError, WrongDeviceError
from ..ddp import DdpBridge, SocketAddress
from ..ddp_packet import ID_PIXELS, ID_STANDBY
from ..wled.client import NotWledError, WledClient
from .lamp_keeper import LampKeeper, Update
from .query import MAX_REPLY_SIZE, message_packet, query_status, read_status
from .status import FirmwareStatus

UNPROBED_SECONDS = 10.0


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
        self._keeper: LampKeeper | None = None
        self._is_lamp: bool | None = None
        """Whether the output can work alone, which is not known before a status."""
        self._was_probed = False

    @override
    async def probe(self) -> BridgeStatus:
        self._was_probed = True
        return await super().probe()

    @override
    async def follow(self, lamp: Lamp) -> None:
        self._keeper = LampKeeper(lamp, self._send_update)
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._probe_while_resting())
                await self._keeper.run()
        finally:
            self._keeper = None

    @override
    async def release(self) -> None:
        if self._is_lamp and (ip := self._verified_ip):
            forget = message_packet({"output": self._destination, "forget": True})
            await query_status(self._address, ip, self._port, forget)

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        if not self._in_touch:
            await self._rule_out_wled(ip)
        status = await query_status(self._address, ip, self._port)
        self._hear(status)
        return status.describe(
            status.check(self._destination, self._chip, self._chip_count)
        )

    @override
    def _opened(self, udp: socket.socket, target: SocketAddress) -> None:
        # The firmware reports a switch to the socket that the frames come from.
        asyncio.get_running_loop().add_reader(udp, self._receive, udp, target)

    @override
    def _closing(self, udp: socket.socket) -> None:
        asyncio.get_running_loop().remove_reader(udp)

    def _receive(self, udp: socket.socket, bridge: SocketAddress) -> None:
        with suppress(OSError, TransportError):
            datagram, (ip, port, *_) = udp.recvfrom(MAX_REPLY_SIZE)
            sender = ip_address(ip.partition("%")[0]), port
            if sender == (ip_address(bridge[0]), bridge[1]) and (
                status := read_status(datagram, self._address)
            ):
                self._hear(status)

    def _hear(self, status: FirmwareStatus) -> None:
        self._check_mac(status.mac)
        lamp = status.lamps.get(self._destination)
        self._is_lamp = lamp is not None
        if self._keeper:
            self._keeper.hear(lamp)

    def _send_update(self, update: Update) -> None:
        if (ip := self._verified_ip) is None:
            return
        output = self._destination
        # The keeper tries again, and the frames report such an error.
        with suppress(TransportError):
            if update.standby:
                self._send_packets(
                    self._packets(update.standby, ID_STANDBY + output), ip
                )
            message = message_packet({"output": output, **update.message})
            self._send_packets([message], ip)

    async def _probe_while_resting(self) -> None:
        """Nobody probes while the supply is off, yet the button must switch it on."""
        while True:
            self._was_probed = False
            await asyncio.sleep(UNPROBED_SECONDS)
            if not self._was_probed and self._is_lamp is not False:
                with suppress(TransportError):
                    await self.probe()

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
