"""A simulated strip behind a UDP socket. It shares no code with the integration."""

import asyncio
from collections.abc import Callable, Sequence
import socket
import struct
import time
from typing import NamedTuple, Self, override

from .waiting import PATIENCE, wait_until

HEADER = struct.Struct(">BBBBIH")
VERSION_MASK = 0xC0
VERSION_1 = 0x40
TIMECODE = 0x10
QUERY = 0x02
PUSH = 0x01
DISPLAY_ID = 1
RECEIVE_BUFFER = 4 << 20


class Pixel(NamedTuple):
    """The duty of each LED of one pixel, from 0 to 255."""

    red: int = 0
    green: int = 0
    blue: int = 0
    cold: int = 0
    warm: int = 0


DARK = Pixel()
RED = Pixel(red=255)
GREEN = Pixel(green=255)
BLUE = Pixel(blue=255)
COLD = Pixel(cold=255)
WARM = Pixel(warm=255)


class Frame(NamedTuple):
    """The bytes of one whole frame, and the `time.monotonic()` of its arrival."""

    time: float
    data: bytes


def pixel_orders(wiring: str) -> tuple[str, ...]:
    """Return the order of the outputs for each of a chip's pixels."""
    front, back = wiring[:3], wiring[3:]
    return (front, back) if sorted(front) == sorted(back) else (wiring,)


def decode(data: bytes, wiring: str) -> list[Pixel]:
    """Return what the LEDs show when chips with some wiring receive some bytes."""
    orders = pixel_orders(wiring)
    size = len(orders[0])
    pixels = []
    for index, start in enumerate(range(0, len(data), size)):
        order = orders[index % len(orders)]
        duty = dict(zip(order, data[start : start + size], strict=True))
        pixels.append(Pixel(*(duty.get(letter, 0) for letter in "RGBCW")))
    return pixels


def encode(pixels: Sequence[Pixel], wiring: str) -> bytes:
    """Return the bytes that show some pixels, on chips that are one pixel each."""
    duties = (dict(zip("RGBCW", pixel, strict=True)) for pixel in pixels)
    return bytes(duty.get(letter, 0) for duty in duties for letter in wiring)


class SimulatedStrip(asyncio.DatagramProtocol):
    """Receives DDP on loopback, inside `async with`, and records the frames."""

    def __init__(
        self, chip_count: int, wiring: str = "CWXGRB", *, port: int = 0
    ) -> None:
        """Describe the strip. Port 0 picks a free one."""
        self.chip_count = chip_count
        self.wiring = wiring
        self.port = port
        self.size = chip_count * len(wiring)
        self.frames: list[Frame] = []
        self.data = bytes(self.size)
        self.rejected = 0
        self._partial = bytearray()
        self._transport: asyncio.DatagramTransport | None = None

    async def __aenter__(self) -> Self:
        """Start to listen. After an exit, listen again on the same port."""
        receiver = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        receiver.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
        receiver.bind(("127.0.0.1", self.port))
        self.port = receiver.getsockname()[1]
        self._transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: self, sock=receiver
        )
        return self

    async def __aexit__(self, *_: object) -> None:
        """Stop listening."""
        if self._transport:
            self._transport.close()
            # The socket closes in the loop's next iteration.
            await asyncio.sleep(0)

    @override
    def datagram_received(self, data: bytes, addr: object) -> None:
        """Add a packet to the frame. Count what is malformed or torn as rejected."""
        if len(data) < HEADER.size:
            self.rejected += 1
            return
        flags, _, _, target, offset, length = HEADER.unpack_from(data)
        if flags & QUERY or target != DISPLAY_ID:
            return
        payload = data[HEADER.size + (4 if flags & TIMECODE else 0) :]
        if offset == 0:
            self._partial.clear()
        if (
            flags & VERSION_MASK != VERSION_1
            or length != len(payload)
            or offset != len(self._partial)
        ):
            self.rejected += 1
            return
        self._partial += payload
        if flags & PUSH:
            self._latch(bytes(self._partial))
            self._partial.clear()

    def _latch(self, data: bytes) -> None:
        self.frames.append(Frame(time.monotonic(), data))
        # Like real chips: those past a short frame keep their colour.
        self.data = data[: self.size] + self.data[len(data) :]

    @property
    def pixels(self) -> list[Pixel]:
        """Return what the LEDs show now."""
        return decode(self.data, self.wiring)

    @property
    def lit(self) -> list[int]:
        """Return the numbers, from 1, of the pixels that are not dark."""
        return [number for number, pixel in enumerate(self.pixels, 1) if pixel != DARK]

    def changes(self, since: int = 0) -> list[Frame]:
        """Return `frames[since:]` without those that repeat the frame before."""
        return [
            frame
            for index, frame in enumerate(self.frames[since:], since)
            if index == 0 or frame.data != self.frames[index - 1].data
        ]

    async def next_frame(self, within: float = PATIENCE) -> Frame:
        """Wait for the first frame that arrives from now on."""
        count = len(self.frames)
        await wait_until(lambda: len(self.frames) > count, "No frame came", within)
        return self.frames[count]

    async def wait_for(
        self, condition: Callable[[list[Pixel]], object], within: float = PATIENCE
    ) -> list[Pixel]:
        """Wait until the pixels meet a condition, and return them."""
        await wait_until(
            lambda: self.frames and condition(self.pixels), self._describe, within
        )
        return self.pixels

    async def wait_for_pixels(
        self, expected: Sequence[Pixel], within: float = PATIENCE
    ) -> None:
        """Wait until the LEDs show exactly these pixels."""
        await self.wait_for(lambda pixels: pixels == list(expected), within)

    async def wait_for_bytes(self, expected: bytes, within: float = PATIENCE) -> None:
        """Wait until the latest frame is exactly these bytes."""
        await wait_until(
            lambda: self.frames and self.frames[-1].data == expected,
            self._describe,
            within,
        )

    def _describe(self) -> str:
        if not self.frames:
            return "The strip received no frame"
        latest = self.frames[-1].data[:240].hex(" ", -len(self.wiring))
        return f"The strip's latest frame starts {latest}"
