"""Drive a strip from the data line of a Linux SPI bus."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
import errno
import fcntl
from functools import partial
import math
import os
from pathlib import Path
import re
import struct
from typing import override

import numpy as np

from ..hardware.chips import Chip, SpiTiming
from .base import Transport, TransportError

DEVICE_FOLDER = Path("/dev")
BUFSIZ_PATH = Path("/sys/module/spidev/parameters/bufsiz")

# Four SPI bits to an LED bit, and the chips take 400 to 900 kHz. The upper limit
# leaves room for boards whose dividers deliver far less than they are asked for.
MIN_CLOCK_HZ = 1_600_000
MAX_CLOCK_HZ = 6_400_000

_DEVICE_NAME = re.compile(r"spidev(?P<bus>\d+)\.\d+")
_EEPROM_BUS = "spi10"  # The boot EEPROM of a Raspberry Pi 5.

_SPI_IOC_WR_MODE = 0x40016B01
_SPI_IOC_WR_BITS_PER_WORD = 0x40016B03
_SPI_IOC_WR_MAX_SPEED_HZ = 0x40046B04
_SPI_IOC_MESSAGE_1 = 0x40206B00
_SPI_IOC_TRANSFER = struct.Struct("=QQIIHBBBBBB")

_SPI_BITS_PER_LED_BIT = 4
_DEFAULT_BUFSIZ = 4096
_BUFSIZ_STEP = 128  # On arm64 the kernel rounds a message up to this.
_MAX_DMA_BYTES = 65_532
_RETRIES = 2

_ERROR_KEYS: dict[int | None, str] = {
    errno.ENOENT: "spi_not_enabled",
    errno.EACCES: "spi_no_permission",
    errno.EPERM: "spi_no_permission",
    errno.EISDIR: "spi_not_a_device",
    errno.ENOTDIR: "spi_not_a_device",
    errno.ENOTTY: "spi_not_a_device",
}


def find_devices() -> list[str]:
    """List the SPI devices that could drive a strip. This blocks."""
    return sorted(
        str(path)
        for path in DEVICE_FOLDER.glob("spidev*")
        if _DEVICE_NAME.fullmatch(path.name) and bus_of(str(path)) != _EEPROM_BUS
    )


def bus_of(device: str) -> str:
    """Name the data line behind a device, which several may share. This blocks."""
    try:
        path = Path(device).resolve()
    except ValueError:
        return device
    match = _DEVICE_NAME.fullmatch(path.name)
    return f"spi{match['bus']}" if match else str(path)


def _read_bufsiz() -> int:
    """Return the kernel's limit on the size of one message."""
    try:
        return int(BUFSIZ_PATH.read_bytes())
    except OSError, ValueError:
        return _DEFAULT_BUFSIZ


class SpiEncoder:
    """Turns a frame into the SPI bytes that draw its pulses."""

    def __init__(self, timing: SpiTiming) -> None:
        """Work out the four SPI bytes of every LED byte."""
        bits = np.unpackbits(np.arange(256, dtype=np.uint8))
        nibbles = np.where(bits, timing.one, timing.zero).astype(np.uint8)
        self._table = (nibbles[::2] << 4 | nibbles[1::2]).view(np.uint32)
        self._reset = bytes(timing.reset_bytes)

    def encode(self, frame: bytes) -> bytes:
        """Return the whole transfer for a frame."""
        pulses = self._table.take(np.frombuffer(frame, np.uint8))
        # A reset comes first too, because some boards idle the data line high.
        return b"".join((self._reset, pulses.data, self._reset))


