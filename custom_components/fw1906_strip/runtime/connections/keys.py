"""Keeps the keys of each bridge in a file that only Home Assistant's user can read."""

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ...const import DOMAIN
from ...strip.transport.base import TransportError
from ...strip.transport.esphome.pairing import Keys

VERSION = 1


class KeyFile:
    """Loads and saves the keys of one bridge."""

    def __init__(self, hass: HomeAssistant, mac: str) -> None:
        """Name the file after the bridge."""
        self._hass = hass
        self._name = f"{DOMAIN}.bridge.{mac.replace(':', '')}"

    async def load(self) -> Keys:
        """Return what the file has, or no keys if there is no file."""
        try:
            fields = await self._store().async_load() or {}
            return Keys(**{name: bytes.fromhex(key) for name, key in fields.items()})
        except HomeAssistantError, AttributeError, LookupError, TypeError, ValueError:
            # The cause is left out, as it may quote a key.
            raise TransportError("key_file", file=self._name) from None

    async def save(self, keys: Keys) -> None:
        """Write the keys and read them back, since Store only logs a failed write."""
        if fields := {name: key.hex() for name, key in vars(keys).items() if key}:
            await self._store().async_save(fields)
        else:
            await self._store().async_remove()
        if await self.load() != keys:
            raise TransportError("key_file", file=self._name)

    def _store(self) -> Store[dict[str, str]]:
        """Return a new Store, as one that has been used answers from memory."""
        return Store(self._hass, VERSION, self._name, private=True, atomic_writes=True)
