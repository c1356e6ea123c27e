"""An integration that takes measurements from inside Home Assistant's process."""

import gc
import time
import tracemalloc
from types import MappingProxyType
from typing import Any

import voluptuous as vol

from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.typing import ConfigType

from .holds import HoldWatch

type Message = dict[str, Any]

WATCH = "stopwatch_holds"


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the commands."""
    for command in time_action, time_callbacks, add_segments, trace_memory:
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


@websocket_api.websocket_command({"type": "stopwatch/holds", "start": bool})
@callback
def time_callbacks(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Message
) -> None:
    """Start to time callbacks, or stop and answer with what `HoldWatch` has found."""
    if msg["start"]:
        hass.data[WATCH] = HoldWatch()
        connection.send_result(msg["id"])
    else:
        connection.send_result(msg["id"], hass.data.pop(WATCH).stop())


@websocket_api.websocket_command(
    {"type": "stopwatch/segments", "entry_id": str, "ranges": list}
)
@websocket_api.async_response
async def add_segments(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: Message
) -> None:
    """Add segments with one reload, where the form would cause one for each."""
    entries = hass.config_entries
    entry = entries.async_get_known_entry(msg["entry_id"])
    await entries.async_unload(entry.entry_id)
    for number, (first, last) in enumerate(msg["ranges"], 1):
        data = {"first": first, "last": last, "leds": "all", "reverse": False}
        segment = ConfigSubentry(
            data=MappingProxyType(data),
            subentry_type="segment",
            title=f"Segment {number}",
            unique_id=None,
        )
        entries.async_add_subentry(entry, segment)
    await entries.async_setup(entry.entry_id)
    connection.send_result(msg["id"])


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