class SpiTransport(Transport):
    """Sends each frame as one spidev transfer: a pause would latch the strip."""

    def __init__(
        self, device: str, chip: Chip, frame_size: int, clock_hz: int | None
    ) -> None:
        """Prepare, without touching the device."""
        self._device = device
        self._chip = chip
        self._clock_hz = clock_hz or chip.spi.clock_hz
        self._encoder = SpiEncoder(chip.spi)
        self._length = frame_size * _SPI_BITS_PER_LED_BIT + 2 * chip.spi.reset_bytes
        self._fd: int | None = None
        self._thread: ThreadPoolExecutor | None = None

    @property
    @override
    def frame_interval(self) -> float:
        """Return the seconds that a transfer takes."""
        return self._length * 8 / self._clock_hz

    @override
    async def probe(self) -> None:
        """Check that the device is an SPI bus that can take a whole frame."""
        await self._run(self._open)

    @override
    async def send(self, frame: bytes) -> None:
        """Send a frame, and return once it is on the strip."""
        await self._run(partial(self._transfer, self._encoder.encode(frame)))

    @override
    async def close(self) -> None:
        """Close the device, after any transfer that is under way."""
        if thread := self._thread:
            closing, self._thread = self._run(self._close), None
            thread.shutdown(wait=False)
            await asyncio.shield(closing)
            thread.shutdown()

    def _run(self, work: Callable[[], object]) -> asyncio.Future[None]:
        """Do blocking work in the device's own thread, one piece after the other."""
        # Other integrations can fill the shared executor for seconds.
        self._thread = self._thread or ThreadPoolExecutor(1, "fw1906_strip_spi")
        loop = asyncio.get_running_loop()
        return loop.run_in_executor(self._thread, self._attempt, work)

    def _attempt(self, work: Callable[[], object]) -> None:
        """Do the work, or close the device and raise TransportError."""
        try:
            work()
        except TransportError:
            self._close()
            raise
        except OSError as err:
            self._close()
            if key := _ERROR_KEYS.get(err.errno):
                raise TransportError(key, device=self._device) from err
            raise TransportError(
                "spi_failed", device=self._device, error=err.strerror
            ) from err

    def _open(self) -> int:
        """Return the device's descriptor, opening and configuring it if need be."""
        if self._fd is not None:
            return self._fd
        if "\0" in self._device:
            raise TransportError("spi_not_a_device", device=self._device)
        if bus_of(self._device) == _EEPROM_BUS:
            raise TransportError("spi_eeprom", device=self._device)
        # A mistyped path may be a pipe or a terminal, which must not make us wait.
        self._fd = os.open(self._device, os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY)
        fcntl.ioctl(self._fd, _SPI_IOC_WR_MODE, struct.pack("=B", 0))
        fcntl.ioctl(self._fd, _SPI_IOC_WR_BITS_PER_WORD, struct.pack("=B", 8))
        fcntl.ioctl(
            self._fd, _SPI_IOC_WR_MAX_SPEED_HZ, struct.pack("=I", self._clock_hz)
        )
        self._check_length()
        return self._fd

    def _check_length(self) -> None:
        """Refuse a frame that does not fit into one transfer."""
        if self._length > _MAX_DMA_BYTES:
            raise TransportError(
                "spi_too_long", max_chips=self._chips_in(_MAX_DMA_BYTES)
            )
        bufsiz = _read_bufsiz()
        needed = math.ceil(self._length / _BUFSIZ_STEP) * _BUFSIZ_STEP
        if needed > bufsiz:
            raise TransportError(
                "spi_bufsiz",
                bufsiz=bufsiz,
                needed=needed,
                max_chips=self._chips_in(bufsiz - bufsiz % _BUFSIZ_STEP),
            )

    def _chips_in(self, length: int) -> int:
        """Return how many chips fit into a transfer of this many bytes."""
        room = max(0, length - 2 * self._chip.spi.reset_bytes)
        return room // (self._chip.outputs * _SPI_BITS_PER_LED_BIT)

    def _transfer(self, data: bytes) -> None:
        """Hand the bytes to the kernel as one transmit-only message."""
        fd = self._open()
        address = np.frombuffer(data, np.uint8).ctypes.data
        message = _SPI_IOC_TRANSFER.pack(
            address, 0, len(data), self._clock_hz, 0, 8, 0, 0, 0, 0, 0
        )
        # A Raspberry Pi 5 times out now and then.
        for _ in range(_RETRIES):
            with suppress(TimeoutError):
                fcntl.ioctl(fd, _SPI_IOC_MESSAGE_1, message)
                return
        fcntl.ioctl(fd, _SPI_IOC_MESSAGE_1, message)

    def _close(self) -> None:
        """Close the device, so that the next use opens it afresh."""
        fd, self._fd = self._fd, None
        if fd is not None:
            os.close(fd)
