"""Copies the blueprints to where Home Assistant looks for them.

HACS installs only the integration's folder. A copy is ours to update for as long as
it is what we wrote. One that the user changed or deleted stays that way.
"""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import automation
from homeassistant.const import SERVICE_RELOAD
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.storage import Store
from homeassistant.util.file import write_utf8_file_atomic

from ..const import DOMAIN, LOGGER

SOURCE = Path(__file__).parent.parent / "blueprints"
STORAGE_VERSION = 1

type Digests = dict[str, str]
"""The digest of the text that we last wrote under each file name."""


async def async_install_blueprints(hass: HomeAssistant) -> None:
    """Add the new blueprints and update the unchanged. The lights don't need them."""
    store = Store[Digests](hass, STORAGE_VERSION, f"{DOMAIN}.blueprints")
    try:
        stored = await store.async_load()
    except (HomeAssistantError, LookupError, NotImplementedError, TypeError) as err:
        LOGGER.warning(
            "Blueprints are not updated: cannot read %s: %r", store.path, err
        )
        return
    digests = dict(stored) if isinstance(stored, dict) else {}
    folder = Path(hass.config.path("blueprints", automation.DOMAIN, DOMAIN))
    written = await hass.async_add_executor_job(_install_all, folder, digests)
    if digests != stored:
        await store.async_save(digests)

    async def reload_automations(hass: HomeAssistant) -> None:
        """Catch up if the automations were loaded before their blueprints."""
        if hass.states.async_entity_ids_count(automation.DOMAIN):
            await hass.services.async_call(automation.DOMAIN, SERVICE_RELOAD)

    if written:
        async_at_started(hass, reload_automations)


def _install_all(folder: Path, digests: Digests) -> bool:
    """Bring a folder and its digests up to date, and return whether any was written."""
    written = False
    for source in sorted(SOURCE.glob("*.yaml")):
        try:
            written |= _install(source.read_bytes(), folder / source.name, digests)
        except (OSError, HomeAssistantError) as err:
            LOGGER.warning("Cannot install the blueprint %s: %s", source.name, err)
    return written


def _install(text: bytes, copy: Path, digests: Digests) -> bool:
    ours = _digest(text)
    if copy.exists():
        found = _digest(copy.read_bytes())
        if found == ours:
            digests[copy.name] = ours
            return False
        if found != digests.get(copy.name):
            digests.setdefault(copy.name, ours)
            return False
    elif copy.name in digests:
        return False
    copy.parent.mkdir(parents=True, exist_ok=True)
    write_utf8_file_atomic(str(copy), text, mode="wb")
    digests[copy.name] = ours
    return True


def _digest(text: bytes) -> str:
    # Git on Windows changes the ends of lines, and that is no edit.
    return sha256(text.replace(b"\r\n", b"\n")).hexdigest()
