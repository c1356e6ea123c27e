"""The repair issues that all strips on a bridge share: it is replaced or not paired."""

from collections.abc import Collection

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MAC
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ..configuration import runs_data

REPLACED = "bridge_replaced"
UNPAIRED = "bridge_unpaired"
PAIRED_ELSEWHERE = "bridge_paired_elsewhere"

type Trouble = tuple[str, str]
"""One of those keys, and the MAC address of the bridge that has it."""

TROUBLES: HassKey[dict[str, Collection[Trouble]]] = HassKey(f"{DOMAIN}_troubles")
"""The troubles that each entry has found, by its id."""


@callback
def async_report(
    hass: HomeAssistant, entry: ConfigEntry, troubles: Collection[Trouble]
) -> None:
    """Say what is wrong with an entry's bridges, and raise or delete their issues."""
    reports = hass.data.setdefault(TROUBLES, {})
    before = reports.pop(entry.entry_id, ())
    if troubles:
        reports[entry.entry_id] = troubles
    for key, mac in {*before, *troubles}:
        # An entry that has adopted the new bridge may not have reloaded yet.
        titles = [
            other.title
            for other in hass.config_entries.async_entries(DOMAIN)
            if (key, mac) in reports.get(other.entry_id, ())
            and any(data.get(CONF_MAC) == mac for data in runs_data(other))
        ]
        if not titles:
            ir.async_delete_issue(hass, DOMAIN, f"{key}_{mac}")
            continue
        ir.async_create_issue(
            hass,
            DOMAIN,
            f"{key}_{mac}",
            data={CONF_MAC: mac},
            is_fixable=True,
            severity=ir.IssueSeverity.ERROR,
            translation_key=key,
            translation_placeholders={"strip": ", ".join(titles)},
        )
