"""Build the firmware for this computer, run it and watch its strip."""

from functools import cache
from itertools import groupby
import json
import os
from pathlib import Path
import shutil
import socket
import struct
import subprocess
import time

ROOT = Path(__file__).parents[2]
PORT = 14048
MAC = "06:19:06:ab:cd:ef"
BYTES_PER_CHIP = {"fw1906": 6, "ge1603r": 3, "everlight": 3}
STATUS_QUERY = bytes.fromhex("42 00 00 FB 00 00 00 00 00 00")
PATIENCE = 30


@cache
def _esphome_bin():
    venv = subprocess.check_output([ROOT / "scripts/lib/venv", "esphome"], text=True)
    return Path(venv.strip()) / "bin"


def esphome(data_folder, *args, **substitutions):
    """Run ESPHome's command line, with everything it writes in one folder."""
    options = [
        word for key, value in substitutions.items() for word in ("-s", key, str(value))
    ]
    return subprocess.run(
        [_esphome_bin() / "esphome", *options, *args],
        env=os.environ
        | {
            "ESPHOME_DATA_DIR": str(data_folder),
            "PATH": f"{_esphome_bin()}{os.pathsep}{os.environ['PATH']}",
        },
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def build(folder, chip, chips, senders="all"):
    """Return the program for a strip. Builds in one folder share their objects."""
    program = folder / f"{chip}-{chips}-{senders}"
    if not program.exists():
        config = Path(__file__).with_name("host.yaml")
        result = esphome(
            folder,
            "compile",
            config,
            chip=chip,
            chips=chips,
            senders=senders,
            ddp_port=PORT,
        )
        assert result.returncode == 0, result.stdout
        shutil.copy(folder / "build/host-bridge/.pioenvs/host-bridge/program", program)
    return program


def packet(data, *, offset=0, sequence=1, flags=0x41, kind=0x0B, target=1, length=None):
    """Return one DDP packet: by default, a whole frame."""
    length = len(data) if length is None else length
    return struct.pack(">BBBBIH", flags, sequence, kind, target, offset, length) + data


def packets(frame, sequence=1, size=1440):
    """Return a frame's packets, numbered from sequence on, or all with 0."""
    return [
        packet(
            frame[offset : offset + size],
            offset=offset,
            sequence=sequence and (sequence + index - 1) % 15 + 1,
            flags=0x41 if offset + size >= len(frame) else 0x40,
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


class HostBridge:
    """The firmware as a process."""

    def __init__(self, program, folder, frame_size):
        self.frame_size = frame_size
        self._program = program
        self._folder = folder
        self._capture = folder / "frames"
        self._process = None

    def start(self):
        """Boot, and wait for the first frame on the strip."""
        self._capture.write_bytes(b"")
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen(
                [self._program],
                env={"CAPTURE_FILE": self._capture, "ESPHOME_PREFDIR": self._folder},
                stdout=log,
                stderr=log,
            )
        self._wait(lambda: self._writes() and self._listening(), "start")

    def kill(self):
        self._process.kill()
        self._process.wait()

    def send_signal(self, number):
        self._process.send_signal(number)

    def history(self):
        """Return what the strip has shown since boot, without repeats."""
        data = self._capture.read_bytes()
        starts = range(0, len(data) - self.frame_size + 1, self.frame_size)
        frames = (data[start : start + self.frame_size] for start in starts)
        return [frame for frame, _ in groupby(frames)]

    def shown(self):
        """Return what the strip shows now."""
        with self._capture.open("rb") as capture:
            capture.seek((self._writes() - 1) * self.frame_size)
            return capture.read(self.frame_size)

    def wait_for(self, frame):
        self._wait(lambda: self.shown() == frame, f"show {frame[:24].hex()}...")

    def next_write(self):
        """Return the next frame that goes on the wire, changed or not."""
        writes = self._writes()
        self._wait(lambda: self._writes() > writes, "write to the strip")
        return self.shown()

    def _writes(self):
        return self._capture.stat().st_size // self.frame_size

    def _listening(self):
        tables = Path(f"/proc/{self._process.pid}/net").glob("udp*")
        return any(f":{PORT:04X} " in table.read_text() for table in tables)

    def _wait(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self._process.poll() is None, (self._folder / "log").read_text()
            assert time.monotonic() < deadline, f"The bridge did not {what}"
            time.sleep(0.002)
