"""Run the firmware on this computer, send it packets and watch its pins."""

from itertools import groupby
import json
from pathlib import Path
import socket
import struct
import subprocess
import time
from typing import NamedTuple

PORT = 14048
MAC = "06:19:06:ab:cd:ef"
PINS = {1: "GPIO4", 2: "GPIO5", 3: "GPIO18", 4: "GPIO19"}
STATUS_QUERY = bytes.fromhex("42 00 00 FB 00 00 00 00 00 00")
PATIENCE = 30
RECORD = struct.Struct("=qqq")


def packet(data, *, offset=0, sequence=1, flags=0x41, kind=0x0B, target=1, length=None):
    """Return one DDP packet: by default, a whole frame."""
    length = len(data) if length is None else length
    return struct.pack(">BBBBIH", flags, sequence, kind, target, offset, length) + data


def packets(frame, sequence=1, size=1440, output=1):
    """Return a frame's packets, numbered from sequence on, or all with 0."""
    return [
        packet(
            frame[offset : offset + size],
            offset=offset,
            sequence=sequence and (sequence + index - 1) % 15 + 1,
            flags=0x41 if offset + size >= len(frame) else 0x40,
            target=output,
        )
        for index, offset in enumerate(range(0, len(frame), size))
    ]


class Sender:
    """A UDP socket on a loopback address, aimed at the bridge."""

    def __init__(self, address="127.0.0.1"):
        ipv6 = ":" in address
        family = socket.AF_INET6 if ipv6 else socket.AF_INET
        self.socket = socket.socket(family, socket.SOCK_DGRAM)
        self.socket.bind((address, 0))
        self.socket.settimeout(PATIENCE)
        self._bridge = ("::1" if ipv6 else "127.0.0.1", PORT)

    def close(self):
        self.socket.close()

    def send(self, *datagrams):
        for datagram in datagrams:
            self.socket.sendto(datagram, self._bridge)

    def status(self):
        """Return the status, once the bridge has handled all that was sent before."""
        self.send(STATUS_QUERY)
        return json.loads(self.socket.recv(2048)[10:])["status"]

    def counters(self):
        """Return the counters that are not zero."""
        return {key: count for key, count in self.status()["counters"].items() if count}


class Write(NamedTuple):
    """One frame on a pin."""

    gap_ns: int
    """How long the line was low before it."""
    blocked: bool
    """Whether the whole firmware stood still until the write before it had ended."""
    data: bytes


class Pin:
    """A pin's record, and a strip on it that is as long as the longest write."""

    def __init__(self, path):
        path.write_bytes(b"")
        self._path = path
        self._read = 0
        self._writes = []
        self._looks = []

    def writes(self):
        with self._path.open("rb") as record:
            record.seek(self._read)
            while len(header := record.read(RECORD.size)) == RECORD.size:
                gap_ns, blocked, size = RECORD.unpack(header)
                if len(data := record.read(size)) < size:
                    break
                self._read = record.tell()
                self._writes.append(Write(gap_ns, bool(blocked), data))
                # Chips that a write does not reach keep their colour.
                self._looks.append(data + b"".join(self._looks[-1:])[size:])
        return list(self._writes)

    def looks(self):
        """Return what the strip showed after each write."""
        self.writes()
        return self._looks


class HostBridge:
    """The firmware as a process. Outputs count from 1."""

    def __init__(self, program, folder, **settings):
        """Take the stand-in strip's `BROKEN_PIN` and `HOLD_UP_US` as settings."""
        self._program = program
        self._folder = folder
        self._settings = settings
        self._pins = {}
        self._process = None

    @property
    def frame_size(self):
        """Return the first output's capacity."""
        return len(self.shown())

    def start(self):
        """Boot, and wait for the first frame on the strip."""
        self._pins = {number: Pin(self._folder / pin) for number, pin in PINS.items()}
        folders = {"CAPTURE_FOLDER": self._folder, "ESPHOME_PREFDIR": self._folder}
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen(
                [self._program], env=folders | self._settings, stdout=log, stderr=log
            )
        self._wait(lambda: self.writes() and self._listening(), "start")

    def kill(self):
        self._process.kill()
        self._process.wait()

    def send_signal(self, number):
        self._process.send_signal(number)

    def writes(self, output=1):
        """Return all that has gone on a pin since boot."""
        return self._pins[output].writes()

    def history(self, output=1):
        """Return what a strip has shown since boot, without repeats."""
        return [look for look, _ in groupby(self._pins[output].looks())]

    def shown(self, output=1):
        """Return what a strip shows now, over the output's whole capacity."""
        return self._pins[output].looks()[-1]

    def shows(self, frame, output=1):
        """Return whether a strip shows this frame, and black after it."""
        shown = self.shown(output)
        return shown == frame.ljust(len(shown), b"\0")

    def wait_for(self, frame, output=1):
        self._wait(lambda: self.shows(frame, output), f"show {frame[:24].hex()}...")

    def next_write(self, output=1):
        """Return the next bytes that go on a pin, changed or not."""
        count = len(self.writes(output))
        self._wait(lambda: len(self.writes(output)) > count, "write to the strip")
        return self.writes(output)[-1].data

    def _listening(self):
        tables = Path(f"/proc/{self._process.pid}/net").glob("udp*")
        return any(f":{PORT:04X} " in table.read_text() for table in tables)

    def _wait(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self._process.poll() is None, (self._folder / "log").read_text()
            assert time.monotonic() < deadline, f"The bridge did not {what}"
            time.sleep(0.002)
