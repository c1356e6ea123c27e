"""Serves the dashboard card and has the frontend load it."""

from hashlib import blake2s
from pathlib import Path

from aiohttp.web import HTTPFound

from homeassistant.components import frontend
from homeassistant.components.http import StaticPathConfig
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ...const import DOMAIN

FOLDER = Path(__file__).parents[2] / "frontend"
ENTRY_FILE = "fw1906-strip-card.js"
LOADER_START = f"data:text/javascript,/* Waits for the card of {DOMAIN}. */"
LOADER = (
    f"{LOADER_START} const timer = setInterval(() => {{"
    " const hass = document.querySelector('home-assistant')?.hass;"
    f" if (!hass?.config.components.includes('{DOMAIN}')) return;"
    " clearInterval(timer);"
    " if (!customElements.get('fw1906-strip-card'))"
    f" import(`${{location.origin}}/{DOMAIN}/{ENTRY_FILE}?${{Date.now()}}`);"
    " }, 500);"
)
"""A dashboard resource for pages that open while Home Assistant starts.

Such a page is not told of the card later, and nothing of ours is served yet. So the
script is its own address. The time keeps the frontend's service worker from answering
with the card of an earlier release.
"""


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card, unless Home Assistant runs without its frontend."""
    if frontend.DOMAIN not in hass.config.components:
        return
    # The address changes with the files, so browsers can cache every module.
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(FOLDER))])
    frontend.add_extra_js_url(hass, f"{url}/{ENTRY_FILE}")
    hass.http.register_redirect(
        f"/{DOMAIN}/{ENTRY_FILE}", f"{url}/{ENTRY_FILE}", redirect_exc=HTTPFound
    )

    @callback
    def entry_changed(change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN and change is not ConfigEntryChange.UPDATED:
            hass.async_create_task(_async_update_loader(hass))

    hass.async_create_task(_async_update_loader(hass))
    async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, entry_changed)


async def _async_update_loader(hass: HomeAssistant) -> None:
    """Keep the loader among the resources while there is a strip, but not in YAML."""
    resources = hass.data[LOVELACE_DATA].resources
    if not isinstance(resources, ResourceStorageCollection):
        return
    # The collection is empty until something like this has loaded it.
    await resources.async_get_info()
    ours = [it for it in resources.async_items() if it["url"].startswith(LOADER_START)]
    has_strips = hass.config_entries.async_has_entries(DOMAIN, include_ignore=False)
    wanted = [LOADER] if has_strips else []
    if [item["url"] for item in ours] != wanted:
        for item in ours:
            await resources.async_delete_item(item["id"])
        for url in wanted:
            await resources.async_create_item({"res_type": "module", "url": url})


def _fingerprint() -> str:
    content = b"".join(path.read_bytes() for path in sorted(FOLDER.rglob("*.js")))
    return blake2s(content, digest_size=6).hexdigest()
