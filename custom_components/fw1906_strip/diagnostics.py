"""Diagnostics for a strip."""

from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_URL
from homeassistant.core import HomeAssistant

from .const import CONF_LIVE_SENDERS
from .runtime.configuration import further_runs, segments_of
from .runtime.controller import StripConfigEntry
from .strip.transport.link import Link
from .strip.transport.writer import Writer

TO_REDACT = {CONF_HOST, CONF_LIVE_SENDERS, CONF_MAC, CONF_URL}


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
        strip = entry.runtime_data
        engine = strip.engine
        first, *further = map(
            _counters, engine.links, engine.buffer.writers, strict=True
        )
        data |= first | {
            "run_counters": further,
            "frames_folded": engine.buffer.changes_folded,
            "supply": engine.supply.power,
            "current_ma": engine.meter.current_ma,
            "limited": engine.meter.limited,
            "mixes": len(strip.storage.mixes),
            "layers": len(engine.layers.active),
        }
    return async_redact_data(data, TO_REDACT)


def _counters(link: Link, writer: Writer) -> dict[str, Any]:
    bridge = None
    if link.status:
        bridge = asdict(link.status)
        # A bridge's name is often its host name, or ends in its MAC.
        del bridge["name"]
    return {
        "available": link.available,
        "frames_sent": writer.frames_sent,
        "errors": link.errors,
        "last_error": link.last_error.key if link.last_error else None,
        "bridge": bridge,
    }
