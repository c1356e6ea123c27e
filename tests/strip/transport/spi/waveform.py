"""The signal that a Raspberry Pi makes of a transfer, as sigrok-cli reads it."""

import math
import re
import subprocess

import numpy as np

SAMPLES_PER_CLOCK = 16
NANOSECONDS = {"ns": 1, "μs": 1e3, "µs": 1e3, "ms": 1e6}


class Waveform:
    """The data line during one transfer."""

    def __init__(self, transfer, source_hz, *, idle_clock):
        """Divide the source as a Pi does, with or without a pause after each byte."""
        divider = 2 * math.ceil(source_hz / transfer.clock_hz / 2)
        self._rate = round(source_hz / divider * SAMPLES_PER_CLOCK)
        self._idle_clock = idle_clock
        bits = np.unpackbits(np.frombuffer(transfer.data, np.uint8)).reshape(-1, 8)
        if idle_clock:
            bits = np.hstack([bits, bits[:, -1:]])
        self._samples = bits.ravel().repeat(SAMPLES_PER_CLOCK)

    def decode(self, folder):
        """Return the bytes before the first reset, by sigrok's WS281x decoder."""
        # It reads a 1 only above half duty. 1100 is exactly half, and two fifths with
        # an idle clock, so falling edges are put off just enough to pass half.
        delay = SAMPLES_PER_CLOCK * 5 // 8 if self._idle_clock else 1
        samples = self._samples | np.roll(self._samples, delay)
        text = self._sigrok(folder, samples, "rgb_led_ws281x:din=0", "rgb:reset")
        leds, reset, _ = text.partition("RESET")
        assert reset, "The frame is never latched"
        # It takes the bytes for GRB, and prints them as RGB.
        colors = re.findall(r"#(..)(..)(..)", leds)
        return bytes.fromhex("".join(green + red + blue for red, green, blue in colors))

    def pulses(self, folder):
        """Return the high times, and the low times between them, in ns."""
        text = self._sigrok(folder, self._samples, "timing:data=0", "time")
        times = [
            float(number) * NANOSECONDS[unit]
            for number, unit in re.findall(r": ([\d.]+) (\S+)", text)
        ]
        return times[::2], times[1::2]

    def resets(self):
        """Return the low times before the first pulse and after the last, in ns."""
        ends = (self._samples, self._samples[::-1])
        return [samples.argmax() * 1e9 / self._rate for samples in ends]

    def _sigrok(self, folder, samples, decoder, rows):
        path = folder / "samples.bin"
        samples.tofile(path)
        name, _, _ = decoder.partition(":")
        return subprocess.check_output(
            [
                "sigrok-cli",
                *("-I", f"binary:numchannels=1:samplerate={self._rate}"),
                *("-i", path, "-P", decoder, "-A", f"{name}={rows}"),
            ],
            encoding="utf-8",
        )
