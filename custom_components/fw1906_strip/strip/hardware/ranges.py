"""Lists of chips or pixels as people type them, such as `1, 17-20` or `30-25`."""

from collections.abc import Iterable
import re

from ..errors import StripError
from ..numbers import FULL_WIDTH

MAX_SHOWN = 64

DASH = re.compile(r"\s*(?:[-\u2010-\u2015\u2212\u2026]|\.\.+|to)\s*")
SEPARATORS = re.compile(r"(?:[\s,;+&\[\]]|and)+")
ITEM = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


def parse_ranges(text: str, highest: int) -> tuple[range, ...]:
    """Read numbers from 1 as ranges from 0, or raise StripError."""
    ranges = []
    tidy = DASH.sub("-", " ".join(text.translate(FULL_WIDTH).lower().split()))
    for item in filter(None, SEPARATORS.split(tidy)):
        if not (match := ITEM.fullmatch(item)):
            raise StripError("invalid_ranges", text=item[:MAX_SHOWN])
        first, last = int(match[1]), int(match[2] or match[1])
        for number in first, last:
            if not 1 <= number <= highest:
                raise StripError("range_outside", number=number, highest=highest)
        step = 1 if first <= last else -1
        ranges.append(range(first - 1, last - 1 + step, step))
    return tuple(ranges)


def format_ranges(ranges: Iterable[range]) -> str:
    """Write ranges as parse_ranges reads them."""
    return ", ".join(
        f"{span[0] + 1}-{span[-1] + 1}" if len(span) > 1 else str(span[0] + 1)
        for span in ranges
    )


def ranges_of(indices: Iterable[int]) -> tuple[range, ...]:
    """Join neighbours into ranges, and keep their order."""
    spans: list[range] = []
    for index in indices:
        step = index - spans[-1][-1] if spans else 0
        if abs(step) == 1 and (len(spans[-1]) == 1 or spans[-1].step == step):
            spans[-1] = range(spans[-1].start, index + step, step)
        else:
            spans.append(range(index, index + 1))
    return tuple(spans)
