"""Pixels and mixes as JSON: a list of [count, value] for each stretch of equals.

The tuples of pixel.py are written field by field. Readers raise ValueError for damage.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from hashlib import blake2s
import json
import re
from typing import Any
import zlib

from ..color.calibration import MAX_KELVIN
from ..color.color import VALUE_LENGTHS, Color, Mode
from ..hardware.layout import MAX_CHIPS
from ..hardware.leds import BOTH
from ..hardware.view import View
from .pixel import (
    DARK,
    ActiveEffect,
    Half,
    LitHalves,
    Mix,
    Palette,
    Pixel,
    Spot,
    spread,
)

MIX_PREFIX = "Mix "
MIX_NAME = re.compile(MIX_PREFIX + "[0-9a-f]{10}")
MAX_PIXELS = 2 * MAX_CHIPS
MAX_SPEED = 1000
HALF_FORMATS = {
    mode: f'[["{mode}",[{",".join(["%d"] * length)}]],%r,%s]'
    for mode, length in VALUE_LENGTHS.items()
}


def dump(value: object) -> str:
    """Write compact JSON, the same for equal values."""
    return json.dumps(
        value, separators=(",", ":"), check_circular=False, default=_view_data
    )


def pack(text: str, level: int = 6) -> bytes:
    """Compress JSON, which also gives it a checksum."""
    return zlib.compress(text.encode(), level)


def unpack(packed: bytes) -> Any:
    """Return what was packed."""
    return json.loads(zlib.decompress(packed))


@contextmanager
def reading() -> Iterator[None]:
    """Turn whatever damaged data raises into ValueError."""
    try:
        yield
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        zlib.error,
    ) as err:
        raise ValueError(repr(err)) from err


def name_of(text: str) -> str:
    """Return the name for a mix's text. Users' scenes hold these: never change them."""
    return MIX_PREFIX + blake2s(text.encode(), digest_size=5).hexdigest()


def shown_text(shown: Iterable[tuple[int, LitHalves]]) -> str:
    """Write what a mix shows. Its name is a hash of this, which must never change."""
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


def waiting_data(mix: Mix) -> list[list[Any]]:
    """Return the start, the stop and the colours of a mix's turned-off stretches."""
    spans: list[list[Any]] = []
    start = 0
    pixels, counts, halves = mix
    for count, pixel in zip(counts, pixels, strict=True):
        if not pixel.lit & halves and any(
            waiting := pixel.resumed(halves).lit_halves(halves)
        ):
            if spans and spans[-1][1:] == [start, waiting]:
                spans[-1][1] += count
            else:
                spans.append([start, start + count, waiting])
        start += count
    return spans


def pack_mix(name: str, waiting: str, shown: str) -> bytes:
    """Write a mix from the texts of its two parts."""
    return pack(f"[{dump(name)},{waiting},{shown}]", level=1)


def waiting_in(packed: bytes) -> list[list[Any]]:
    """Return a mix's turned-off stretches as JSON, without reading the rest."""
    text = zlib.decompress(packed).decode()
    spans: list[list[Any]] = json.JSONDecoder().raw_decode(text, text.index(",") + 1)[0]
    return spans


def unpack_mix(packed: bytes, known: dict[str, Spot]) -> list[Spot]:
    """Read a mix. Mixes that are read with the same `known` share their spots."""

    def read(data: Any) -> Spot:
        if (text := repr(data)) not in known:
            known[text] = Spot(_read_lit_halves(data))
        return known[text]

    with reading():
        _, turned_off, shown = unpack(packed)
        spots = spread(_read_stretches(shown, read))
        for start, stop, *halves in turned_off:
            # Version 1 does not have their colours.
            waiting = _read_lit_halves(halves[0]) if halves else None
            spots[start:stop] = [Spot(DARK, waiting)] * len(spots[start:stop])
        return spots


def name_in(packed: bytes) -> str:
    """Check a mix and return its name, without the time that reading it takes."""
    if match := MIX_NAME.match(zlib.decompress(packed)[:64].decode(), pos=len('["')):
        return match[0]
    raise ValueError("not a mix")


def read_mix(data: Any) -> list[tuple[int, LitHalves]]:
    """Read the lit halves of a mix."""
    return _read_stretches(data, _read_lit_halves)


def read_pixels(data: Any) -> list[Pixel]:
    """Read pixels."""
    return spread(_read_stretches(data, _read_pixel))


def read_effect(data: Any) -> ActiveEffect:
    """Read an effect."""
    name, (start, stop, halves, reverse, *more), speed, colors = data
    first = range(_integer(start, 0, MAX_PIXELS), _integer(stop, start + 1, MAX_PIXELS))
    spans = (first, *(range(*span) for span in more))
    view = View(spans, _integer(halves, 1, BOTH), bool(reverse))
    palette = Palette(map(_read_color, colors))
    return ActiveEffect(str(name), view, _positive(speed, MAX_SPEED), palette)


def _view_data(view: View) -> list[object]:
    first, *more = view.spans
    pieces = [(span.start, span.stop, span.step) for span in more]
    return [first.start, first.stop, view.halves, view.reverse, *pieces]


def _half_text(half: Half | None) -> str:
    """Write what dump would, in a third of its time."""
    if half is None:
        return "null"
    (mode, value), brightness, effect = half
    return HALF_FORMATS[mode] % (*value, brightness, dump(effect) if effect else "null")


def _read_stretches[T](data: Any, read: Callable[[Any], T]) -> list[tuple[int, T]]:
    found = [(_integer(count, 1, MAX_PIXELS), read(value)) for count, value in data]
    _integer(sum(count for count, _ in found), 1, MAX_PIXELS)
    return found


def _read_pixel(data: Any) -> Pixel:
    # Version 1 has no black, and version 2 nothing beneath an effect.
    color, white, lit, last, black, beneath = data + [0, None][len(data) - 4 :]
    return Pixel(
        _read_half(color),
        _read_half(white),
        _integer(lit, 0, BOTH),
        _integer(last, 1, BOTH),
        _integer(black, 0, BOTH),
        _read_pixel(beneath) if beneath else None,
    )


def _read_lit_halves(data: Any) -> LitHalves:
    color, white = (None if half is None else _read_half(half) for half in data)
    return color, white


def _read_half(data: Any) -> Half:
    color, brightness, effect = data
    effect = None if effect is None else read_effect(effect)
    return Half(_read_color(color), _positive(brightness, 255), effect)


def _read_color(data: Any) -> Color:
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
    if isinstance(value, bool) or not 0 < value <= high:
        raise ValueError(f"{value!r:.40} is not above 0 and at most {high}")
    return value
