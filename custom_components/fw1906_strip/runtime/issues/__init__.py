"""Tells users what keeps a strip from showing what it should."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..controller import StripConfigEntry, link_signal
from .moved_segments import async_forget_segments, async_report_moved_segments
from .replaced_bridges import async_report_replaced
from .strip import StripIssues, async_delete_strip_issues


@callback
def async_report_issues(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Keep the repair issues and the bridge's details true, until the entry unloads."""
    async_report_moved_segments(hass, entry)
    issues = StripIssues(hass, entry)
    issues.async_update()
    entry.async_on_unload(issues.async_stop_waiting)
    entry.async_on_unload(
        async_dispatcher_connect(hass, link_signal(entry.entry_id), issues.async_update)
    )


@callback
def async_clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the repair issues that only a running strip can keep true."""
    async_delete_strip_issues(hass, entry)
    async_report_replaced(hass, entry, ())


@callback
def async_forget_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete all repair issues of an entry that is removed."""
    async_clear_issues(hass, entry)
    async_forget_segments(hass, entry)
