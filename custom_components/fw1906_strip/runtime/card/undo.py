"""The steps that each card can take back."""

from collections.abc import Hashable

from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.state.undo import Change

MAX_STEPS = 100
HISTORIES: HassKey[dict[ActiveConnection, History]] = HassKey(f"{DOMAIN}_undo")


class History(dict[Hashable, list[Change]]):
    """The latest steps of one connection. A stroke is one step of many changes."""

    def add(self, key: Hashable, changes: list[Change]) -> None:
        """Note a step, or more of one that has the same key."""
        self.setdefault(key, []).extend(changes)
        if len(self) > MAX_STEPS:
            del self[next(iter(self))]


@callback
def async_history(hass: HomeAssistant, connection: ActiveConnection) -> History:
    """Return the steps of a connection, which go when it closes."""
    histories = hass.data.setdefault(HISTORIES, {})
    if connection not in histories:
        histories[connection] = History()
        connection.subscriptions[HISTORIES] = lambda: histories.pop(connection)
    return histories[connection]
