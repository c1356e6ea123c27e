"""Run the firmware on this computer, send it packets and watch its pins."""

from contextlib import closing
import ctypes
import hmac
from itertools import groupby
import json
import mmap
from pathlib import Path
import signal
import socket
import struct
import subprocess
import time
from typing import NamedTuple

PORT = 14048
UPDATE_PORT = 8082
MAC = "06:19:06:ab:cd:ef"
PINS = {1: "GPIO4", 2: "GPIO5", 3: "GPIO18", 4: "GPIO19"}
STATUS_QUERY = bytes.fromhex("42 00 00 FB 00 00 00 00 00 00")
PATIENCE = 30
GOOD_BOOT = 10
RECORD = struct.Struct("=qqqq")


def packet(data, *, offset=0, sequence=1, flags=0x41, kind=0x0B, target=1, length=None):
    """Return one DDP packet: by default, a whole frame."""
    length = len(data) if length is None else length
    return struct.pack(">BBBBIH", flags, sequence, kind, target, offset, length) + data


def signed(datagram, key, nonce, counter):
    datagram += counter.to_bytes(8)
    return datagram + hmac.digest(key, nonce + datagram, "sha256")[:16]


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


def message(text):
    """Return the packet for a message, given as fields or as its bytes."""
    data = json.dumps(text).encode() if isinstance(text, dict) else text
    return packet(data, sequence=0, kind=0, target=250)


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

    def receive(self):
        """Return the next status that comes, asked for or not."""
        return json.loads(self.socket.recv(2048)[10:])["status"]

    def pair(self, key):
        """Send a key, and return the status after it."""
        self.send(message({"key": key.hex()}))
        return self.status()

    def status(self):
        """Return the status, once the bridge has handled all that was sent before."""
        return self.statuses()[-1]

    def statuses(self):
        """Return the statuses that have come unasked, and then the present one."""
        # A reply bears its query's number, and any other status has 0.
        self.send(STATUS_QUERY[:1] + b"\x01" + STATUS_QUERY[2:])
        replies = [self.socket.recv(2048)]
        while replies[-1][1] != 1:
            replies.append(self.socket.recv(2048))
        return [json.loads(reply[10:])["status"] for reply in replies]

    def output(self, number=1):
        return self.status()["outputs"][number - 1]

    def tell(self, output=1, **fields):
        """Send a message, and return what the answer says of the output."""
        self.status()
        self.send(message({"output": output, **fields}))
        return self.receive()["outputs"][output - 1]

    def counters(self):
        """Return the counters that are not zero."""
        return {key: count for key, count in self.status()["counters"].items() if count}


class Signer(Sender):
    """A sender that has paired, and signs whatever it is given with `sign`."""

    key = bytes(range(32))

    def __init__(self, address="127.0.0.1"):
        super().__init__(address)
        self.counter = 0
        self.nonce = bytes.fromhex(self.pair(self.key)["nonce"])

    def sign(self, *datagrams):
        first, self.counter = self.counter + 1, self.counter + len(datagrams)
        numbered = enumerate(datagrams, first)
        return [signed(each, self.key, self.nonce, number) for number, each in numbered]

    def frame(self, frame, output=1):
        return self.sign(*packets(frame, size=1416, output=output))


class Write(NamedTuple):
    """One frame on a pin."""

    started_ns: int
    """The date of its first bit."""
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
                started_ns, gap_ns, blocked, size = RECORD.unpack(header)
                if len(data := record.read(size)) < size:
                    break
                self._read = record.tell()
                self._writes.append(Write(started_ns, gap_ns, bool(blocked), data))
                # Chips that a write does not reach keep their colour.
                self._looks.append(data + b"".join(self._looks[-1:])[size:])
        return list(self._writes)

    def looks(self):
        """Return what the strip showed after each write, with black for no data yet."""
        self.writes()
        return [look.ljust(len(self._looks[-1]), b"\0") for look in self._looks]

    def last_look(self):
        self.writes()
        return self._looks[-1]


