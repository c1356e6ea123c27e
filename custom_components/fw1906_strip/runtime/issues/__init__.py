"""Tells users what keeps a strip from showing what it should."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..controller import StripConfigEntry, link_signal
from .bridges import async_report_bridges
from .strip import StripIssues, async_delete_strip_issues


@callback
def async_report_issues(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Keep the repair issues and the bridge's details true, until the entry unloads."""
    issues = StripIssues(hass, entry)
    issues.async_update()
    entry.async_on_unload(issues.async_stop_waiting)
    entry.async_on_unload(
        async_dispatcher_connect(hass, link_signal(entry.entry_id), issues.async_update)
    )


@callback
def async_clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the repair issues of a strip that is disabled or removed."""
    async_delete_strip_issues(hass, entry)
    async_report_bridges(hass, entry, ())
