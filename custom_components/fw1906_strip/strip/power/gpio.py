"""A Raspberry Pi pin that switches the supply, through rpi-lgpio."""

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


def claim(pin: int) -> bool | None:
    """Make a pin an output at the level that it has, and return that level.

    Linux keeps driving a pin after its program has ended, and reading it would make it
    an input, which drops the supply. So that pin is left for `write`, and gives None.
    """
    with _library() as gpio:
        gpio.setmode(gpio.BCM)
        if gpio.gpio_function(pin) == gpio.IN:
            gpio.setup(pin, gpio.OUT)
        return _level(gpio, pin)


def write(pin: int, high: bool) -> None:
    """Set a pin, after `claim`. Of these functions, only this one never blocks."""
    with _library() as gpio:
        if _level(gpio, pin) is None:
            gpio.setup(pin, gpio.OUT, initial=high)
        else:
            gpio.output(pin, high)


def release(pin: int) -> None:
    """Pull a pin low, then make it an input again."""
    with _library() as gpio:
        gpio.setmode(gpio.BCM)
        gpio.setup(pin, gpio.OUT, initial=gpio.LOW)
        gpio.cleanup(pin)


def _level(gpio: ModuleType, pin: int) -> bool | None:
    """Return a pin's level, or None if this process has not set it up."""
    try:
        return bool(gpio.input(pin))
    except RuntimeError:
        return None


@contextmanager
def _library() -> Iterator[ModuleType]:
    try:
        # Not a requirement: its lgpio cannot be installed in Home Assistant's image.
        yield import_module("RPi.GPIO")
    # The error class of lgpio derives from Exception alone.
    except Exception as err:
        raise StripError("gpio_failed", error=err) from err
