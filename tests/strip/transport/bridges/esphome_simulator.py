"""The project's ESPHome firmware as the network sees it."""

import json
import random
import struct

from ddp.packet import Packet

from .receiver import DdpReceiver

OUTPUTS = {"fw1906": 6, "ws2805": 5, "ws2814": 4, "sk6812": 4}
SHARED_TRIPLETS = 8192


def status_packet(body: bytes) -> bytes:
    return struct.pack(">BBBBIH", 0x45, 0, 0, 251, 0, len(body)) + body


class Wire(DdpReceiver):
    """One output: its whole `frames`, and the last of them as `leds`."""

    def __init__(self) -> None:
        super().__init__()
        self.leds = b""

    def on_frame(self, frame: bytes) -> None:
        super().on_frame(frame)
        self.leds = frame


class EsphomeSimulator(DdpReceiver):
    """Shows whole frames, and answers status queries.

    By default it is version 1.0.0, with one output for `chips` of `chip`. With
    `outputs`, it is the current firmware with that many pins and no chip count.
    `leds` and `frames` are the first output's, and `wires` has them all.
    """

    firmware = "esphome"

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int = 0,
        *,
        chip: str | None = None,
        chips: int = 10,
        outputs: int | None = None,
        mac: str = "02:00:00:00:e5:01",
        seed: int = 0,
    ) -> None:
        super().__init__(host, port)
        self.outputs = outputs
        self.chip = chip or (None if outputs else "fw1906")
        self.chips = chips
        self.web_port: int | None = None
        self.wires = {number: Wire() for number in range(1, 5)}
        self.frames = self.wires[1].frames
        self.mac = mac
        self.name = "desk-bridge"
        self.uptime = 100
        self.loss = 0.0
        """The share of packets lost on their way here."""
        self.ignore_queries = 0
        """How many of the next queries get no answer."""
        self.raw_replies: list[bytes] | None = None
        """Datagrams to send in place of the status."""
        self._random = random.Random(seed)
        self._shown = self._malformed = 0

    @property
    def address(self) -> str:
        return self.host

    @property
    def capacity(self) -> int:
        """Return the bytes that each output holds."""
        if self.outputs:
            return SHARED_TRIPLETS // self.outputs * 3
        return self.chips * OUTPUTS.get(self.chip, 3)

    @property
    def leds(self) -> bytes:
        """Return what the first output sends, which a fixed length pads with black."""
        return self.wires[1].leds.ljust(0 if self.outputs else self.capacity, b"\0")

    def reboot(self) -> None:
        for wire in self.wires.values():
            wire.leds = bytes(len(wire.leds))
            wire.incomplete = 0
            wire._partial = None  # noqa: SLF001
        self.uptime = self._shown = self._malformed = self.incomplete = 0

    def status(self) -> dict:
        status = {
            "man": "fw1906_strip",
            "mod": "esphome",
            "ver": "1.1.0" if self.outputs else "1.0.0",
            "mac": self.mac,
            "name": self.name,
            "chip": self.chip,
            "chips": None if self.outputs else self.chips,
            "uptime": self.uptime,
            "web_port": self.web_port,
            "counters": {
                "frames": self._shown,
                "incomplete": self.incomplete,
                "malformed": self._malformed,
                "refused": 0,
            },
        }
        if self.outputs:
            status["outputs"] = [
                {"id": number, "capacity": self.capacity, "follows_length": True}
                for number in range(1, self.outputs + 1)
            ]
        return {"status": {k: v for k, v in status.items() if v is not None}}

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
        number, size = packet.header.to_bytes()[3], len(packet.data)
        if (
            not 1 <= number <= (self.outputs or 1)
            or packet.header.offset + size > self.capacity
            or size % 3
        ):
            self._malformed += 1
            return
        wire = self.wires[number]
        before = len(wire.frames)
        wire.on_pixels(packet)
        self._shown += len(wire.frames) - before
        self.incomplete = sum(each.incomplete for each in self.wires.values())
