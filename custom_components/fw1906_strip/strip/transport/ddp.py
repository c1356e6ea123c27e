"""Sends frames as DDP packets, to any receiver or to a probed bridge."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from ipaddress import ip_address
from itertools import cycle
import socket
from typing import override

from .address import Address, HostLookup, Resolver
from .base import (
    BridgeBusyError,
    BridgeStatus,
    Transport,
    TransportError,
    WrongDeviceError,
)
from .ddp_packet import (
    FLAG_PUSH,
    FLAG_VERSION_1,
    HEADER,
    ID_PIXELS,
    MAX_PAYLOAD,
    TRIPLET,
    TYPE_RGB,
    whole_triplets,
)

_LAST_SEQUENCE = 15
_MIN_FRAME_INTERVAL = 0.02
_SECONDS_PER_BYTE = 10.2e-6
_RESET_SECONDS = 0.001

type SocketAddress = tuple[str, int] | tuple[str, int, int, int]


def sequence_numbers() -> Iterator[int]:
    """Return the numbers for one receiver's packets, whichever run sends them."""
    return cycle(range(1, _LAST_SEQUENCE + 1))


def open_udp(ip: str, port: int) -> tuple[socket.socket, SocketAddress]:
    """Return a non-blocking socket that can reach an address, and that address."""
    family = socket.AF_INET
    target: SocketAddress = (ip, port)
    if ":" in ip:
        family = socket.AF_INET6
        ip, _, interface = ip.partition("%")
        scope = interface or "0"
        index = int(scope) if scope.isdecimal() else socket.if_nametoindex(scope)
        target = (ip, port, 0, index & 0xFFFFFFFF)
    udp = socket.socket(family, socket.SOCK_DGRAM)
    udp.setblocking(False)
    if ip_address(ip).is_loopback:
        # Sending would otherwise open a port on every interface.
        udp.bind(("::1" if ":" in ip else "127.0.0.1", 0))
    return udp, target


class DdpTransport(Transport):
    """Sends to any DDP receiver, and never asks whether it is there."""

    _max_payload = MAX_PAYLOAD

    def __init__(
        self,
        host: str,
        port: int,
        frame_size: int,
        resolve: Resolver,
        *,
        start: int = 0,
        sequence: Iterator[int] | None = None,
    ) -> None:
        """Send after `start` RGB pixels. The socket opens with the first frame."""
        self._host = host
        self._port = port
        self._start = start
        self._wire_size = frame_size
        self._lookup = HostLookup(host, resolve)
        self._sequence = sequence or sequence_numbers()
        self._destination = ID_PIXELS
        self._open: tuple[str, socket.socket, SocketAddress] | None = None

    @property
    @override
    def frame_interval(self) -> float:
        on_wire = self._wire_size * _SECONDS_PER_BYTE + _RESET_SECONDS
        return max(_MIN_FRAME_INTERVAL, on_wire)

    @override
    async def send(self, frame: bytes) -> None:
        self._transmit(frame, await self._lookup.ip())

    @override
    async def probe(self) -> BridgeStatus | None:
        await self._lookup.ip()
        return None

    @override
    async def close(self) -> None:
        self._close_socket()
        await self._lookup.close()

    def _transmit(self, frame: bytes, ip: str) -> None:
        self._send_packets(self._packets(frame, self._destination), ip)

    def _send_packets(self, packets: Iterable[bytes], ip: str) -> None:
        try:
            if self._open is None or self._open[0] != ip:
                self._close_socket()
                self._open = (ip, *open_udp(ip, self._port))
                self._opened(self._open[1])
            _, udp, target = self._open
            for packet in packets:
                # The socket is not connected, so ICMP errors never fail a later send.
                udp.sendto(packet, target)
        except OSError as error:
            self._close_socket()
            self._lookup.doubt()
            raise TransportError(
                "send_failed", host=self._host, error=error.strerror or error
            ) from error

    def _packets(self, frame: bytes, destination: int) -> Iterator[bytes]:
        frame = whole_triplets(frame)
        for offset in range(0, len(frame), self._max_payload):
            data = frame[offset : offset + self._max_payload]
            flags = FLAG_VERSION_1
            if offset + len(data) == len(frame):
                flags |= FLAG_PUSH
            number, start = next(self._sequence), offset + self._start * TRIPLET
            header = HEADER.pack(flags, number, TYPE_RGB, destination, start, len(data))
            yield self._seal(header + data)

    def _seal(self, packet: bytes) -> bytes:
        """Return a packet as it is to leave."""
        return packet

    def _opened(self, udp: socket.socket) -> None:
        """Take note of the socket that frames will leave from."""

    def _closing(self, udp: socket.socket) -> None:
        """Let go of that socket."""

    def _close_socket(self) -> None:
        if self._open is not None:
            self._closing(self._open[1])
            self._open[1].close()
            self._open = None


class DdpBridge(DdpTransport):
    """Sends only to the IP address at which a probe found the right MAC."""

    probed = True

    def __init__(
        self,
        address: Address,
        port: int,
        frame_size: int,
        resolve: Resolver,
        mac: str,
    ) -> None:
        """Expect the bridge with this MAC."""
        super().__init__(address.host, port, frame_size, resolve)
        self._address = address
        self._mac = mac
        self._verified_ip: str | None = None
        self._in_touch = False
        """Whether the bridge has answered at that address, and missed nothing since."""

    @override
    async def send(self, frame: bytes) -> None:
        if self._verified_ip is None:
            raise TransportError("no_answer", host=self._address)
        self._transmit(frame, self._verified_ip)

    @override
    async def probe(self) -> BridgeStatus:
        ip = await self._lookup.ip()
        if ip != self._verified_ip:
            self._in_touch = False
        try:
            status = await self._read_status(ip)
        except BridgeBusyError:
            raise
        except TransportError as error:
            if isinstance(error, WrongDeviceError):
                self._verified_ip = None
            self._in_touch = False
            self._lookup.doubt()
            raise
        self._verified_ip = ip
        self._in_touch = True
        return status

    @abstractmethod
    async def _read_status(self, ip: str) -> BridgeStatus:
        """Ask the device at an address, and check its MAC."""

    def _check_mac(self, mac: str) -> None:
        if mac != self._mac:
            raise WrongDeviceError("wrong_device", host=self._address)
