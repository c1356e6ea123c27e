"""Which lights a call is meant for."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.group import get_entity_ids
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)


@callback
def async_targets(hass: HomeAssistant, data: Mapping[str, Any]) -> set[str]:
    """Return the entities that a call names, or that are in the areas it names."""
    named = data.get(ATTR_ENTITY_ID, [])
    if named in (ENTITY_MATCH_ALL, [ENTITY_MATCH_ALL]):
        return set(hass.states.async_entity_ids(LIGHT_DOMAIN))
    selection = TargetSelection({**data, ATTR_ENTITY_ID: cv.ensure_list_csv(named)})
    found = async_extract_referenced_entity_ids(hass, selection)
    return found.referenced | found.indirectly_referenced


@callback
def async_members(hass: HomeAssistant, entity_id: str) -> tuple[str, ...]:
    """Return the members of a light group, or none for another entity."""
    is_light = entity_id.startswith(f"{LIGHT_DOMAIN}.")
    return tuple(get_entity_ids(hass, entity_id)) if is_light else ()


@callback
def async_groups_in(
    hass: HomeAssistant, entities: Iterable[str]
) -> dict[str, set[str]]:
    """Return the members of each light group among some entities, or within those."""
    groups: dict[str, set[str]] = {}
    unseen = list(entities)
    while unseen:
        entity_id = unseen.pop()
        if entity_id not in groups and (members := async_members(hass, entity_id)):
            groups[entity_id] = set(members)
            unseen += members
    return groups
