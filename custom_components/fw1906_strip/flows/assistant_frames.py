"""The frames with which the wiring assistant asks its questions."""

from ..strip.hardware.chips import Chip

# Bright enough to name the colour, and few enough for any supply.
TEST_DUTY = 24
TEST_CHIPS = 10


def output_frame(chip: Chip, chip_count: int, output: int) -> bytes:
    """Light one output of the first chips."""
    one = bytes(TEST_DUTY if index == output else 0 for index in range(chip.outputs))
    frame = one * min(chip_count, TEST_CHIPS)
    return frame.ljust(chip_count * chip.outputs, b"\0")


def last_chip_frame(chip: Chip, chip_count: int) -> bytes:
    """Light every output of the last chip."""
    return bytes([TEST_DUTY] * chip.outputs).rjust(chip_count * chip.outputs, b"\0")
