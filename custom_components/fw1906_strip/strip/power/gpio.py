"""A Raspberry Pi pin that switches the supply, through rpi-lgpio. Every call blocks."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType

from ..errors import StripError

FIRST_PIN = 2
LAST_PIN = 27
SPI0_PINS = range(7, 12)
HIGH_AT_BOOT = range(2, 9)
"""The pins that are pulled high until a program claims them."""


def is_supported() -> bool:
    """Return whether the library is installed and this is a Raspberry Pi."""
    try:
        with _library():
            return True
    except StripError:
        return False


def claim(pin: int) -> bool:
    """Make a pin an output at the level that it has, and return that level."""
    with _library() as gpio:
        gpio.setmode(gpio.BCM)
        gpio.setup(pin, gpio.OUT)
        return bool(gpio.input(pin))


def write(pin: int, high: bool) -> None:
    """Set a claimed pin."""
    with _library() as gpio:
        gpio.output(pin, high)


def release(pin: int) -> None:
    """Pull a pin low, then make it an input again."""
    with _library() as gpio:
        gpio.setmode(gpio.BCM)
        gpio.setup(pin, gpio.OUT, initial=gpio.LOW)
        gpio.cleanup(pin)


@contextmanager
def _library() -> Iterator[ModuleType]:
    try:
        # Not a requirement: its lgpio cannot be installed in Home Assistant's image.
        yield import_module("RPi.GPIO")
    # The error class of lgpio derives from Exception alone.
    except Exception as err:
        raise StripError("gpio_failed", error=err) from err
