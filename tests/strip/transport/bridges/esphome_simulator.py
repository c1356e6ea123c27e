"""The project's ESPHome firmware as the network sees it."""

import json
import random
import struct

from ddp.packet import Packet

from .receiver import DdpReceiver

OUTPUTS = {"fw1906": 6, "ge1603r": 3, "everlight": 3}


def status_packet(body: bytes) -> bytes:
    return struct.pack(">BBBBIH", 0x45, 0, 0, 251, 0, len(body)) + body


class EsphomeSimulator(DdpReceiver):
    """Shows whole frames on `leds`, and answers status queries."""

    firmware = "esphome"

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int = 0,
        *,
        chip: str = "fw1906",
        chips: int = 10,
        mac: str = "02:00:00:00:e5:01",
        seed: int = 0,
    ) -> None:
        super().__init__(host, port)
        self.chip = chip
        self.chips = chips
        self.mac = mac
        self.name = "desk-bridge"
        self.uptime = 100
        self.loss = 0.0
        """The share of packets lost on their way here."""
        self.ignore_queries = 0
        """How many of the next queries get no answer."""
        self.raw_replies: list[bytes] | None = None
        """Datagrams to send in place of the status."""
        self.leds = bytes(self.capacity)
        self._random = random.Random(seed)
        self._shown = self._malformed = 0

    @property
    def address(self) -> str:
        return self.host

    @property
    def capacity(self) -> int:
        return self.chips * OUTPUTS.get(self.chip, 3)

    def reboot(self) -> None:
        self.leds = bytes(self.capacity)
        self.uptime = self._shown = self._malformed = self.incomplete = 0
        self._partial = None

    def status(self) -> dict:
        return {
            "status": {
                "man": "fw1906_strip",
                "mod": "esphome",
                "ver": "1.0.0",
                "mac": self.mac,
                "name": self.name,
                "chip": self.chip,
                "chips": self.chips,
                "uptime": self.uptime,
                "counters": {
                    "frames": self._shown,
                    "incomplete": self.incomplete,
                    "malformed": self._malformed,
                    "refused": 0,
                },
            }
        }

    def datagram_received(self, data: bytes, addr: tuple) -> None:
        if self._random.random() >= self.loss:
            super().datagram_received(data, addr)

    def on_query(self, sender: tuple) -> None:
        # Time passes with each query, so that a reboot shows however fast a test runs.
        self.uptime += 1
        if self.ignore_queries:
            self.ignore_queries -= 1
            return
        replies = self.raw_replies
        if replies is None:
            replies = [status_packet(json.dumps(self.status()).encode())]
        for reply in replies:
            self._udp.sendto(reply, sender)

    def on_pixels(self, packet: Packet) -> None:
        if packet.header.offset + len(packet.data) > self.capacity:
            self._malformed += 1
        else:
            super().on_pixels(packet)

    def on_frame(self, frame: bytes) -> None:
        super().on_frame(frame)
        self._shown += 1
        self.leds = frame.ljust(self.capacity, b"\0")
