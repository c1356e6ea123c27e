"""A light entity, as the runtime sees it."""

from collections.abc import Mapping
from typing import Any, Protocol

from homeassistant.core import Context

from ...strip.hardware.view import View
from ...strip.state.commands import Rank

type Fields = Mapping[str, Any]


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
