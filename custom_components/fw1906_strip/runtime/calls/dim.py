"""Dims a light for as long as a button is held."""

import asyncio
from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON
from homeassistant.core import Context, ServiceCall

from ...strip.engine import Engine
from ...strip.state.commands import Flash, Request
from .batch import Call, Fields, Light


class DimDirection(StrEnum):
    """What a remote asks for."""

    UP = "up"
    DOWN = "down"
    STOP = "stop"


class Ramp(NamedTuple):
    """The turn-on that a held button made, and when it reaches its end."""

    fields: Fields
    ends: float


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
        self,
        lights: Sequence[Light],
        direction: DimDirection,
        duration: float,
        call: ServiceCall,
    ) -> None:
        """Dim the widest of some lights, which come first. That keeps their pattern."""
        engine, widest = self._engine, list[Light]()
        for light in lights:
            is_on = direction is DimDirection.UP or engine.lighting.is_on(light.view)
            if is_on and not any(other.view.covers(light.view) for other in widest):
                widest.append(light)
        now, share = engine.clock.now(), 1.0
        if direction is DimDirection.DOWN:
            # The same picture, asked for as dim as the limit has made it.
            share = engine.limited_to([light.view for light in widest])
        elif direction is DimDirection.STOP:
            # Remotes also send a release after a short press, which must stop no fade.
            ramps = self._ramps
            widest = [x for x in widest if x in ramps and now < ramps[x].ends]
        if share < 1 or direction is DimDirection.STOP:
            for hold in [engine.lighting.held(light.view, share) for light in widest]:
                self._apply(hold, call.context)
        # Adaptive Lighting leaves a light alone only after a person's light.turn_on.
        await asyncio.gather(
            *(
                call.hass.services.async_call(
                    LIGHT_DOMAIN,
                    SERVICE_TURN_ON,
                    {
                        ATTR_ENTITY_ID: light.entity_id,
                        **self._set_out(light, direction, duration),
                    },
                    blocking=True,
                    context=call.context,
                )
                for light in widest
            )
        )

    def _set_out(
        self, light: Light, direction: DimDirection, duration: float
    ) -> Fields:
        """Return the turn-on for either end of the range, or for where a light is."""
        engine = self._engine
        shown = min(max(engine.lighting.shown_brightness(light.view), 1), 255)
        target = 255 if direction is DimDirection.UP else 1
        seconds = duration * abs(target - shown) / 254
        if direction is DimDirection.STOP:
            held = engine.state.report(light.view)
            target, seconds = held.brightness if held else round(shown), 0
        fields = {ATTR_BRIGHTNESS: target, ATTR_TRANSITION: seconds}
        self._ramps[light] = Ramp(fields, engine.clock.now() + seconds)
        return fields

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
            stops += [lighting.held(v) for v in views if lighting.state.is_on(v)]
        return stops
