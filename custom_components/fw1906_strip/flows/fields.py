"""Form fields that the flows share."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
import re
from typing import Any, override

from homeassistant.helpers.selector import (
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
)

from ..strip.errors import StripError
from ..strip.hardware.ranges import parse_ranges
from ..strip.numbers import read_number, read_whole_number


class FormError(StripError):
    """A problem with one field of a form."""

    def __init__(self, field: str, key: str, **placeholders: object) -> None:
        """Name the field."""
        super().__init__(key, **placeholders)
        self.field = field


def placeholders_of(error: StripError | None, **others: object) -> dict[str, str]:
    """Return the values that a form's texts show."""
    values = {name: str(value) for name, value in others.items()}
    return values | (error.placeholders if error else {})


def whole_number(fields: Mapping[str, Any], field: str, low: int, high: int) -> int:
    """Return a number field's value, or raise FormError."""
    with suppress(StripError):
        if low <= (value := read_whole_number(fields[field], field)) <= high:
            return value
    raise FormError(field, "whole_number", low=low, high=high)


def ranges_in(fields: dict[str, Any], field: str, highest: int) -> tuple[range, ...]:
    """Return the numbers typed in an optional field, from 0, or raise FormError."""
    try:
        return parse_ranges(fields.get(field, ""), highest)
    except StripError as err:
        raise FormError(field, err.key, **err.placeholders) from err


class NumberBox(NumberSelector):
    """A box for a number, which lets any value through for its step to read.

    A selector's own refusal is shown in English, and names the field by its key.
    """

    def __init__(
        self,
        low: float | None = None,
        high: float | None = None,
        *,
        step: float = 1,
        unit: str | None = None,
    ) -> None:
        """Describe the box."""
        config = NumberSelectorConfig(mode=NumberSelectorMode.BOX, step=step)
        if low is not None and high is not None:
            config |= {"min": low, "max": high}
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)

    @override
    def __call__(self, data: Any) -> Any:
        """Take anything."""
        return data

    def read(self, fields: Mapping[str, Any], field: str) -> float:
        """Return a field's value, within the box's bounds, or raise FormError."""
        low, high = self.config["min"], self.config["max"]
        unit = f"(?i:{re.escape(self.config.get('unit_of_measurement', ''))})"
        with suppress(StripError):
            if low <= (value := read_number(fields[field], field, unit)) <= high:
                return value
        raise FormError(field, "number_outside", low=f"{low:.7g}", high=f"{high:.7g}")


def choice(
    options: Iterable[str], translation_key: str, *, dropdown: bool = False
) -> SelectSelector:
    """Return a list to choose from."""
    return SelectSelector(_choices(options, translation_key, dropdown))


class OpenChoice(SelectSelector):
    """Labels to choose from, for a field to which a program may send other values.

    With `custom_value`, the frontend would show the chosen value and not its label.
    """

    def __init__(
        self,
        options: Iterable[str],
        translation_key: str,
        accept: Callable[[Any], Any],
        *,
        dropdown: bool = False,
    ) -> None:
        """Offer some of the values that a validator accepts."""
        super().__init__(_choices(options, translation_key, dropdown))
        self._accept = accept

    @override
    def __call__(self, data: Any) -> Any:
        """Take what the validator does."""
        return self._accept(data)


def _choices(
    options: Iterable[str], translation_key: str, dropdown: bool
) -> SelectSelectorConfig:
    return SelectSelectorConfig(
        options=[str(option) for option in options],
        translation_key=translation_key,
        mode=SelectSelectorMode.DROPDOWN if dropdown else SelectSelectorMode.LIST,
    )
