"""Finds the mixes that scenes, scripts and automations name."""

from collections.abc import Callable, Iterator

from homeassistant.components.homeassistant.scene import HomeAssistantScene
from homeassistant.components.light import ATTR_EFFECT
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.event import TrackStates, async_track_state_change_filtered

from ...strip.state.codec import MIX_NAME

DOMAINS = {"automation", "scene", "script"}


@callback
def async_named_mixes(hass: HomeAssistant, *, snapshots: bool) -> set[str]:
    """Return those in what is stored, or else those in scenes from `scene.create`."""
    return {
        name
        for entity in _entities(hass)
        if is_snapshot(entity) == snapshots
        for name in mixes_in(entity)
    }


@callback
def async_scenes_naming(hass: HomeAssistant, mix: str, entity_id: str) -> list[str]:
    """Return the names of the scenes that give a light a mix."""
    return [
        scene.name
        for scene in _entities(hass)
        if isinstance(scene, HomeAssistantScene)
        and (state := scene.scene_config.states.get(entity_id))
        and state.attributes.get(ATTR_EFFECT) == mix
    ]


@callback
def async_callers(hass: HomeAssistant, context: Context) -> list[Entity]:
    """Return the scenes, scripts and automations that are running in a context."""
    return [
        entity
        for entity in _entities(hass)
        if (state := hass.states.get(entity.entity_id))
        and state.context.id == context.id
    ]


@callback
def async_track_stored_mixes(
    hass: HomeAssistant, found: Callable[[list[str]], None]
) -> CALLBACK_TYPE:
    """Report the mixes in each stored scene, script or automation as it loads."""

    @callback
    def changed(event: Event[EventStateChangedData]) -> None:
        old, entity_id = event.data["old_state"], event.data["entity_id"]
        if old is None or old.state == STATE_UNAVAILABLE:
            component = hass.data.get(DATA_INSTANCES, {}).get(
                split_entity_id(entity_id)[0]
            )
            entity = component and component.get_entity(entity_id)
            if entity and not is_snapshot(entity):
                found(mixes_in(entity))

    return async_track_state_change_filtered(
        hass, TrackStates(False, set(), DOMAINS), changed
    ).async_remove


def _entities(hass: HomeAssistant) -> Iterator[Entity]:
    for domain, component in hass.data.get(DATA_INSTANCES, {}).items():
        if domain in DOMAINS:
            yield from component.entities


def is_snapshot(entity: Entity) -> bool:
    """Return whether an entity is a scene that lasts only until a restart."""
    return isinstance(entity, HomeAssistantScene) and entity.from_service


def mixes_in(entity: Entity) -> list[str]:
    """Return the mixes that a scene, a script or an automation names."""
    if isinstance(entity, HomeAssistantScene):
        states = entity.scene_config.states.values()
        return MIX_NAME.findall(
            str([state.attributes.get(ATTR_EFFECT) for state in states])
        )
    return MIX_NAME.findall(str(getattr(entity, "raw_config", "")))
