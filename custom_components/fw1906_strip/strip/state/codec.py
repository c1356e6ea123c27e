"""Pixels as compact JSON text: a list of [count, value] for each run of equals."""

from collections.abc import Callable, Iterable
from itertools import groupby
import json
from typing import Any

from ..color.color import VALUE_LENGTHS, Color, Mode
from ..hardware.layout import MAX_CHIPS, View
from ..hardware.leds import BOTH
from .pixel import ActiveEffect, Half, Look, Palette, Pixel

MAX_PIXELS = 2 * MAX_CHIPS
MAX_KELVIN = 100_000
MAX_SPEED = 1000


def encode(values: Iterable[Pixel | Look | ActiveEffect]) -> str:
    """Write values as text, the same for equal values."""
    groups = [(len(list(equals)), value) for value, equals in groupby(values)]
    return json.dumps(groups, separators=(",", ":"), check_circular=False)


def decode_pixels(text: str) -> list[Pixel]:
    """Read pixels, or raise ValueError."""
    return _decode(text, _pixel)


def decode_looks(text: str) -> list[Look]:
    """Read looks, or raise ValueError."""
    return _decode(text, _look)


def decode_runs(text: str) -> list[ActiveEffect]:
    """Read runs, or raise ValueError."""
    return _decode(text, _run)


def _decode[T](text: str, read: Callable[[Any], T]) -> list[T]:
    values: list[T] = []
    try:
        for count, value in json.loads(text):
            values += [read(value)] * _integer(count, 1, MAX_PIXELS - len(values))
    except (TypeError, RecursionError) as err:
        raise ValueError(err) from err
    return values


def _pixel(data: Any) -> Pixel:
    color, white, lit, last = data
    return Pixel(
        _shade(color), _shade(white), _integer(lit, 0, BOTH), _integer(last, 1, BOTH)
    )


def _look(data: Any) -> Look:
    color, white = (None if shade is None else _shade(shade) for shade in data)
    return color, white


def _shade(data: Any) -> Half:
    tone, level, run = data
    return Half(_tone(tone), _positive(level, 255), None if run is None else _run(run))


def _run(data: Any) -> ActiveEffect:
    effect, (start, stop, halves, reverse), speed, colors = data
    view = View(
        _integer(start, 0, MAX_PIXELS),
        _integer(stop, start + 1, MAX_PIXELS),
        _integer(halves, 1, BOTH),
        bool(reverse),
    )
    return ActiveEffect(
        str(effect), view, _positive(speed, MAX_SPEED), Palette(map(_tone, colors))
    )


def _tone(data: Any) -> Color:
    name, values = data
    mode = Mode(name)
    if len(values) != VALUE_LENGTHS[mode]:
        raise ValueError(f"{len(values)} values for {mode}")
    low, high = (1, MAX_KELVIN) if mode is Mode.KELVIN else (0, 255)
    return Color(mode, tuple(_integer(value, low, high) for value in values))


def _integer(value: Any, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise ValueError(f"{value!r:.40} is not a whole number from {low} to {high}")
    return value


def _positive(value: float, high: float) -> float:
    if not 0 < value <= high:
        raise ValueError(f"{value!r:.40} is not above 0 and at most {high}")
    return value
