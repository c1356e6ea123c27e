"""One repair issue for each bridge in whose place another device answers."""

from collections.abc import Collection

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MAC
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ..configuration import runs_data

BRIDGE_REPLACED = "bridge_replaced"

REPLACED: HassKey[dict[str, Collection[str]]] = HassKey(f"{DOMAIN}_replaced")
"""The MAC addresses of the bridges that each entry has found replaced."""


@callback
def async_report_replaced(
    hass: HomeAssistant, entry: ConfigEntry, macs: Collection[str]
) -> None:
    """Say which of an entry's bridges are replaced, for all strips to share."""
    reports = hass.data.setdefault(REPLACED, {})
    before = reports.pop(entry.entry_id, ())
    if macs:
        reports[entry.entry_id] = macs
    for mac in {*before, *macs}:
        # An entry that has adopted the new bridge may not have reloaded yet.
        titles = [
            other.title
            for other in hass.config_entries.async_entries(DOMAIN)
            if mac in reports.get(other.entry_id, ())
            and any(data.get(CONF_MAC) == mac for data in runs_data(other))
        ]
        issue_id = f"{BRIDGE_REPLACED}_{mac}"
        if not titles:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
            continue
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            data={CONF_MAC: mac},
            is_fixable=True,
            severity=ir.IssueSeverity.ERROR,
            translation_key=BRIDGE_REPLACED,
            translation_placeholders={"strip": ", ".join(titles)},
        )
