"""Receives DDP from music and screen programs, such as LedFx and Hyperion."""

import asyncio
from collections.abc import Callable, Collection
from ipaddress import IPv6Address, ip_address
import socket
from typing import Any, override

from .ddp_packet import FLAG_PUSH, FLAG_QUERY, FLAG_REPLY, TRIPLET, read_packet

LAST_PIXEL_ID = 249
ID_ALL = 255
# Senders are loose about the data type, but agree on these bits for RGBW.
TYPE_MASK = 0x38
TYPE_RGBW = 0x18


def open_live_socket(port: int, senders: Collection[str]) -> socket.socket:
    """Open the port, only on loopback if all senders are there, or raise OSError."""
    addresses = [ip_address(sender) for sender in senders]
    versions = {address.version for address in addresses}
    is_local = len(versions) == 1 and all(address.is_loopback for address in addresses)
    has_v6 = 6 in versions
    udp = socket.socket(
        socket.AF_INET6 if has_v6 else socket.AF_INET, socket.SOCK_DGRAM
    )
    try:
        udp.setblocking(False)
        if has_v6:
            udp.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0)
        udp.bind((("::1" if has_v6 else "127.0.0.1") if is_local else "", port))
    except OSError:
        udp.close()
        raise
    return udp


class LiveInput(asyncio.DatagramProtocol):
    """Puts the packets of some senders together into frames. It never replies."""

    def __init__(
        self,
        senders: Collection[str],
        pixel_count: int,
        show: Callable[[bytes], None],
        timeout: float,
    ) -> None:
        """Pass each frame to `show`. After `timeout` of silence, start a new stream."""
        self._senders = {form for sender in senders for form in _forms_of(sender)}
        self._size = pixel_count * TRIPLET
        self._show = show
        self._timeout = timeout
        self._clock = asyncio.get_running_loop().time
        self._heard_at = -timeout
        self._frame = bytearray()
        self._pushes = False

    @override
    def datagram_received(self, data: bytes, addr: tuple[str | Any, int]) -> None:
        """Take a packet of pixels, and ignore anything else."""
        if addr[0].partition("%")[0] not in self._senders:
            return
        packet = read_packet(data)
        if (
            packet is None
            or packet.flags & (FLAG_QUERY | FLAG_REPLY)
            or not (
                0 < packet.destination <= LAST_PIXEL_ID or packet.destination == ID_ALL
            )
            or packet.data_type & TYPE_MASK == TYPE_RGBW
        ):
            return
        if (now := self._clock()) - self._heard_at >= self._timeout:
            self._frame.clear()
            self._pushes = False
        self._heard_at = now
        # The frame is kept, since Falcon Player leaves out packets that did not change.
        if payload := packet.data[: max(self._size - packet.offset, 0)]:
            end = packet.offset + len(payload)
            self._frame += bytes(max(end - len(self._frame), 0))
            self._frame[packet.offset : end] = payload
        # xLights pushes by a broadcast of its own, which may not come here.
        is_push = bool(packet.flags & FLAG_PUSH)
        self._pushes |= is_push
        whole = len(self._frame) - len(self._frame) % TRIPLET
        if whole and (is_push or not self._pushes):
            self._show(bytes(self._frame[:whole]))


def _forms_of(sender: str) -> list[str]:
    """Return the ways in which a socket may name an address."""
    address = ip_address(sender.partition("%")[0])
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    return [str(address), f"::ffff:{address}"]
