"""Last frames for LEDs that no running strip will look after."""

import asyncio
from collections.abc import Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from .connection import create_transport
from .const import LOGGER
from .transport.base import TransportError

# Nothing resends these frames, and UDP loses packets.
REPEATS = 3


async def async_farewell(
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
