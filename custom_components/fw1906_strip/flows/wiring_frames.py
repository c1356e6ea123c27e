"""The frames with which the wiring assistant asks its questions."""

from collections.abc import Iterable
from itertools import cycle

from ..strip.hardware.chips import Chip
from ..strip.hardware.leds import CHANNELS

# Bright enough to name the colour, and few enough for any supply.
TEST_DUTY = 24
TEST_CHIPS = 10
FAINT_DUTY = 3


def channel_frame(chip: Chip, chip_count: int, channel: int) -> bytes:
    """Light one channel of the first chips."""
    one = bytes(TEST_DUTY if index == channel else 0 for index in range(chip.outputs))
    return one * min(chip_count, TEST_CHIPS)


def spots_frame(wiring: str, spots: Iterable[int]) -> bytes:
    """Light some chips, given in order from 1, each unlike the one before."""
    looks = [(led, TEST_DUTY) for led in CHANNELS if led in wiring]
    if len(looks) == 1:
        looks.append((looks[0][0], FAINT_DUTY))
    frame = b""
    for spot, (led, duty) in zip(spots, cycle(looks[:3]), strict=False):
        frame = frame.ljust((spot - 1) * len(wiring), b"\0")
        frame += bytes(duty if letter == led else 0 for letter in wiring)
    return frame


def last_chip_frame(chip: Chip, chip_count: int) -> bytes:
    """Light every channel of the last chip."""
    return bytes([TEST_DUTY] * chip.outputs).rjust(chip_count * chip.outputs, b"\0")
