"""Shows forms, and reads their fields."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import ceil
import re
from typing import Any, override

import voluptuous as vol

from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers import selector

from ..const import MAX_LIST_LENGTH, MAX_NAME_LENGTH
from ..runtime.texts import is_visible
from ..strip.errors import StripError
from ..strip.hardware.ranges import parse_ranges
from ..strip.numbers import read_number, read_whole_number

type Fields = dict[str, Any]


class FormError(StripError):
    """A problem with one field of a form."""

    def __init__(self, field: str, key: str, **placeholders: object) -> None:
        """Name the field."""
        super().__init__(key, **placeholders)
        self.field = field


class Forms[ResultT: FlowResult[Any, Any]](FlowHandler[Any, ResultT, Any]):
    """A flow that shows forms with suggested values and translated errors."""

    def _show(
        self,
        step_id: str,
        schema: Mapping[vol.Marker, Any],
        values: Mapping[str, Any] | None = None,
        error: StripError | None = None,
        *,
        last_step: bool | None = False,
        **placeholders: object,
    ) -> ResultT:
        """Show a form, with an error at its field if the form has that.

        The button says Next if `last_step` is False, and otherwise Submit.
        """
        errors = {"base": error.key} if error else {}
        if isinstance(error, FormError) and error.field in schema:
            errors = {error.field: error.key}
        texts = {name: str(value) for name, value in placeholders.items()}
        filled = self.add_suggested_values_to_schema(vol.Schema(dict(schema)), values)
        return self.async_show_form(
            step_id=step_id,
            data_schema=filled,
            errors=errors,
            description_placeholders=texts | (error.placeholders if error else {}),
            last_step=last_step,
        )


def text_in(fields: Fields, field: str, limit: int) -> str:
    """Return a text field's value, or raise FormError if it is too long."""
    text: str = fields.get(field, "")
    if len(text) > limit:
        raise FormError(field, "text_too_long", length=len(text), limit=limit)
    return text


def name_in(fields: Fields) -> str:
    """Return a form's name, or raise FormError."""
    name = " ".join(text_in(fields, CONF_NAME, MAX_NAME_LENGTH).split())
    if not is_visible(name):
        raise FormError(CONF_NAME, "name_empty")
    return name


def whole_number(fields: Fields, field: str, low: int, high: int) -> int:
    """Return a number field's value, or raise FormError."""
    with suppress(StripError):
        if low <= (value := read_whole_number(fields[field], field)) <= high:
            return value
    raise FormError(field, "whole_number", low=low, high=high)


def ranges_in(fields: Fields, field: str, highest: int) -> tuple[range, ...]:
    """Return the numbers typed in an optional field, from 0, or raise FormError."""
    try:
        return parse_ranges(text_in(fields, field, MAX_LIST_LENGTH), highest)
    except StripError as err:
        raise FormError(field, err.key, **err.placeholders) from err


class NumberBox(selector.NumberSelector):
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
        """Take the bounds, if the box is to show and check any."""
        mode = selector.NumberSelectorMode.BOX
        config = selector.NumberSelectorConfig(mode=mode, step=step)
        if low is not None and high is not None:
            config |= {"min": low, "max": high}
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)
        self._is_whole = step >= 1

    @override
    def __call__(self, data: Any) -> Any:
        """Accept any value."""
        return data

    def read(self, fields: Fields, field: str) -> float:
        """Return a field's value, rounded up if steps are whole, or raise FormError."""
        low, high = self.config["min"], self.config["max"]
        unit = f"(?i:{re.escape(self.config.get('unit_of_measurement', ''))})"
        with suppress(StripError):
            if low <= (value := read_number(fields[field], field, unit)) <= high:
                return ceil(value) if self._is_whole else value
        raise FormError(field, "number_outside", low=f"{low:.7g}", high=f"{high:.7g}")


def choice(
    options: Iterable[str], translation_key: str, *, as_list: bool = False
) -> selector.SelectSelector:
    """Return a drop-down menu of translated options, or a list that shows them all."""
    modes = selector.SelectSelectorMode
    config = selector.SelectSelectorConfig(
        options=[str(option) for option in options],
        translation_key=translation_key,
        mode=modes.LIST if as_list else modes.DROPDOWN,
    )
    return selector.SelectSelector(config)
