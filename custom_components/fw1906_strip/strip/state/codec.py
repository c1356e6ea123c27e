"""Pixels as compact JSON text: a list of [count, value] for each stretch of equals."""

from collections.abc import Callable, Iterable
import json
from typing import Any

from ..color.color import VALUE_LENGTHS, Color, Mode
from ..hardware.layout import MAX_CHIPS, View
from ..hardware.leds import BOTH
from .pixel import ActiveEffect, Half, LitHalves, Palette, Pixel, stretches

MAX_PIXELS = 2 * MAX_CHIPS
MAX_KELVIN = 100_000
MAX_SPEED = 1000
HALF_FORMATS = {
    mode: f'[["{mode}",[{",".join(["%d"] * length)}]],%r,%s]'
    for mode, length in VALUE_LENGTHS.items()
}


def encode(values: Iterable[Pixel | ActiveEffect]) -> str:
    """Write values as text, the same for equal values."""
    return _dumps(stretches(values))


def encode_mix(shown: Iterable[tuple[int, LitHalves]]) -> str:
    """Write a mix. Its name is a hash of this text, which must never change."""
    items: list[str] = []
    previous, total = None, 0
    for count, halves in shown:
        if halves == previous:
            items.pop()
            total += count
        else:
            previous, total, (color, white) = halves, count, halves
            first = _half_text(color)
            text = f"[{first},{first if white is color else _half_text(white)}]"
        items.append(f"[{total},{text}]")
    return f"[{','.join(items)}]"


def _half_text(half: Half | None) -> str:
    """Write what json would, in a third of its time."""
    if half is None:
        return "null"
    (mode, value), brightness, effect = half
    return HALF_FORMATS[mode] % (
        *value,
        brightness,
        _dumps(effect) if effect else "null",
    )


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), check_circular=False)


def decode_pixels(text: str) -> list[Pixel]:
    """Read pixels, or raise ValueError."""
    return _decode(text, _pixel)


def decode_mix(text: str) -> list[LitHalves]:
    """Read a mix, or raise ValueError."""
    return _decode(text, _lit_halves)


def decode_effects(text: str) -> list[ActiveEffect]:
    """Read effects, or raise ValueError."""
    return _decode(text, _effect)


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
        _half(color), _half(white), _integer(lit, 0, BOTH), _integer(last, 1, BOTH)
    )


def _lit_halves(data: Any) -> LitHalves:
    color, white = (None if half is None else _half(half) for half in data)
    return color, white


def _half(data: Any) -> Half:
    color, brightness, effect = data
    return Half(
        _color(color),
        _positive(brightness, 255),
        None if effect is None else _effect(effect),
    )


def _effect(data: Any) -> ActiveEffect:
    effect, (start, stop, halves, reverse), speed, colors = data
    view = View(
        _integer(start, 0, MAX_PIXELS),
        _integer(stop, start + 1, MAX_PIXELS),
        _integer(halves, 1, BOTH),
        bool(reverse),
    )
    return ActiveEffect(
        str(effect), view, _positive(speed, MAX_SPEED), Palette(map(_color, colors))
    )


def _color(data: Any) -> Color:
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
