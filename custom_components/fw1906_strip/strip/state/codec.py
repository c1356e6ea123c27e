"""Halves and effects as bytes. Readers raise ValueError for whatever is damaged.

docs/contributing-formats.md describes the formats that are made of these.
"""

from collections.abc import Iterator
from contextlib import contextmanager
import json
from typing import Any
import zlib

import numpy as np

from ..color.calibration import MAX_KELVIN
from ..color.codes import MODE_SHIFT, MODES, VALUE_BITS, Codes, have_mode
from ..color.color import VALUE_LENGTHS, Color, Mode
from ..hardware.layout import MAX_CHIPS
from ..hardware.leds import BOTH
from ..hardware.view import View
from .effects import ActiveEffect
from .halves import Halves

MAX_PIXELS = 2 * MAX_CHIPS
MAX_PALETTE = 256
"""An effect blends this many steps, and every mix of it holds its colours."""
MIN_SPEED = 0.05
MAX_SPEED = 20
MAX_UNPACKED = 50_000_000
"""Of a field in a file. Earlier releases wrote an effect out for every pixel."""
HIGHEST_VALUES = np.array([256 ** VALUE_LENGTHS[mode] - 1 for mode in MODES])


def pack(header: object, body: bytes = b"", level: int = 6) -> bytes:
    """Compress a line of JSON and some bytes, which also gives them a checksum."""
    line = json.dumps(header, separators=(",", ":"))
    return zlib.compress(line.encode() + b"\n" + body, level)


def unpack(
    packed: bytes, limit: int = MAX_UNPACKED, json_limit: int = MAX_UNPACKED
) -> tuple[Any, bytes]:
    """Return the JSON and the bytes that were packed, if they are not too long."""
    unpacker = zlib.decompressobj()
    line, _, body = unpacker.decompress(packed, limit).partition(b"\n")
    if not unpacker.eof or unpacker.unused_data or len(line) > json_limit:
        raise ValueError("cut short, or too long")
    return json.loads(line), body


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


def halves_bytes(halves: Halves) -> bytes:
    """Write the arrays of some halves, one after the other."""
    arrays = halves.arrays()
    return b"".join(a.astype(a.dtype.newbyteorder("<")).tobytes() for a in arrays)


def read_halves(body: bytes) -> Halves:
    """Read halves."""
    kinds = [array.dtype.newbyteorder("<") for array in Halves.blank(0).arrays()]
    count = len(body) // (2 * sum(kind.itemsize for kind in kinds))
    layout = np.dtype([(f"a{n}", kind, (2, count)) for n, kind in enumerate(kinds)])
    (record,) = np.frombuffer(body, layout)
    return Halves.of(array.copy() for array in record)


def effect_data(effect: ActiveEffect) -> list[object]:
    """Return an effect as JSON."""
    name, view, speed, colors = effect
    first, *more = [(span.start, span.stop, span.step) for span in view.spans]
    # The first piece has a step only if it runs backwards.
    pieces = [first, *more] if first[2] < 0 else more
    start, stop = (0, 0) if first[2] < 0 else first[:2]
    where = [start, stop, view.halves, view.reverse, *pieces]
    return [name, where, float(speed), colors]


def read_effect(data: Any) -> ActiveEffect:
    """Read an effect."""
    name, (start, stop, halves, reverse, *more), speed, colors = data
    spans = tuple(filter(None, (range(*span) for span in [(start, stop), *more])))
    for span in spans:
        for number in span[0], span[-1], abs(span.step) * (MAX_PIXELS - 1):
            whole_number(number, 0, MAX_PIXELS - 1)
    view = View(spans, whole_number(halves, 1, BOTH), bool(reverse))
    if not 0 < view.length == view.bits.bit_count():
        raise ValueError("an effect has no pixels, or one twice")
    if not MIN_SPEED <= speed <= MAX_SPEED:
        raise ValueError("an effect has no valid speed")
    return ActiveEffect(str(name), view, float(speed), read_palette(colors))


def read_palette(data: Any) -> tuple[Color, ...]:
    """Read an effect's colours. Of too many, it takes some that are evenly spread."""
    return tuple(map(read_color, data[:: -(-len(data) // MAX_PALETTE) or 1]))


def read_color(data: Any) -> Color:
    """Read a colour."""
    name, values = data
    mode = Mode(name)
    if len(values) != VALUE_LENGTHS[mode]:
        raise ValueError(f"{len(values)} values for {mode}")
    low, high = (1, MAX_KELVIN) if mode is Mode.KELVIN else (0, 255)
    return Color(mode, tuple(whole_number(value, low, high) for value in values))


def check_colors(codes: Codes) -> None:
    """Raise ValueError or IndexError unless every code is that of a colour."""
    values, are_kelvin = codes & VALUE_BITS, have_mode(codes, Mode.KELVIN)
    highest = np.where(are_kelvin, MAX_KELVIN, HIGHEST_VALUES[codes >> MODE_SHIFT])
    if ((codes < 0) | (values < are_kelvin) | (values > highest)).any():
        raise ValueError("not a colour")


def whole_number(value: Any, low: int, high: int) -> int:
    """Return a number from JSON, if it is whole and within a range."""
    if type(value) is not int or not low <= value <= high:
        raise ValueError(f"{value!r:.40} is not a whole number from {low} to {high}")
    return value
