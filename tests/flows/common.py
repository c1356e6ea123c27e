"""What the tests of the forms share."""

from homeassistant.helpers.translation import async_get_translations
from tests.common import DOMAIN


async def text_at(hass, path, result):
    """Return one of a form's texts as the user reads it."""
    category = path.partition(".")[0]
    texts = await async_get_translations(hass, "en", category, [DOMAIN])
    text = texts[f"component.{DOMAIN}.{path}"]
    return text.format(**result["description_placeholders"])


async def error_text(hass, result, flow="config"):
    """Return a form's error."""
    [key] = result["errors"].values()
    return await text_at(hass, f"{flow}.error.{key}", result)
