"""An integration that takes measurements from inside Home Assistant's process."""

import gc
import time
import tracemalloc
from typing import Any

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.typing import ConfigType

type Message = dict[str, Any]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the commands."""
    for command in time_action, trace_memory:
        websocket_api.async_register_command(hass, command)
    return True


@websocket_api.websocket_command(
    {"type": "stopwatch/action", vol.Required("action"): str, "data": dict}
)
@websocket_api.async_response
async def time_action(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Message
) -> None:
    """Call an action, and answer with when it started and ended."""
    domain, name = msg["action"].split(".")
    started = time.monotonic()
    await hass.services.async_call(domain, name, msg["data"], blocking=True)
    connection.send_result(msg["id"], [started, time.monotonic()])


@websocket_api.websocket_command({"type": "stopwatch/memory", "start": bool})
@callback
def trace_memory(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Message
) -> None:
    """Start to trace, or stop and answer with the bytes that the integration holds."""
    if msg["start"]:
        # Deep enough to find our frame beneath what NumPy and json allocate.
        tracemalloc.start(4)
        connection.send_result(msg["id"])
        return
    gc.collect()
    ours = tracemalloc.Filter(
        True, "*/custom_components/fw1906_strip/*", all_frames=True
    )
    traces = tracemalloc.take_snapshot().filter_traces([ours]).traces
    tracemalloc.stop()
    connection.send_result(msg["id"], sum(trace.size for trace in traces))
