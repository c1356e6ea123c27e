"""What other integrations do to a Home Assistant: keep it waiting, and fill it up."""

import asyncio
from threading import Event

from homeassistant.helpers import config_validation as cv
from homeassistant.runner import MAX_EXECUTOR_WORKERS

DOMAIN = "neighbors"
CONFIG_SCHEMA = cv.empty_config_schema(DOMAIN)


async def async_setup(hass, config):
    freed, answered = Event(), asyncio.Event()

    async def fill_executor(call):
        freed.clear()
        for _ in range(2 * MAX_EXECUTOR_WORKERS):
            hass.loop.run_in_executor(None, freed.wait)

    async def free_executor(call):
        freed.set()

    async def turn_on(call):
        await answered.wait()

    async def answer(call):
        answered.set()

    for action in fill_executor, free_executor, turn_on, answer:
        hass.services.async_register(DOMAIN, action.__name__, action)
    hass.states.async_set(f"{DOMAIN}.lamp", "off")
    return True
