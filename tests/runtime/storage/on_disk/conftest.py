"""A Home Assistant whose storage is real files."""

from pathlib import Path

import pytest

from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import dump
from tests.common import DOMAIN


class Disk:
    """A configuration folder, with the scenes and scripts that it stores."""

    def __init__(self, hass):
        self.hass = hass
        self.folder = Path(hass.config.config_dir)

    def files(self):
        """Return the content of each of the strips' files."""
        return {
            path: path.read_bytes()
            for path in (self.folder / ".storage").glob(f"{DOMAIN}.*")
            if path.suffix != ".blueprints"
        }

    def put_back(self, files):
        for path in self.files():
            path.unlink()
        for path, content in files.items():
            path.write_bytes(content)

    async def store(self, domain, config):
        """Replace all scenes, scripts or automations, and reload them."""
        (self.folder / "configuration.yaml").write_text(dump({domain: config}))
        await self.hass.services.async_call(domain, "reload", blocking=True)
        await self.hass.async_block_till_done()

    async def save_scene(self, name, light):
        """Store a light as the scene editor does, as the only scene."""
        state = self.hass.states.get(light)
        kept = ("effect", "brightness", "rgb_color")
        fields = {key: state.attributes[key] for key in kept} | {"state": "on"}
        fields["rgb_color"] = list(fields["rgb_color"])
        await self.store(
            "scene", [{"id": name, "name": name, "entities": {light: fields}}]
        )


@pytest.fixture
def hass_storage():
    """Replace the stand-in for storage by none."""


@pytest.fixture
async def disk(hass, add_strip):
    for domain in "scene", "script", "automation":
        assert await async_setup_component(hass, domain, {})
    await hass.async_block_till_done()
    (Path(hass.config.config_dir) / ".storage").mkdir(exist_ok=True)
    return Disk(hass)
