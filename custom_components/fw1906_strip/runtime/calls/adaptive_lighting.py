"""Keeps Adaptive Lighting from undoing what a person has made.

It sends a temperature and a brightness every minute or two, and marks its calls in
the id of their context.
"""

from contextvars import ContextVar

from homeassistant.components.light import ATTR_BRIGHTNESS, DOMAIN as LIGHT_DOMAIN
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON
from homeassistant.core import Context, HomeAssistant

from ...const import DOMAIN
from ...strip.state.commands import Request, TurnOn
from ...strip.state.halves import Fader

ITS_DOMAIN = "adaptive_lighting"
MARK = ":al:"
PASSED_ON = ":skpp:"
"""A person's own call."""
UNASKED = ":ntrv:", ":lght:"
"""The periodic call, and the one for a light that was just turned on."""

ONLY_FOR_SHOW: ContextVar[Context | None] = ContextVar(
    f"{DOMAIN}_for_show", default=None
)
"""The context of a turn-on that our lights are to ignore."""


def tame(request: Request, context: Context) -> None:
    """Let a turn-on of its own light no dark pixel, and give way if it is unasked."""
    marks, command = context.id, request.command
    if MARK in marks and PASSED_ON not in marks and isinstance(command, TurnOn):
        command.lights_dark_pixels = False
        command.is_unasked = any(mark in marks for mark in UNASKED)
        request.timing = request.timing._replace(fader=Fader.ADAPTIVE_LIGHTING)


async def async_tell_of_dimming(
    hass: HomeAssistant, lights: list[str], brightness: int, context: Context
) -> None:
    """Make the `light.turn_on` after which it leaves some lights to a person."""
    if lights and ITS_DOMAIN in hass.config.components:
        data = {ATTR_ENTITY_ID: lights, ATTR_BRIGHTNESS: brightness}
        token = ONLY_FOR_SHOW.set(context)
        try:
            await hass.services.async_call(
                LIGHT_DOMAIN, SERVICE_TURN_ON, data, True, context
            )
        finally:
            ONLY_FOR_SHOW.reset(token)