class Controls(ctypes.Structure):
    """As in components/bench/bench.h."""

    _fields_ = [
        (name, ctypes.c_int64)
        for name in ("skipped_seconds", "network_held", "button_held", "button_state")
    ]


class HostBridge:
    """The firmware as a process. Outputs count from 1."""

    def __init__(self, program, folder, **settings):
        """Take the stand-in strip's `BROKEN_PIN` and `HOLD_UP_US` as settings."""
        self.program = program
        self._folder = folder
        self._settings = settings
        self._pins = {}
        self._process = None
        self.flash = folder / "host-bridge.flash"
        with (folder / "controls").open("w+b") as file:
            file.truncate(ctypes.sizeof(Controls))
            self.controls = Controls.from_buffer(mmap.mmap(file.fileno(), 0))

    @property
    def frame_size(self):
        """Return the first output's capacity."""
        return len(self.shown())

    def start(self):
        """Boot, and wait for the first frame on the strip and for the socket."""
        self.power_up()
        self.wait(lambda: self.writes() and self.is_listening(), "start")

    def power_up(self):
        self._pins = {number: Pin(self._folder / pin) for number, pin in PINS.items()}
        folders = {"CAPTURE_FOLDER": self._folder, "ESPHOME_PREFDIR": self._folder}
        # Firmware never frees what it made at boot.
        others = {"ASAN_OPTIONS": "detect_leaks=0"}
        with (self._folder / "log").open("ab") as log:
            self._process = subprocess.Popen(
                [self.program],
                env=folders | others | self._settings,
                stdout=log,
                stderr=log,
            )

    def kill(self):
        """Cut the power."""
        self._process.kill()
        self._process.wait()

    def close(self):
        """Cut the power, and check that the firmware had not ended by itself."""
        self.kill()
        assert self._process.returncode in {0, -signal.SIGKILL}, self._log()

    def power_cycle(self):
        self.close()
        self.start()

    def open_up(self):
        """Give it five power-ups in a row, after one that lasted."""
        self.skip(GOOD_BOOT)
        for _ in range(5):
            self.power_cycle()

    def restart(self):
        """Shut down in good order and boot, as after an update."""
        self._process.terminate()
        assert self._process.wait(PATIENCE) == 0, self._log()
        self.start()

    def skip(self, seconds):
        """Move the firmware's clock ahead, and wait until it has done what fell due."""
        with closing(Sender()) as asker:
            asker.status()
            self.controls.skipped_seconds += seconds
            asker.status()
        # No write starts while a save is due.
        self.next_write()

    def settle(self):
        self.skip(0)

    def press(self):
        """Press the button and let it go."""
        self.hold_button(held=True)
        self.hold_button(held=False)

    def hold_button(self, *, held):
        self.controls.button_held = held
        self.wait(lambda: self.controls.button_state == held, "notice the button")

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
        return self._pins[output].last_look()

    def shows(self, frame, output=1):
        """Return whether a strip shows this frame, and black after it."""
        shown = self.shown(output)
        return shown == frame.ljust(len(shown), b"\0")

    def wait_for(self, frame, output=1):
        self.wait(lambda: self.shows(frame, output), f"show {frame[:24].hex()}...")

    def next_write(self, output=1, *, hurry=True):
        """Return the next bytes that go on a pin, changed or not."""
        count = len(self.writes(output))
        # A still frame is repeated after a second.
        self.controls.skipped_seconds += hurry
        self.wait(lambda: len(self.writes(output)) > count, "write to the strip")
        return self.writes(output)[-1].data

    def is_listening(self):
        tables = Path(f"/proc/{self._process.pid}/net").glob("udp*")
        return any(f":{PORT:04X} " in table.read_text() for table in tables)

    def wait(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert self._process.poll() is None, self._log()
            assert time.monotonic() < deadline, f"The bridge did not {what}"
            time.sleep(0.002)

    def _log(self):
        return (self._folder / "log").read_text(errors="replace")
