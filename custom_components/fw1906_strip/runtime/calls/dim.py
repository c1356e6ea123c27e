"""Dims a light for as long as a button is held."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON
from homeassistant.core import Context, ServiceCall

from ...strip.engine import Engine
from ...strip.hardware.view import View
from ...strip.state.commands import Flash, Request, TurnOn
from .batch import Call, Fields, Light


class DimDirection(StrEnum):
    """What a remote asks for."""

    UP = "up"
    DOWN = "down"
    STOP = "stop"


@dataclass
class Ramp:
    """The turn-on that a held button made, and when it reaches its end."""

    fields: Fields
    ends: float
    is_tangled: bool = False
    """Whether another shares pixels with it, which then dim out of proportion."""


class Ramps:
    """The lights of one strip that are being dimmed."""

    def __init__(
        self, engine: Engine, apply: Callable[[Request, Context | None], None]
    ) -> None:
        """Take what applies a request at once."""
        self._engine = engine
        self._apply = apply
        self._ramps: dict[Light, Ramp] = {}

    async def async_dim(
        self, light: Light, direction: DimDirection, duration: float, call: ServiceCall
    ) -> None:
        """Set out for either end of the range from what shows, or stop there."""
        engine, view, now = self._engine, light.view, self._engine.clock.now()
        if direction is not DimDirection.UP and not engine.lighting.is_on(view):
            return
        if direction is DimDirection.DOWN and (share := engine.limited_to(view)) < 1:
            # The same picture, asked for as dim as the limit has made it.
            self._apply(self._stop(view, share), call.context)
        shown = self._shown(view)
        if direction is not DimDirection.STOP:
            target = 255 if direction is DimDirection.UP else 1
            seconds = duration * abs(target - shown) / 254
        elif not (ramp := self._ramps.pop(light, None)) or ramp.ends <= now:
            # Remotes also send a release after a short press, which must stop no fade.
            return
        elif ramp.is_tangled:
            self._apply(engine.lighting.held(view), call.context)
            return
        else:
            target, seconds = round(shown), 0
        fields = {ATTR_BRIGHTNESS: target, ATTR_TRANSITION: seconds}
        own = self._ramps[light] = Ramp(fields, now + seconds)
        for other, ramp in self._ramps.items():
            if other is not light and now < ramp.ends and other.view.overlaps(view):
                own.is_tangled = ramp.is_tangled = True
        # Adaptive Lighting leaves a light alone only after a person's light.turn_on.
        await call.hass.services.async_call(
            LIGHT_DOMAIN,
            SERVICE_TURN_ON,
            {ATTR_ENTITY_ID: light.entity_id, **fields},
            blocking=True,
            context=call.context,
        )

    def interrupted_by(self, calls: Sequence[Call]) -> list[Request]:
        """Return what leaves the brightness where it has got to, for some calls."""
        if not (ramps := self._ramps):
            return []
        others = [
            call.light.view
            for call in calls
            if not (call.light in ramps and call.fields == ramps[call.light].fields)
            and not all(isinstance(one.command, Flash) for one in call.requests)
        ]
        stops, lighting = [], self._engine.lighting
        for light, ramp in list(ramps.items()):
            views = [view for view in others if view.overlaps(light.view)]
            is_running = self._engine.clock.now() < ramp.ends
            if not is_running or any(
                view.covers(light.view) or not light.view.covers(view) for view in views
            ):
                del ramps[light]
                views = [light.view] * is_running
            stop = lighting.held if ramp.is_tangled else self._stop
            stops += [stop(view) for view in views if lighting.state.is_on(view)]
        return stops

    def _shown(self, view: View, share: float = 1) -> float:
        return min(max(self._engine.lighting.shown_brightness(view) * share, 1), 255)

    def _stop(self, view: View, share: float = 1) -> Request:
        return Request(view, TurnOn(brightness=round(self._shown(view, share))))
