"""The one reader of numbers, as people and sensors write them."""

from contextlib import suppress
from math import inf, isfinite
import re
from reprlib import Repr
from typing import Any

from .errors import StripError

MAX_TEXT = 64
ANY_UNIT = r"[^\d.,]*"

# Three digits after one mark are thousands in one language, and decimals in another.
AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
COMMA_GROUPS = re.compile(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?")
DOT_GROUPS = re.compile(r"[-+]?\d{1,3}(\.\d{3})+,\d*")
SPACE_IN_GROUPS = re.compile(r"(?<=\d)[\s'](?=\d{3}(?!\d))")
# What Chinese and Japanese keyboards type for ASCII.
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {0x3001: ord(",")}


def read_number(
    value: Any, field: str, unit: str = "", within: tuple[float, float] = (-inf, inf)
) -> float:
    """Return a finite number, or raise StripError. A unit may follow it in a text.

    Of two meanings of a text, the one `within` the field's range is taken.
    """
    with suppress(OverflowError, TypeError, ValueError):
        if not isinstance(value, str):
            number = float(value)
        elif len(value) <= MAX_TEXT:
            number = _from_text(value, field, unit, within)
        else:
            number = inf
        if isfinite(number):
            return number
    raise StripError("not_a_number", field=field, value=excerpt(value))


def read_whole_number(value: Any, field: str) -> int:
    """Return a number that has no fraction, or raise StripError."""
    if (number := read_number(value, field)) % 1:
        raise StripError("not_a_whole_number", field=field, value=excerpt(value))
    return int(number)


def excerpt(value: Any) -> str:
    """Return the start of some input for an error, however large it is."""
    return (value if isinstance(value, str) else Repr().repr(value))[:MAX_TEXT]


def _from_text(text: str, field: str, unit: str, within: tuple[float, float]) -> float:
    text = SPACE_IN_GROUPS.sub(
        "", text.translate(FULL_WIDTH).strip().replace("\N{MINUS SIGN}", "-")
    )
    text = re.sub(rf"(?<=\d)\s*(?:{unit})$", "", text)
    if AMBIGUOUS.fullmatch(text):
        small, large = float(text.replace(",", ".")), float(re.sub("[.,]", "", text))
        possible = [n for n in (small, large) if within[0] <= n <= within[1]]
        if len(possible) == 2 and "," in text:
            raise StripError(
                "ambiguous_number",
                field=field,
                value=text,
                large=f"{large:.0f}",
                small=f"{small:g}",
            )
        return possible[0] if possible else small
    if COMMA_GROUPS.fullmatch(text) and (text.count(",") > 1 or "." in text):
        return float(text.replace(",", ""))
    if DOT_GROUPS.fullmatch(text):
        text = text.replace(".", "")
    return float(text.replace(",", "."))
