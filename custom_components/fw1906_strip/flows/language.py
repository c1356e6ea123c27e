"""The language in which a form's reader sees Home Assistant.

The frontend translates a form by itself, and does not tell a flow into what. The few
texts that a flow puts together have to match, so this chooses as the frontend does.
"""

import re

from aiohttp.hdrs import ACCEPT_LANGUAGE

from homeassistant.components.frontend.storage import async_user_store
from homeassistant.components.http import KEY_HASS_USER
from homeassistant.core import HomeAssistant
from homeassistant.generated.languages import LANGUAGES
from homeassistant.helpers.http import current_request

BY_TAG = {language.lower(): language for language in LANGUAGES} | {
    **dict.fromkeys(("zh", "zh-cn", "zh-sg", "zh-my"), "zh-Hans"),
    **dict.fromkeys(("zh-tw", "zh-hk", "zh-mo"), "zh-Hant"),
}


async def async_readers_language(hass: HomeAssistant) -> str:
    """Return the language of the user's profile, their browser, or else the server."""
    tags = []
    if request := current_request.get():
        if user := request.get(KEY_HASS_USER):
            locale = (await async_user_store(hass, user.id)).data.get("language")
            if isinstance(locale, dict):
                tags.append(str(locale.get("language")))
        tags += re.split("[,;]", request.headers.get(ACCEPT_LANGUAGE, ""))
    for tag in (tag.strip().lower() for tag in tags):
        if language := BY_TAG.get(tag) or BY_TAG.get(tag.partition("-")[0]):
            return language
    return hass.config.language
