"""Sends frames to our firmware, and follows its button."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import replace
import socket
from typing import override

from ...hardware.chips import CHIPS
from ..address import Address, Resolver
from ..base import BridgeStatus, Lamp, PairedElsewhereError, TransportError
from ..ddp import DdpBridge
from ..ddp_packet import ID_PIXELS, ID_STANDBY, MAX_PAYLOAD
from .lamp_keeper import LampKeeper, Update
from .pairing import SIGNATURE_SIZE, Pairing
from .query import MAX_REPLY_SIZE, Answer, Contact, message_packet
from .status import FirmwareStatus

# Anybody can prompt a query, so they are spaced.
PROMPT_PAUSE = 0.05


class EsphomeTransport(DdpBridge):
    """Probes with DDP status queries, and signs its packets for a paired bridge."""

    _max_payload = MAX_PAYLOAD - SIGNATURE_SIZE

    def __init__(
        self,
        address: Address,
        port: int,
        frame_size: int,
        resolve: Resolver,
        rule_out_wled: Callable[[str], Awaitable[None]],
        pairing: Pairing,
        chip: str,
        output: int | None = None,
    ) -> None:
        """Prepare. `rule_out_wled` raises if a WLED may have an IP address now."""
        super().__init__(address, port, frame_size, resolve, pairing.mac)
        self._rule_out_wled = rule_out_wled
        self._pairing = pairing
        self._chip = CHIPS[chip]
        self._chip_count = frame_size // self._chip.outputs
        # An output's number is its DDP id.
        self._destination = output or ID_PIXELS
        self._keeper: LampKeeper | None = None
        self._believed: Answer | None = None
        """The last answer, unless it lacked the signature that was due."""
        self._prompted = asyncio.Event()

    @override
    async def take_control(self) -> None:
        ip, status = self._verified_ip, self._believed and self._believed.status
        if ip and status and status.paired is False:
            contact = self._contact(ip)
            self._hear(await self._pairing.pair(contact, status.nonce, anew=False))

    @override
    async def follow(self, lamp: Lamp) -> None:
        self._keeper = LampKeeper(lamp, self._send_update)
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._ask_when_prompted())
                await self._keeper.run()
        finally:
            self._keeper = None

    @override
    async def release(self) -> None:
        def has_forgotten(answer: Answer) -> bool:
            lamp = answer.status.lamps.get(self._destination)
            return lamp is None or lamp.is_blank

        if self._believed and self._verified_ip and self._believed.status.lamps:
            contact = self._contact(self._verified_ip)
            await contact.ask(has_forgotten, lambda: self._message({"forget": True}))

    async def pair_anew(self, *, unless_new: bool = False) -> None:
        """Pair because the owner asks, whatever key either side has, or raise.

        A form leaves a new bridge for `take_control`, as the form may be abandoned.
        """
        contact = await self._find()
        answer = await self._pairing.ask(contact)
        self._check_mac(answer.status.mac)
        if unless_new and not (answer.status.paired or self._pairing.is_proved):
            return
        if answer.status.paired is None:
            raise TransportError("cannot_pair", host=self._address)
        if not answer.is_ours:
            answer = await self._pairing.pair(contact, answer.status.nonce, anew=True)
        if not answer.is_ours:
            raise PairedElsewhereError("paired_elsewhere", host=self._address)

    async def unpair(self) -> None:
        """Leave the bridge open for any home, or raise TransportError."""
        await self._pairing.unpair(await self._find(), self._destination)

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        status = await self._ask(ip)
        if self._believed is None:
            return BridgeStatus(
                mac=status.mac, name="", version="", uptime=0, lost_key=True
            )
        issues = status.check(self._destination, self._chip, self._chip_count)
        return replace(status.bridge, issues=issues)

    @override
    def _seal(self, packet: bytes) -> bytes:
        if self._believed and self._believed.is_ours:
            return self._pairing.sign(packet, self._destination)
        return packet

    @override
    def _opened(self, udp: socket.socket) -> None:
        # The firmware sends its status here after a switch, a message or a refusal.
        asyncio.get_running_loop().add_reader(udp, self._receive, udp)

    @override
    def _closing(self, udp: socket.socket) -> None:
        asyncio.get_running_loop().remove_reader(udp)

    def _receive(self, udp: socket.socket) -> None:
        """Prompt a query. A packet that comes unasked has no tag, so is not read."""
        with suppress(OSError):
            udp.recv(MAX_REPLY_SIZE)
            self._prompted.set()

    async def _ask(self, ip: str) -> FirmwareStatus:
        if not self._in_touch:
            await self._rule_out_wled(ip)
        answer = await self._pairing.ask(self._contact(ip))
        self._hear(answer)
        return answer.status

    def _hear(self, answer: Answer) -> None:
        status, before = answer.status, self._believed
        signed_for = before.status.nonce if before and before.is_ours else None
        self._check_mac(status.mac)
        if status.paired and not answer.is_ours:
            raise PairedElsewhereError("paired_elsewhere", host=self._address)
        is_believed = answer.is_ours or not self._pairing.is_proved
        self._believed = answer if is_believed else None
        if self._keeper:
            lamp = status.lamps.get(self._destination) if is_believed else None
            self._keeper.hear(lamp)
            if answer.is_ours and status.nonce != signed_for:
                # The bridge has refused our frames since it booted or was paired.
                self._keeper.resend()

    def _message(self, fields: Mapping[str, object]) -> bytes:
        return self._seal(message_packet({"output": self._destination, **fields}))

    def _send_update(self, update: Update) -> None:
        if (ip := self._verified_ip) is None:
            return
        # The keeper tries again, and the frames report such an error.
        with suppress(TransportError):
            if update.standby:
                standby_id = ID_STANDBY + self._destination
                self._send_packets(self._packets(update.standby, standby_id), ip)
            self._send_packets([self._message(update.message)], ip)

    async def _ask_when_prompted(self) -> None:
        while await self._prompted.wait():
            self._prompted.clear()
            if ip := self._verified_ip:
                # The next probe reports any trouble.
                with suppress(TransportError):
                    await self._ask(ip)
            await asyncio.sleep(PROMPT_PAUSE)

    async def _find(self) -> Contact:
        ip = await self._lookup.ip()
        await self._rule_out_wled(ip)
        return self._contact(ip)

    def _contact(self, ip: str) -> Contact:
        return Contact(self._address, ip, self._port)
