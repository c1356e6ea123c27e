"""Diagnostics for a strip."""

from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_NAME, CONF_URL
from homeassistant.core import HomeAssistant

from .const import CONF_LIVE_SENDERS
from .runtime.configuration import further_runs, segments_of
from .runtime.controller import StripConfigEntry
from .strip.transport.link import Link
from .strip.transport.writer import Writer

# A bridge's name is often its host name, or ends in its MAC address.
TO_REDACT = {CONF_HOST, CONF_LIVE_SENDERS, CONF_MAC, CONF_NAME, CONF_URL}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: StripConfigEntry
) -> dict[str, Any]:
    """Return the configuration and the counters, without addresses."""
    data: dict[str, Any] = {
        "data": dict(entry.data),
        "options": dict(entry.options),
        "segments": [dict(segment.data) for segment in segments_of(entry)],
        "runs": [dict(run.data) for run in further_runs(entry)],
    }
    if entry.state is ConfigEntryState.LOADED:
        engine = entry.runtime_data.engine
        runs = zip(engine.links, engine.buffer.writers, strict=True)
        data |= {
            "run_counters": [_counters(*run) for run in runs],
            "frames_folded": engine.buffer.changes_folded,
            "supply": engine.supply.power,
            "current_ma": engine.meter.current_ma,
            "limited": engine.meter.limited,
            "layers": len(engine.layers.active),
        }
    return async_redact_data(data, TO_REDACT)


def _counters(link: Link, writer: Writer) -> dict[str, Any]:
    return {
        "available": link.available,
        "frames_sent": writer.frames_sent,
        "errors": link.errors,
        "last_error": link.last_error.key if link.last_error else None,
        "bridge": asdict(link.status) if link.status else None,
    }
