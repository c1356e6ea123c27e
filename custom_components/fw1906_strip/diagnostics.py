"""Diagnostics for a strip."""

from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HomeAssistant

from .runtime.controller import StripConfigEntry
from .strip.engine import Engine

TO_REDACT = {CONF_HOST, CONF_MAC}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: StripConfigEntry
) -> dict[str, Any]:
    """Return the configuration and the counters, without addresses."""
    data = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "segments": [dict(segment.data) for segment in entry.subentries.values()],
    }
    if entry.state is ConfigEntryState.LOADED:
        data |= _counters(entry.runtime_data.engine)
    return async_redact_data(data, TO_REDACT)


def _counters(engine: Engine) -> dict[str, Any]:
    link, bridge = engine.link, None
    if link.status:
        bridge = asdict(link.status)
        # A bridge's name is often its host name, or ends in its MAC.
        del bridge["name"]
    return {
        "available": link.available,
        "frames_sent": engine.writer.frames_sent,
        "frames_folded": engine.writer.frames_folded,
        "errors": link.errors,
        "last_error": link.last_error.key if link.last_error else None,
        "supply": engine.supply.power,
        "current_ma": engine.meter.current_ma,
        "limited": engine.meter.limited,
        "mixes": len(engine.state.mixes),
        "bridge": bridge,
    }
