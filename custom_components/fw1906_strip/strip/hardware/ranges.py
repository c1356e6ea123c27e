"""Lists of chips or pixels as people type them, such as `1, 17-20` or `30-25`."""

from collections.abc import Iterable
from itertools import compress
import re

import numpy as np

from ..errors import StripError
from ..numbers import FULL_WIDTH, MAX_TEXT

DASH = re.compile(r"\s*(?:[-\u2010-\u2015\u2212\u2026]|\.\.+|to)\s*")
SEPARATORS = re.compile(r"(?:[\s,;+&\[\]]|and)+")
ITEM = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def parse_ranges(text: str, highest: int) -> tuple[range, ...]:
    """Read numbers from 1 as ranges from 0, or raise StripError."""
    ranges = []
    tidy = DASH.sub("-", " ".join(text.translate(FULL_WIDTH).lower().split()))
    for item in filter(None, SEPARATORS.split(tidy)):
        if not (match := ITEM.fullmatch(item)):
            raise StripError("invalid_ranges", text=item[:MAX_TEXT])
        first, last = int(match[1]), int(match[2] or match[1])
        for number in first, last:
            if not 1 <= number <= highest:
                raise StripError("range_outside", number=number, highest=highest)
        ranges.append(range_from(first - 1, last - 1))
    return tuple(ranges)


def parse_numbers(text: str, highest: int) -> frozenset[int]:
    """Read ranges whose order does not matter, quickly however much they overlap."""
    named = bytearray(highest)
    for span in parse_ranges(text, highest):
        low = min(span[0], span[-1])
        named[low : low + len(span)] = b"\1" * len(span)
    return frozenset(compress(range(highest), named))


def format_ranges(ranges: Iterable[range]) -> str:
    """Write ranges as parse_ranges reads them."""
    return ", ".join(
        f"{span[0] + 1}-{span[-1] + 1}" if len(span) > 1 else str(span[0] + 1)
        for span in ranges
    )


def ranges_of(indices: Iterable[int]) -> tuple[range, ...]:
    """Join neighbours into ranges, and keep their order."""
    items = indices if isinstance(indices, np.ndarray) else np.fromiter(indices, int)
    if not len(items):
        return ()
    steps = items[1:] - items[:-1]
    ends = abs(steps) != 1
    ends[1:] |= steps[1:] == -steps[:-1]
    firsts = [int(items[0]), *items[1:][ends].tolist()]
    lasts = [*items[:-1][ends].tolist(), int(items[-1])]
    return tuple(map(range_from, firsts, lasts, strict=True))


def range_from(first: int, last: int) -> range:
    """Return the range that includes both ends, and runs backwards if need be."""
    step = 1 if first <= last else -1
    return range(first, last + step, step)
