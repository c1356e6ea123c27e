"""The project's ESPHome firmware as the network sees it."""

import asyncio
import json
import random
import struct
import zlib

from ddp.packet import Packet

from .receiver import DdpReceiver

OUTPUTS = {"fw1906": 6, "ws2805": 5, "ws2814": 4, "sk6812": 4}
SHARED_TRIPLETS = 8192
STANDBY_IDS, MESSAGE_ID = 100, 250


def status_packet(body: bytes) -> bytes:
    return struct.pack(">BBBBIH", 0x45, 0, 0, 251, 0, len(body)) + body


def now() -> float:
    return asyncio.get_running_loop().time()


class Wire(DdpReceiver):
    """One output: its whole `frames`, and the last of them as `leds`."""

    def __init__(self) -> None:
        super().__init__()
        self.leds = b""
        self.standby_frames = DdpReceiver()
        """Collects them. The one that the output holds is `standby`."""
        self.messages: list[dict] = []
        self.sender: tuple | None = None
        self.reported_at = 0.0
        self.forget()

    def forget(self) -> None:
        self.standby = self.saved_standby = b""
        self.power_on, self.lit = "previous", False
        self.switched: dict | None = None
        self._ignoring_since: float | None = None

    def on_frame(self, frame: bytes) -> None:
        if self.switched:
            self._ignoring_since = self._ignoring_since or now()
            if now() - self._ignoring_since < 10:
                return
            self.switched = None
        super().on_frame(frame)
        self.leds = frame

    def on_standby(self, packet: Packet) -> None:
        frames = self.standby_frames.frames
        before = len(frames)
        self.standby_frames.on_pixels(packet)
        if len(frames) > before:
            self.standby = frames[-1]

    def on_message(self, message: dict) -> None:
        self.messages.append(message)
        self.power_on = message.get("power_on", self.power_on)
        self.lit = message.get("lit", self.lit)
        if self.switched and message.get("seen") == self.switched["id"]:
            self.switched = None
        if message.get("save"):
            self.saved_standby = self.standby
        if message.get("forget"):
            self.forget()

    def switch(self, on: bool, switch_id: int) -> None:
        self.lit, self._ignoring_since = on, None
        self.switched = {"id": switch_id, "on": on, "at": now()}
        self.leds = self.standby if on else bytes(len(self.leds))

    def lamp_status(self) -> dict:
        status = {
            "standby": zlib.crc32(self.standby),
            "saved": self.standby == self.saved_standby,
            "power_on": self.power_on,
            "lit": self.lit,
        }
        if made := self.switched:
            age = round(now() - made["at"], 3)
            status["switched"] = {"id": made["id"], "on": made["on"], "age": age}
        return status


class EsphomeSimulator(DdpReceiver):
    """Shows whole frames, and answers status queries.

    By default it is version 1.0.0, with one output for `chips` of `chip`. With
    `outputs`, it is the current firmware with that many pins and no chip count.
    `leds` and `frames` are the first output's, and `wires` has them all.
    Its stand-by frames reach the flash only when asked, and a reboot starts black.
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
        version: str = "1.2.0",
    ) -> None:
        super().__init__(host, port)
        self.outputs = outputs
        self.version = version
        """With `outputs`."""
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
        self.reply_loss = 0.0
        """The share of statuses lost on their way back."""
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
    def is_lamp(self) -> bool:
        return bool(self.outputs) and self.version != "1.1.0"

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
            wire.standby, wire.sender = wire.saved_standby, None
            wire._partial = None  # noqa: SLF001
        self.uptime = self._shown = self._malformed = self.incomplete = 0

    def press(self) -> None:
        """Press the button."""
        on = not any(wire.lit for wire in self.wires.values())
        for wire in self.wires.values():
            if wire.standby or wire.lit or wire.switched:
                wire.switch(on, self._random.randrange(1, 2**31))
                self._report(wire)

    def status(self) -> dict:
        status = {
            "man": "fw1906_strip",
            "mod": "esphome",
            "ver": self.version if self.outputs else "1.0.0",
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
                | (self.wires[number].lamp_status() if self.is_lamp else {})
                for number in range(1, self.outputs + 1)
            ]
        return {"status": {k: v for k, v in status.items() if v is not None}}

    def datagram_received(self, data: bytes, addr: tuple) -> None:
        if self._random.random() < self.loss:
            return
        wires = {n: self.wires[n] for n in range(1, (self.outputs or 0) + 1)}
        if self.is_lamp and data[3] == MESSAGE_ID:
            message = json.loads(data[10:])
            wire = wires[message.pop("output")]
            wire.sender = wire.sender or addr
            wire.on_message(message)
            self._send_status(addr)
        elif self.is_lamp and (wire := wires.get(data[3] - STANDBY_IDS)):
            wire.on_standby(Packet.from_bytes(data))
        elif data[3] == MESSAGE_ID:
            self._malformed += 1
        else:
            super().datagram_received(data, addr)
            if wire := wires.get(data[3]):
                wire.sender = addr
                if wire.switched and now() - wire.reported_at >= 0.2:
                    self._report(wire)

    def _report(self, wire: Wire) -> None:
        if wire.sender and self._udp:
            wire.reported_at = now()
            self._send_status(wire.sender)

    def on_query(self, sender: tuple) -> None:
        # Time passes with each query, so that a reboot shows however fast a test runs.
        self.uptime += 1
        if self.ignore_queries:
            self.ignore_queries -= 1
            return
        self._send_status(sender)

    def _send_status(self, sender: tuple) -> None:
        if self.reply_loss and self._random.random() < self.reply_loss:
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
