"""Lets go of the LEDs, bridges and pins that no running strip will look after."""

import asyncio
from collections.abc import Mapping
from typing import Any

from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_PORT
from homeassistant.core import HomeAssistant

from ..const import CONF_POWER_PIN, LOGGER
from ..strip.transport.base import TransportError
from .configuration import layout_of
from .controller import StripConfigEntry
from .issues import async_clear_issues
from .power_switch import async_release_pin
from .transports import create_transport

# Nothing resends these frames, and UDP loses packets.
REPEATS = 3
PLACE = CONF_DEVICE, CONF_HOST, CONF_PORT


async def async_release_transport(
    hass: HomeAssistant,
    data: Mapping[str, Any],
    *,
    frame: bytes | None,
    release: bool,
) -> None:
    """Send a last frame and give a bridge its LEDs back, if it can be reached."""
    transport = create_transport(hass, data)
    try:
        if frame is not None:
            await transport.probe()
            for _ in range(REPEATS):
                await asyncio.sleep(transport.frame_interval)
                await transport.send(frame)
            await asyncio.sleep(transport.frame_interval)
        if release:
            await transport.release()
    except TransportError as err:
        LOGGER.info("Could not reach a strip to let go of it: %s", err)
    finally:
        await transport.close()


async def async_release_unused(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Give up what the entry, now disabled or changed, will not use again."""
    old = entry.runtime_data
    frame = old.engine.frame.data
    kept = layout_of(entry.data).frame_size
    replaced = entry.unique_id != old.unique_id
    if entry.disabled_by:
        async_clear_issues(hass, entry)
        await async_release_transport(hass, old.data, frame=None, release=True)
    elif replaced or kept < len(frame):
        if replaced and any(old.data.get(key) != entry.data.get(key) for key in PLACE):
            kept = 0
        last = frame[:kept].ljust(len(frame), b"\0")
        await async_release_transport(hass, old.data, frame=last, release=replaced)
    # Over a reload the pin stays claimed, or the supply would drop out.
    pin = entry.options.get(CONF_POWER_PIN)
    if entry.disabled_by or pin != old.options.get(CONF_POWER_PIN):
        await async_release_pin(hass, old.options)
