"""Looks up our translations, and makes users' own texts safe to show."""

import re
import unicodedata

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import translation

from ..const import DOMAIN

MARKUP = re.compile(r"[\\`*_~\[\]<>&|]|:(?=//)|(?<=www)\.|@")

# Unicode counts these as letters or symbols, but they show nothing.
BLANKS = "\u115f\u1160\u2800\u3164\uffa0"


def escape(text: str) -> str:
    """Return Markdown that shows the text as it is."""
    return MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def is_visible(text: str) -> bool:
    """Return whether a text has more than spaces, marks and control characters."""
    return any(c not in BLANKS and unicodedata.category(c)[0] in "LNPS" for c in text)


@callback
def async_loaded_text(hass: HomeAssistant, path: str, language: str = "") -> str:
    """Return a translation, by default in the server's language, or else nothing."""
    language, category = language or hass.config.language, path.partition(".")[0]
    texts = translation.async_get_cached_translations(hass, language, category, DOMAIN)
    return texts.get(f"component.{DOMAIN}.{path}", "")


async def async_text(hass: HomeAssistant, path: str, **values: object) -> str:
    """Return a filled-in translation, also before the integration is set up."""
    await translation.async_load_integrations(hass, {DOMAIN})
    return async_loaded_text(hass, path).format_map(values)
