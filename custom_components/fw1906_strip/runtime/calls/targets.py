"""Which lights a call is meant for."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.group import get_entity_ids
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ...const import DOMAIN


@callback
def async_targets(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities that a call names, or that are in the areas it names."""
    named = cv.comp_entity_ids_or_uuids(data.get(ATTR_ENTITY_ID, []))
    selection = TargetSelection({**data, ATTR_ENTITY_ID: named})
    found = async_extract_referenced_entity_ids(hass, selection)
    return found.referenced | found.indirectly_referenced


@callback
def async_with_group_members(
    hass: HomeAssistant, data: dict[str, Any]
) -> dict[str, Any]:
    """Return an action's fields with our lights in place of the groups they are in."""
    named = data.get(ATTR_ENTITY_ID, [])
    if not isinstance(named, list):
        return data
    groups, members, unseen = set(), set(), list(async_targets(hass, data))
    while unseen:
        entity_id = unseen.pop()
        is_new = entity_id not in groups and entity_id.startswith(f"{LIGHT_DOMAIN}.")
        if is_new and (own := get_entity_ids(hass, entity_id)):
            groups.add(entity_id)
            members.update(own)
            unseen += own
    if not groups:
        return data
    entries = filter(None, map(er.async_get(hass).async_get, members))
    ours = {entry.entity_id for entry in entries if entry.platform == DOMAIN}
    return data | {ATTR_ENTITY_ID: [*ours.union(named) - groups]}
