"""A light entity, as the runtime sees it."""

from collections.abc import Mapping
from typing import Any, Protocol, override

from homeassistant.core import Context, callback
from homeassistant.helpers.entity import Entity

from ...strip.hardware.view import View
from ...strip.state.commands import Rank, Request

type Fields = Mapping[str, Any]


class CalledEntity(Entity):
    """Keeps the context that Home Assistant gives an entity just before it calls it."""

    caller: Context | None = None

    @callback
    @override
    def async_set_context(self, context: Context) -> None:
        """Take note of who is calling."""
        self.caller = context
        super().async_set_context(context)


class Follower(Protocol):
    """An entity whose state depends on some pixels."""

    view: View
    rank: Rank

    def async_refresh(self, context: Context | None) -> None:
        """Write its state if that has changed."""


class Light(Follower, Protocol):
    """The strip, a segment, or a half or pixel light."""

    entity_id: str

    @property
    def effect_list(self) -> list[str] | None:
        """Return the effects that it can show."""


class SceneLight(Light, Protocol):
    """A light that a scene can name."""

    def request_to_stay(self, fields: Fields) -> Request:
        """Return what a scene asks for that names it as it last reported itself."""
