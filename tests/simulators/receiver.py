"""A UDP socket that reads DDP with an independent parser."""

import asyncio
from typing import Self

from ddp.packet import Packet


class DdpReceiver(asyncio.DatagramProtocol):
    """Records packets and whole frames. It keeps its port across a restart."""

    def __init__(self, host: str = "127.0.0.1", port: int = 0) -> None:
        self.host = host
        self.port = port
        self.packets: list[Packet] = []
        self.frames: list[bytes] = []
        self.queries = 0
        self.incomplete = 0
        self._udp: asyncio.DatagramTransport | None = None
        self._partial: bytearray | None = None
        self._sequence = 0

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.stop()

    async def start(self) -> None:
        self._udp, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: self, local_addr=(self.host, self.port)
        )
        self.port = self._udp.get_extra_info("sockname")[1]

    async def stop(self) -> None:
        if self._udp:
            self._udp.close()
            self._udp = None
            await asyncio.sleep(0)  # The socket closes in the next iteration.

    def datagram_received(self, data: bytes, addr: tuple) -> None:
        packet = Packet.from_bytes(data)
        if packet.header.packet_type.query:
            self.queries += 1
            self.on_query(addr)
        else:
            self.packets.append(packet)
            self.on_pixels(packet)

    def on_query(self, sender: tuple) -> None:
        """Stay silent, as most receivers do."""

    def on_pixels(self, packet: Packet) -> None:
        """Assemble a frame, and drop one that lost a packet."""
        header = packet.header
        if header.offset == 0:
            self.incomplete += self._partial is not None
            self._partial = bytearray()
        elif self._partial is None:
            return
        elif (header.offset, header.sequence_number) != (
            len(self._partial),
            self._sequence % 15 + 1,
        ):
            self.incomplete += 1
            self._partial = None
            return
        self._sequence = header.sequence_number
        self._partial += packet.data
        if header.packet_type.push:
            self.on_frame(bytes(self._partial))
            self._partial = None

    def on_frame(self, frame: bytes) -> None:
        self.frames.append(frame)
