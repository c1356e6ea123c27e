"""Reads the JSON that a bridge sends, without trusting any of it."""

from collections.abc import Callable
import json
from typing import Any

from .address import Address, parse_mac
from .base import TransportError

_MAX_TEXT_LENGTH = 64
_MAX_NUMBER = 2**53


class Reply:
    """A JSON object whose fields have the expected type, or raise ValueError."""

    def __init__(self, fields: object) -> None:
        """Wrap a decoded object."""
        if not isinstance(fields, dict):
            raise ValueError("not an object")
        self._fields: dict[str, Any] = fields

    def __contains__(self, key: str) -> bool:
        """Return whether a field is there."""
        return key in self._fields

    def child(self, key: str) -> Reply:
        """Return an object, which is empty if it is absent."""
        return Reply(self._fields.get(key, {}))

    def children(self, key: str, limit: int) -> list[Reply]:
        """Return a list of objects, which is empty if it is absent."""
        items = self._fields.get(key, [])
        if not isinstance(items, list) or len(items) > limit:
            raise ValueError(f"{key} is not a list of at most {limit}")
        return [Reply(item) for item in items]

    def flag(self, key: str, *, default: bool = False) -> bool:
        """Return a boolean."""
        value = self._fields.get(key, default)
        if value not in (False, True):
            raise ValueError(f"{key} is not a boolean")
        return bool(value)

    def number(self, key: str, default: float | None = None) -> float:
        """Return a finite number, which is required unless it has a default."""
        value = self._fields.get(key, default)
        if not isinstance(value, int | float) or not abs(value) <= _MAX_NUMBER:
            raise ValueError(f"{key} is not a number")
        return value

    def count(
        self, key: str, default: int | None = None, *, limit: int = _MAX_NUMBER
    ) -> int:
        """Return a whole number from zero up to a limit."""
        value = self.number(key, default)
        if not isinstance(value, int) or not 0 <= value <= limit:
            raise ValueError(f"{key} is not a count of at most {limit}")
        return value

    def text(self, key: str, default: str | None = None) -> str:
        """Return a short text that is safe to store and to log."""
        value = self._fields.get(key, default)
        if not isinstance(value, str):
            raise ValueError(f"{key} is not text")
        return "".join(filter(str.isprintable, value[:_MAX_TEXT_LENGTH]))

    def mac(self, key: str) -> str:
        """Return a MAC address, in lower case with colons."""
        return parse_mac(self.text(key))


def read_reply[T](body: bytes, parse: Callable[[Reply], T], sender: Address) -> T:
    """Return what a parser makes of a bridge's JSON, or raise TransportError."""
    try:
        # Firmware cuts long names in the middle of a character.
        decoded = json.loads(body.decode(errors="replace"))
    except (RecursionError, ValueError) as error:
        raise TransportError("not_json", host=sender) from error
    try:
        return parse(Reply(decoded))
    except ValueError as error:
        raise TransportError("not_a_bridge", host=sender) from error
