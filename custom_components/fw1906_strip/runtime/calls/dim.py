"""Dims a light for as long as a button is held."""

from enum import StrEnum

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON
from homeassistant.core import ServiceCall

from ..controller import Controller
from .actions import ATTR_DIRECTION, ATTR_DURATION
from .batch import Light


class DimDirection(StrEnum):
    """What a remote asks for."""

    UP = "up"
    DOWN = "down"
    STOP = "stop"


async def async_dim(strip: Controller, light: Light, call: ServiceCall) -> None:
    """Set out for either end of the range from what shows, or stop there."""
    engine, direction = strip.engine, call.data[ATTR_DIRECTION]
    if direction is not DimDirection.UP and not engine.state.is_on(light.view):
        return
    shown = min(max(engine.shown_brightness(light.view), 1), 255)
    if direction is not DimDirection.STOP:
        target = 255 if direction is DimDirection.UP else 1
        seconds = call.data[ATTR_DURATION] * abs(target - shown) / 254
    elif light in strip.dimming and engine.clock.now() < strip.dimming[light][1]:
        target, seconds = round(shown), 0
    else:
        # Remotes also send a release after a short press, which must stop no fade.
        return
    strip.dimming[light] = call.context, engine.clock.now() + seconds
    # Adaptive Lighting leaves a light alone only after a person's light.turn_on.
    await call.hass.services.async_call(
        LIGHT_DOMAIN,
        SERVICE_TURN_ON,
        {
            ATTR_ENTITY_ID: light.entity_id,
            ATTR_BRIGHTNESS: target,
            ATTR_TRANSITION: seconds,
        },
        blocking=True,
        context=call.context,
    )
