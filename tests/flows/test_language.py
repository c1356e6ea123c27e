"""The texts that a flow puts together are in the language of the rest of its form."""

from unittest.mock import patch

import pytest

from homeassistant.components.frontend.storage import async_user_store
from homeassistant.setup import async_setup_component
from tests.common import DOMAIN

FLOW = "/api/config/config_entries/flow"


async def tagged_texts(hass, language, category, integrations):
    return {f"component.{DOMAIN}.common.strip_name": language}


@pytest.mark.parametrize(
    ("profile", "browser", "expected"),
    [
        ({"language": "de"}, "en-US,en;q=0.9", "de"),
        ({"language": "zh-Hans"}, "de", "zh-Hans"),
        (None, "de-AT,de;q=0.9,en;q=0.8", "de"),
        ({"number_format": "none"}, "tlh, zh-CN;q=0.9", "zh-Hans"),
        ("damaged", "es-MX", "es"),
        (None, "*", "fr"),
    ],
)
async def test_profile_then_browser_then_server(
    hass, integration, hass_client, hass_admin_user, profile, browser, expected
):
    hass.config.language = "fr"
    assert await async_setup_component(hass, "config", {})
    store = await async_user_store(hass, hass_admin_user.id)
    await store.async_set_item("language", profile)
    client, headers = await hass_client(), {"Accept-Language": browser}
    texts = f"custom_components.{DOMAIN}.flows.texts.async_get_translations"

    with patch(texts, tagged_texts):
        reply = await client.post(FLOW, json={"handler": DOMAIN}, headers=headers)
    path = f"{FLOW}/{(await reply.json())['flow_id']}"
    await client.post(path, json={"next_step_id": "bridge"})
    reply = await client.post(path, json={"host": "127.0.0.1", "send_only": True})

    name = (await reply.json())["data_schema"][0]
    assert name["description"] == {"suggested_value": expected}
