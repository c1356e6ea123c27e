"""An ESP that runs this project's own ESPHome firmware."""

import asyncio
from dataclasses import dataclass
from typing import Self, override

import aiohttp

from ..hardware.chips import CHIPS
from .address import Address, Resolver
from .base import (
    BridgeBusyError,
    BridgeIssue,
    BridgeStatus,
    TransportError,
    WrongDeviceError,
)
from .ddp import DdpBridge, open_udp
from .ddp_packet import (
    FLAG_QUERY,
    FLAG_REPLY,
    FLAG_TIMECODE,
    FLAG_VERSION_1,
    HEADER,
    ID_STATUS,
)
from .wled.client import NotWledError, WledClient
from .wled.reply import Reply, decode_json

QUERY_TIMEOUT = 1.0

_MAKER = "fw1906_strip"
_COUNTERS = ("frames", "incomplete", "malformed", "refused")
_QUERY = HEADER.pack(FLAG_VERSION_1 | FLAG_QUERY, 0, 0, ID_STATUS, 0, 0)
_TIMECODE_SIZE = 4
_MAX_REPLY_SIZE = 2048


@dataclass(frozen=True, kw_only=True)
class FirmwareStatus:
    """The firmware's reply to a status query."""

    mac: str
    name: str
    version: str
    uptime: float
    chip: str
    chips: int
    counters: dict[str, int]

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read the reply, or raise ValueError if it is not our firmware's."""
        status = reply.child("status")
        if status.text("man") != _MAKER:
            raise ValueError("another maker")
        counters = status.child("counters")
        return cls(
            mac=status.mac("mac"),
            name=status.text("name", ""),
            version=status.text("ver"),
            uptime=status.number("uptime"),
            chip=status.text("chip"),
            chips=status.count("chips"),
            counters={key: counters.count(key) for key in _COUNTERS if key in counters},
        )

    def describe(self, issues: tuple[BridgeIssue, ...] = ()) -> BridgeStatus:
        """Return the status, less a chip that only a newer firmware knows."""
        chip = CHIPS.get(self.chip)
        return BridgeStatus(
            mac=self.mac,
            name=self.name,
            version=self.version,
            uptime=self.uptime,
            chip=chip.key if chip else None,
            capacity=chip.outputs * self.chips if chip else None,
            counters=self.counters,
            issues=issues,
        )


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
        return FirmwareStatus.parse(Reply(decoded))
    except ValueError as error:
        raise WrongDeviceError("wrong_device", host=address) from error


async def _exchange(ip: str, port: int) -> bytes:
    # A socket of its own hears neither other hosts nor a late reply to the last query.
    udp, target = open_udp(ip, port)
    with udp:
        udp.connect(target)
        udp.send(_QUERY)
        while True:
            packet = await asyncio.get_running_loop().sock_recv(udp, _MAX_REPLY_SIZE)
            if len(packet) >= HEADER.size:
                flags, _, _, source, _, length = HEADER.unpack_from(packet)
                if flags & FLAG_REPLY and source == ID_STATUS:
                    skip = _TIMECODE_SIZE if flags & FLAG_TIMECODE else 0
                    return packet[HEADER.size + skip :][:length]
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
        self._chip = chip
        self._output = output
        self._chip_count = frame_size // CHIPS[chip].outputs

    @override
    async def _read_status(self, ip: str) -> BridgeStatus:
        if not self._in_touch:
            await self._rule_out_wled(ip)
        status = await query_status(self._address, ip, self._port)
        self._check_mac(status.mac)
        issues = []
        if status.chip != self._chip:
            names = {"found": status.chip, "chip": self._chip}
            issues.append(BridgeIssue("esphome_wrong_chip", names))
        if status.chips < self._chip_count:
            counts = {"chips": str(status.chips), "needed": str(self._chip_count)}
            issues.append(BridgeIssue("esphome_too_short", counts))
        return status.describe(tuple(issues))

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
