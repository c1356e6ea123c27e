"""Reads numbers as people and sensors write them."""

from math import isfinite
import re
from typing import Any

from .errors import StripError

MAX_TEXT = 64
ANY_UNIT = r"[^\d.,]*"

# Three digits after one comma are thousands in English, and decimals in German.
AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
COMMA_GROUPS = re.compile(r"[-+]?\d{1,3}(,\d{3})+(\.\d*)?")
DOT_GROUPS = re.compile(r"[-+]?\d{1,3}(\.\d{3})+,\d*")
SPACE_IN_GROUPS = re.compile(r"(?<=\d)[\s'](?=\d{3}(?!\d))")


def read_number(value: Any, field: str, unit: str = "") -> float:
    """Return a finite number, or raise StripError. A unit may follow it in a text."""
    try:
        is_text = isinstance(value, str) and len(value) <= MAX_TEXT
        if isfinite(number := float(_plain(value, field, unit) if is_text else value)):
            return number
    except OverflowError, TypeError, ValueError:
        pass
    raise StripError("not_a_number", field=field, value=str(value)[:MAX_TEXT])


def read_whole_number(value: Any, field: str) -> int:
    """Return a number that has no fraction, or raise StripError."""
    if (number := read_number(value, field)) % 1:
        raise StripError("not_a_whole_number", field=field, value=str(value)[:MAX_TEXT])
    return int(number)


def _plain(text: str, field: str, unit: str) -> str:
    text = SPACE_IN_GROUPS.sub("", text.strip().replace("\N{MINUS SIGN}", "-"))
    text = re.sub(rf"(?<=\d)\s*(?:{unit})$", "", text)
    if AMBIGUOUS.fullmatch(text):
        raise StripError(
            "ambiguous_number",
            field=field,
            value=text,
            large=text.replace(",", ""),
            small=text.replace(",", ".").rstrip("0").removesuffix("."),
        )
    if COMMA_GROUPS.fullmatch(text) and (text.count(",") > 1 or "." in text):
        return text.replace(",", "")
    if DOT_GROUPS.fullmatch(text):
        text = text.replace(".", "")
    return text.replace(",", ".")
