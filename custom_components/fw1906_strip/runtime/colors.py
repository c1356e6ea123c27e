"""Reads colours as people type them in actions."""

import re
from typing import Any

from homeassistant.util.color import color_name_to_rgb

from ..const import MAX_COLORS
from ..strip.color.color import BLACK, Color, Mode
from ..strip.errors import StripError

MIN_KELVIN = 1000
MAX_KELVIN = 12000
MAX_TEXT = 64
LIST_MODES = {3: Mode.RGB, 5: Mode.RGBWW}

HEX = re.compile(r"#([0-9a-f]{3})|#?([0-9a-f]{6})")
KELVIN = re.compile(r"([0-9]{1,9}) ?°?k")
NUMBERS = re.compile(r"(?:rgb)?[(\[]?([0-9.,\s]+)[)\]]?")
# A comma between brackets belongs to a colour.
ITEM = re.compile(r"(?:[^,(\[]|[(\[][^()\[\]]*[)\]]|[(\[])+")


def parse_colors(value: Any) -> list[Color]:
    """Read one colour or several, or raise StripError."""
    if isinstance(value, str):
        one = NUMBERS.fullmatch(value.strip().lower())
        items = [value] if one else [s for s in ITEM.findall(value) if s.strip()]
    elif isinstance(value, list | tuple) and not (
        value and all(map(_is_number, value))
    ):
        items = list(value)
    else:
        items = [value]
    if not 1 <= len(items) <= MAX_COLORS:
        raise StripError("color_count", count=len(items), limit=MAX_COLORS)
    return [parse_color(item) for item in items]


def parse_color(value: Any) -> Color:
    """Read one colour, or raise StripError."""
    color = None
    if isinstance(value, list | tuple):
        color = _from_numbers(list(value))
    elif isinstance(value, str) and len(value) <= MAX_TEXT:
        color = _from_text(value.strip().lower())
    elif value is False:
        # YAML reads a bare off as false.
        color = BLACK
    if color is None:
        raise StripError("invalid_color", color=str(value)[:MAX_TEXT])
    return color


def _from_text(text: str) -> Color | None:
    if text == "off":
        return BLACK
    if match := HEX.fullmatch(text):
        digits = match[2] or "".join(digit * 2 for digit in match[1])
        return Color(Mode.RGB, tuple(bytes.fromhex(digits)))
    if match := KELVIN.fullmatch(text):
        kelvin = int(match[1])
        if not MIN_KELVIN <= kelvin <= MAX_KELVIN:
            raise StripError(
                "invalid_kelvin", kelvin=kelvin, min=MIN_KELVIN, max=MAX_KELVIN
            )
        return Color(Mode.KELVIN, (kelvin,))
    if match := NUMBERS.fullmatch(text):
        return _from_numbers(match[1].replace(",", " ").split())
    try:
        return Color(Mode.RGB, tuple(color_name_to_rgb(re.sub("[-_]", "", text))))
    except ValueError:
        return None


def _from_numbers(items: list[Any]) -> Color | None:
    if len(items) not in LIST_MODES:
        return None
    try:
        numbers = [float(item) for item in items]
    except OverflowError, TypeError, ValueError:
        return None
    if not all(0 <= number <= 255 for number in numbers):
        return None
    return Color(LIST_MODES[len(items)], tuple(map(round, numbers)))


def _is_number(item: Any) -> bool:
    if isinstance(item, str):
        return item.strip().isdecimal() and len(item.strip()) <= 3
    return isinstance(item, int | float) and not isinstance(item, bool)
