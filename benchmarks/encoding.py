"""SPI encoding, beside two libraries that do the same job."""

from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
import io
import random
import sys
import timeit
from unittest.mock import MagicMock

from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from custom_components.fw1906_strip.strip.transport.spi import SpiEncoder

from .bench import Bench, Row

CHIP_COUNT = 1024


def _best(work: Callable[[], object], number: int) -> float:
    return min(timeit.repeat(work, number=number, repeat=20)) / number


def _baselines(frame: bytes) -> dict[str, Callable[[], object]]:
    """Return each library's encoder, with its bus cut off."""
    sys.modules.update(spidev=MagicMock(), micropython=MagicMock())
    count = len(frame) // 3
    neopixel = import_module("neopixel_spi").NeoPixel_SPI(
        MagicMock(frequency=6_400_000), count, auto_write=False
    )
    with redirect_stdout(io.StringIO()):
        pi5neo = import_module("pi5neo").Pi5Neo(num_leds=count)
    pi5neo.send_spi_data = lambda: None
    for index in range(count):
        pi5neo.set_led_color(index, *frame[3 * index : 3 * index + 3])
    return {
        "neopixel-spi": lambda: neopixel._transmogrify(frame),  # noqa: SLF001
        "pi5neo": lambda: pi5neo.update_strip(sleep_duration=None),
    }


async def spi(bench: Bench) -> list[Row]:
    """Encode one random frame."""
    chip = CHIPS["fw1906"]
    frame = random.Random(1).randbytes(CHIP_COUNT * chip.outputs)
    encoder = SpiEncoder(chip.spi)
    ours = _best(lambda: encoder.encode(frame), 500)
    theirs = {name: _best(work, 3) for name, work in _baselines(frame).items()}
    factor = min(theirs.values()) / ours
    return [
        Row(
            f"SPI encoding, {CHIP_COUNT} chips",
            f"{ours * 1e6:.1f} µs, {factor:.0f} x faster",
            ", ".join(f"{name} {time * 1000:.1f} ms" for name, time in theirs.items()),
            "at least 100 x",
            factor >= 100,
        )
    ]
