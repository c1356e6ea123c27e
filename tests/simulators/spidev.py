"""The kernel's side of spidev, standing in at fcntl.ioctl for ordinary files."""

from collections import deque
from contextlib import contextmanager, suppress
import ctypes
import errno
import fcntl
import os
from pathlib import Path
import re
import struct
from typing import NamedTuple
from unittest.mock import patch

from custom_components.fw1906_strip.strip.transport import spi

WR_MODE = 0x40016B01
WR_BITS_PER_WORD = 0x40016B03
WR_MAX_SPEED_HZ = 0x40046B04
MESSAGE_1 = 0x40206B00


class Transfer(NamedTuple):
    """One message on the bus."""

    clock_hz: int
    mode: int
    data: bytes

    @property
    def frame(self):
        """Return the bytes that a strip reads from it: 1000 is a 0, longer a 1."""
        digits = self.data.strip(b"\0").hex()
        assert re.fullmatch("[8c]+|[8e]+", digits), f"Not LED pulses: {digits}"
        bits = digits.translate(str.maketrans("8ce", "011"))
        return int(bits, 2).to_bytes(len(bits) // 8)


class FakeSpidev:
    """A folder of devices, and all that was sent to them."""

    def __init__(self, folder):
        self.folder = folder.resolve() / "dev"
        self.folder.mkdir()
        self.bufsiz_path = folder / "bufsiz"
        self.set_bufsiz(4096)
        self.transfers = []
        self.errors = deque()
        """Error numbers for the next transfers, one each."""
        self.broken = None
        """An error number for every transfer."""
        self.during_transfer = lambda: None
        self._modes = {}
        self._real_ioctl = fcntl.ioctl

    def add(self, name="spidev0.0"):
        """Create a device, left in another mode by its last user. Return its path."""
        path = self.folder / name
        path.touch()
        self._modes[str(path)] = 3
        return str(path)

    def set_bufsiz(self, size):
        self._bufsiz = size
        self.bufsiz_path.write_text(f"{size}\n")

    @property
    def frames(self):
        return [transfer.frame for transfer in self.transfers]

    def open_files(self):
        """Return the files in the folder that this process has open."""
        paths = []
        for link in Path("/proc/self/fd").iterdir():
            with suppress(FileNotFoundError):
                paths.append(link.readlink())
        return [str(path) for path in paths if path.parent == self.folder]

    def ioctl(self, fd, request, *args):
        device = None
        if request in {WR_MODE, WR_BITS_PER_WORD, WR_MAX_SPEED_HZ, MESSAGE_1}:
            device = str(Path(f"/proc/self/fd/{fd}").readlink())
        if device not in self._modes:
            return self._real_ioctl(fd, request, *args)
        [argument] = args
        assert len(argument) == request >> 16 & 0x3FFF
        if request == WR_MODE:
            self._modes[device] = argument[0]
        elif request == MESSAGE_1:
            self._transfer(self._modes[device], argument)
        return argument

    def _transfer(self, mode, message):
        tx, rx, length, hz, _, bits = struct.unpack_from("=QQIIHB", message)
        assert (rx, bits) == (0, 8)
        self.during_transfer()
        error = self.errors.popleft() if self.errors else self.broken
        # On arm64 the kernel rounds each length up to 128 before it compares.
        if (length + 127) & ~127 > self._bufsiz:
            error = errno.EMSGSIZE
        if error:
            raise OSError(error, os.strerror(error))
        self.transfers.append(Transfer(hz, mode, ctypes.string_at(tx, length)))


@contextmanager
def fake_spidev(folder):
    """Make the integration find its SPI devices in a temporary folder."""
    fake = FakeSpidev(folder)
    with (
        patch("fcntl.ioctl", fake.ioctl),
        patch.object(spi, "DEVICE_FOLDER", fake.folder),
        patch.object(spi, "BUFSIZ_PATH", fake.bufsiz_path),
    ):
        yield fake
