"""Reads colours as people type them in actions."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
import re
from typing import Any

from ..errors import StripError
from ..numbers import FULL_WIDTH, MAX_TEXT, excerpt, read_number
from .calibration import Calibration
from .color import BLACK, TRANSPARENT, Color, Mode
from .palettes import PALETTES

MAX_COLORS = 4096
MIN_KELVIN = 1000
MAX_KELVIN = 12000
LIST_MODES = {3: Mode.RGB, 4: Mode.RGBW, 5: Mode.RGBWW}
WHITES = {"warm": 0, "neutral": 0.5, "cold": 1, "cool": 1}
"""The share of the way from the strip's warmest white to its coldest."""

SPACES = re.compile(r"[\s_-]+")
HEX = re.compile(r"#([0-9a-f]{3})|#?([0-9a-f]{6})")
KELVIN_UNIT = r"°?[kK](?:elvin)?"
BARE_KELVIN = re.compile(r"[\s\[]*[0-9]{4}")
QUOTES = re.compile("[\"'\u2018\u2019\u201c\u201d]")
LIST = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*+\])*+)\]")
NUMBERS = re.compile(r"(?:rgb)?[(\[]?([0-9.,\s]+)[)\]]?")
# A comma between brackets belongs to a colour, and so does the one in 2,700K.
ITEM = re.compile(
    rf"\s*\d\d?[,.\s']?\d{{3}}(?:[.,]\d\d?)?\s*{KELVIN_UNIT}\b"
    r"|(?:[^,;\n(\[]|[(\[][^()\[\]]*[)\]]|[(\[])+"
)


class ColorParser:
    """Reads the colours for one light, or raises StripError."""

    def __init__(
        self,
        calibration: Calibration,
        halves: int,
        css_color: Callable[[str], Sequence[int]],
    ) -> None:
        """Take the light's halves, and a lookup of CSS names that raises ValueError."""
        self._css_color = css_color
        self._named = {
            "off": BLACK,
            "transparent": TRANSPARENT,
            "white": calibration.pure_white(halves),
        } | {
            f"{name}white": calibration.white_at(share)
            for name, share in WHITES.items()
        }

    def colors(self, value: Any) -> list[Color]:
        """Read one colour or several. A palette's name stands for all of its own."""
        rows = value if isinstance(value, list | tuple) else [value]
        # Checked first, since reading megabytes would block the event loop.
        if len(rows) > 2 * MAX_COLORS:
            raise StripError("color_count", count=len(rows), limit=MAX_COLORS)
        texts = [row for row in rows if isinstance(row, str)]
        if sum(map(len, texts)) > MAX_COLORS * MAX_TEXT / 2:
            if (count := sum(text.count(",") + 1 for text in texts)) > MAX_COLORS:
                raise StripError("color_count", count=count, limit=MAX_COLORS)
            raise _not_a_color(max(texts, key=len))
        if rows is value and rows and all(map(_is_number, rows)):
            rows = [rows]
        items = [
            item
            for row in rows
            for item in (_split(row) if isinstance(row, str) else [row])
            if not is_blank(item)
        ]
        if 1 <= (count := len(items)) <= MAX_COLORS:
            colors = [c for item in items for c in _palette(item) or [self.color(item)]]
            if (count := len(colors)) <= MAX_COLORS:
                return colors
        raise StripError("color_count", count=count, limit=MAX_COLORS)

    def color(self, value: Any) -> Color:
        """Read one colour."""
        color = None
        if isinstance(value, list | tuple):
            color = _from_numbers(value)
        elif isinstance(value, str) and len(value) <= MAX_TEXT:
            color = self._from_text(
                QUOTES.sub("", value.translate(FULL_WIDTH)).strip().lower()
            )
        elif isinstance(value, int | float) and MIN_KELVIN <= value <= MAX_KELVIN:
            # What a picker for colour temperatures gives.
            color = Color(Mode.KELVIN, (round(value),))
        elif value is False:
            # YAML reads a bare off as false.
            color = BLACK
        if color is None:
            raise _not_a_color(value)
        return color

    def _from_text(self, text: str) -> Color | None:
        if match := HEX.fullmatch(text):
            digits = match[2] or "".join(digit * 2 for digit in match[1])
            return Color(Mode.RGB, tuple(bytes.fromhex(digits)))
        match = NUMBERS.fullmatch(text)
        if match and (color := _from_numbers(match[1].replace(",", " ").split())):
            return color
        if text[:1].isdigit():
            return _temperature(text)
        name = SPACES.sub("", text)
        try:
            return self._named.get(name) or Color(
                Mode.RGB, tuple(self._css_color(name))
            )
        except ValueError:
            return None


def is_blank(value: Any) -> bool:
    """Return whether a field or a row was left empty."""
    if isinstance(value, list) and value and isinstance(value[0], str):
        rows = value[:MAX_COLORS]
        return all(not isinstance(row, list) and is_blank(row) for row in rows)
    # Not None, which is what YAML makes of a code without quotes.
    return isinstance(value, str) and (not value or value.isspace())


def as_typed(color: Color) -> str | Sequence[int]:
    """Return a colour as an action takes it."""
    if color.mode is Mode.RGB:
        return f"#{bytes(color.value).hex()}"
    if color.mode is Mode.KELVIN:
        return f"{color.value[0]}K"
    return "white" if color.mode is Mode.WHITE else color.value


def _not_a_color(value: Any) -> StripError:
    palettes = ", ".join(sorted(PALETTES))
    return StripError("invalid_color", color=excerpt(value), palettes=palettes)


def _temperature(text: str) -> Color | None:
    try:
        kelvin = round(read_number(text, "", KELVIN_UNIT, (MIN_KELVIN, MAX_KELVIN)))
    except StripError:
        return None
    if MIN_KELVIN <= kelvin <= MAX_KELVIN:
        return Color(Mode.KELVIN, (kelvin,))
    if kelvin > MAX_KELVIN or not text[-1].isdigit():
        raise StripError(
            "invalid_kelvin", kelvin=kelvin, min=MIN_KELVIN, max=MAX_KELVIN
        )
    return None


def _split(row: str) -> Iterable[str]:
    """Return the colours in a text, such as `red, blue` or `["red", "blue"]`."""
    text = QUOTES.sub("", row.translate(FULL_WIDTH)).strip()
    if NUMBERS.fullmatch(text.lower()) and not BARE_KELVIN.match(text):
        return [text]
    if match := LIST.fullmatch(text):
        text = match[1]
    return (item[0].strip() for item in ITEM.finditer(text))


def _palette(item: Any) -> Sequence[Color] | None:
    if not isinstance(item, str) or len(item) > MAX_TEXT:
        return None
    return PALETTES.get(SPACES.sub("_", item.strip().lower()))


def _from_numbers(items: Sequence[Any]) -> Color | None:
    if len(items) in LIST_MODES:
        if all(type(item) is int and 0 <= item <= 255 for item in items):
            # As programs send them, by the thousand.
            return Color(LIST_MODES[len(items)], tuple(items))
        with suppress(StripError):
            numbers = [read_number(item, "") for item in items]
            if min(numbers) >= 0 and max(numbers) <= 255:
                return Color(LIST_MODES[len(items)], tuple(map(round, numbers)))
    return None


def _is_number(item: Any) -> bool:
    if isinstance(item, str):
        return item.strip().isdecimal() and len(item.strip()) <= 3
    is_number = isinstance(item, int | float) and not isinstance(item, bool)
    return is_number and item < MIN_KELVIN
