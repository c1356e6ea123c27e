"""A lamp that keeps a scene waiting until it is told to answer."""

from . import DOMAIN


async def async_reproduce_states(hass, states, **options):
    await hass.services.async_call(DOMAIN, "turn_on", blocking=True)
