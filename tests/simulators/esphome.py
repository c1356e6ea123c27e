"""The project's ESPHome firmware as the network sees it."""

import asyncio
import hmac
import json
import random
import secrets
import struct
import zlib

from ddp.packet import Packet

from .receiver import DdpReceiver

OUTPUTS = {"fw1906": 6, "ws2805": 5, "ws2814": 4, "sk6812": 4}
SHARED_TRIPLETS = 8192
STANDBY_IDS, MESSAGE_ID = 100, 250
LATEST = "2.0.0"


def status_packet(body: bytes) -> bytes:
    return struct.pack(">BBBBIH", 0x45, 0, 0, 251, 0, len(body)) + body


def tag(key: bytes, *parts: bytes) -> bytes:
    return hmac.digest(key, b"".join(parts), "sha256")[:16]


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
        self.reported_at = self.refused_at = 0.0
        self.counter = 0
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

    By default it has one output for `chips` of `chip`. With `outputs`, it has that
    many pins and no chip count. 1.2.0 cannot pair, and 1.1.0 cannot work alone either.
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
        version: str = LATEST,
    ) -> None:
        super().__init__(host, port)
        self.outputs = outputs
        self.version = version
        self.key: bytes | None = None
        self.nonce = secrets.token_bytes(16)
        self.was_opened = False
        """Whether it has just had its five power-ups."""
        self.refused = 0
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
        self.stray_replies: list[bytes] = []
        """Datagrams to send ahead of each status."""
        self._random = random.Random(seed)
        self._shown = self._malformed = 0

    @property
    def address(self) -> str:
        return self.host

    @property
    def is_lamp(self) -> bool:
        return self.version != "1.1.0"

    @property
    def paired(self) -> bool | None:
        return self.key is not None if self.version == LATEST else None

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
            wire.incomplete = wire.counter = 0
            wire.standby, wire.sender = wire.saved_standby, None
            wire._partial = None  # noqa: SLF001
        self.uptime = self._shown = self._malformed = self.incomplete = 0
        self.nonce, self.was_opened = secrets.token_bytes(16), False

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
            "ver": self.version,
            "mac": self.mac,
            "name": self.name,
            "chip": self.chip,
            "chips": None if self.outputs else self.chips,
            "uptime": self.uptime,
            "paired": self.paired,
            "nonce": None if self.paired is None else self.nonce.hex(),
            "web_port": self.web_port,
            "counters": {
                "frames": self._shown,
                "incomplete": self.incomplete,
                "malformed": self._malformed,
                "refused": self.refused,
            },
        }
        status["outputs"] = [
            {"id": n, "capacity": self.capacity, "follows_length": bool(self.outputs)}
            | ({} if self.paired is None else {"counter": wire.counter})
            | (wire.lamp_status() if self.is_lamp else {})
            for n, wire in self._started.items()
        ]
        return {"status": {k: v for k, v in status.items() if v is not None}}

    @property
    def _started(self) -> dict[int, Wire]:
        return {n: self.wires[n] for n in range(1, (self.outputs or 1) + 1)}

    def datagram_received(self, data: bytes, addr: tuple) -> None:
        if self._random.random() < self.loss:
            return
        end = 10 + int.from_bytes(data[8:10])
        packet, is_signed = data[:end], len(data) == end + 24
        if len(data) > 1450 or (len(data) != end and not (is_signed and self.paired)):
            self._malformed += 1
        elif data[0] & 0x02:
            self.queries += 1
            self._answer_query(addr, packet[10:])
        elif data[3] == MESSAGE_ID and self.is_lamp:
            self._on_message(json.loads(packet[10:]), data, addr)
        elif not (wire := self._started.get(data[3] % STANDBY_IDS)):
            self._malformed += 1
        elif not self._admits(wire, data):
            self._refuse(wire, addr)
        elif data[3] > STANDBY_IDS and self.is_lamp:
            wire.on_standby(Packet.from_bytes(packet))
        else:
            super().datagram_received(packet, addr)
            wire.sender = addr
            if wire.switched and now() - wire.reported_at >= 0.2:
                self._report(wire)

    def _on_message(self, message: dict, data: bytes, addr: tuple) -> None:
        wire = self._started.get(message.pop("output", 1))
        pairs = self.paired is not None and message.keys() & {"key", "unpair"}
        is_open = not self.paired or self.was_opened
        if wire is None:
            self._malformed += 1
            return
        if not (pairs and is_open) and (
            "key" in message or not self._admits(wire, data)
        ):
            self._refuse(wire, addr)
            return
        if pairs:
            self.key = bytes.fromhex(message.get("key", "")) or None
        else:
            wire.sender = wire.sender or addr
            wire.on_message(message)
        self._send_status(addr)

    def _admits(self, wire: Wire, data: bytes) -> bool:
        if not self.paired:
            return True
        counter = int.from_bytes(data[-24:-16])
        if counter <= wire.counter or data[-16:] != tag(
            self.key, self.nonce, data[:-16]
        ):
            return False
        wire.counter = counter
        return True

    def _refuse(self, wire: Wire, addr: tuple) -> None:
        self.refused += 1
        if now() - wire.refused_at >= 0.2:
            wire.refused_at = now()
            self._send_status(addr)

    def _report(self, wire: Wire) -> None:
        if wire.sender and self._udp:
            wire.reported_at = now()
            self._send_status(wire.sender)

    def _answer_query(self, sender: tuple, challenge: bytes) -> None:
        # Time passes with each query, so that a reboot shows however fast a test runs.
        self.uptime += 1
        if self.ignore_queries:
            self.ignore_queries -= 1
            return
        self._send_status(sender, challenge)

    def _send_status(self, sender: tuple, challenge: bytes = b"") -> None:
        if self.reply_loss and self._random.random() < self.reply_loss:
            return
        replies = self.raw_replies
        if replies is None:
            replies = [status_packet(json.dumps(self.status()).encode())]
            if self.paired and len(challenge) == 16:
                replies[0] += tag(self.key, b"status", challenge, replies[0])
        for reply in [*self.stray_replies, *replies]:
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
