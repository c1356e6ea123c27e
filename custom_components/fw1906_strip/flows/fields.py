"""Form fields that the flows share."""

from collections.abc import Iterable
from typing import Any, override

from homeassistant.helpers.selector import (
    NumberSelector,
    NumberSelectorConfig,
    NumberSelectorMode,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..strip.errors import StripError
from ..strip.hardware.ranges import parse_ranges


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


def whole_number(fields: dict[str, Any], field: str, low: int, high: int) -> int:
    """Return a number field's value, or raise FormError."""
    value = fields[field]
    if not (low <= value <= high and value == int(value)):
        raise FormError(field, "whole_number", low=low, high=high)
    return int(value)


def ranges_in(fields: dict[str, Any], field: str, highest: int) -> tuple[range, ...]:
    """Return the numbers typed in an optional field, from 0, or raise FormError."""
    try:
        return parse_ranges(fields.get(field, ""), highest)
    except StripError as err:
        raise FormError(field, err.key, **err.placeholders) from err


def number(
    low: float | None = None,
    high: float | None = None,
    *,
    step: float = 1,
    unit: str | None = None,
) -> NumberSelector:
    """Return a box for a number. Without bounds the step explains them itself."""
    config = NumberSelectorConfig(mode=NumberSelectorMode.BOX, step=step)
    if low is not None and high is not None:
        config |= {"min": low, "max": high}
    if unit:
        config["unit_of_measurement"] = unit
    return NumberSelector(config)


def choice(
    options: Iterable[str], translation_key: str, *, dropdown: bool = False
) -> SelectSelector:
    """Return a list to choose from."""
    return SelectSelector(_choices(options, translation_key, dropdown))


class OpenChoice(SelectSelector):
    """A dropdown of labels, to which a program may send any other text.

    With `custom_value`, the frontend would show the chosen value and not its label.
    """

    def __init__(self, options: Iterable[str], translation_key: str) -> None:
        """Offer some of the values."""
        super().__init__(_choices(options, translation_key, dropdown=True))

    @override
    def __call__(self, data: Any) -> Any:
        """Take any text."""
        return TextSelector()(data)


def _choices(
    options: Iterable[str], translation_key: str, dropdown: bool
) -> SelectSelectorConfig:
    return SelectSelectorConfig(
        options=[str(option) for option in options],
        translation_key=translation_key,
        mode=SelectSelectorMode.DROPDOWN if dropdown else SelectSelectorMode.LIST,
    )
