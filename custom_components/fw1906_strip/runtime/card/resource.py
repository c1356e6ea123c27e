"""Serves the dashboard card and has the frontend load it."""

from hashlib import blake2s
from pathlib import Path

from homeassistant.components import frontend
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ...const import DOMAIN

FOLDER = Path(__file__).parents[2] / "frontend"
ENTRY_FILE = "fw1906-strip-card.js"


async def async_setup_card(hass: HomeAssistant) -> None:
    """Register the card, unless Home Assistant runs without its frontend."""
    if frontend.DOMAIN not in hass.config.components:
        return
    # The address changes with the files, so browsers can cache every module.
    url = f"/{DOMAIN}/{await hass.async_add_executor_job(_fingerprint)}"
    await hass.http.async_register_static_paths([StaticPathConfig(url, str(FOLDER))])
    frontend.add_extra_js_url(hass, f"{url}/{ENTRY_FILE}")


def _fingerprint() -> str:
    content = b"".join(path.read_bytes() for path in sorted(FOLDER.rglob("*.js")))
    return blake2s(content, digest_size=6).hexdigest()
