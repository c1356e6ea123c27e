"""What the steps of the flows have in common."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

import voluptuous as vol

from homeassistant.data_entry_flow import FlowHandler, FlowResult

from ..strip.errors import StripError
from .draft import Draft
from .fields import FormError, placeholders_of

type Fields = dict[str, Any]


class Forms[ResultT: FlowResult[Any, Any]](FlowHandler[Any, ResultT, Any]):
    """A flow whose forms are filled in with values, and show our errors."""

    def _show(
        self,
        step_id: str,
        schema: Mapping[vol.Marker, Any],
        values: Mapping[str, Any] | None = None,
        error: StripError | None = None,
        *,
        last_step: bool = False,
        **placeholders: object,
    ) -> ResultT:
        """Show a form, with an error at its field if the form has that."""
        errors = {"base": error.key} if error else {}
        if isinstance(error, FormError) and error.field in schema:
            errors = {error.field: error.key}
        filled = self.add_suggested_values_to_schema(vol.Schema(dict(schema)), values)
        return self.async_show_form(
            step_id=step_id,
            data_schema=filled,
            errors=errors,
            description_placeholders=placeholders_of(error, **placeholders),
            last_step=last_step,
        )


class Steps[ResultT: FlowResult[Any, Any]](Forms[ResultT]):
    """The base of the steps that the config flow and the run flow share."""

    _draft: Draft

    @abstractmethod
    async def _async_save(self) -> ResultT:
        """Store the draft, which has passed every check."""
