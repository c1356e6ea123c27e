"""Tells a caller why a call cannot be carried out."""

from homeassistant.exceptions import ServiceValidationError

from ...const import DOMAIN
from ...strip.errors import StripError


def refusal(error: StripError) -> ServiceValidationError:
    """Return the translated error."""
    return ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=error.placeholders,
    )
