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
    State,
    callback,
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
        is_loaded = old is None or old.state == STATE_UNAVAILABLE
        if (
            is_loaded
            and (entity := _entity(hass, entity_id))
            and not is_snapshot(entity)
        ):
            found(mixes_in(entity))

    return async_track_state_change_filtered(
        hass, TrackStates(False, set(), DOMAINS), changed
    ).async_remove


@callback
def async_is_snapshot(hass: HomeAssistant, entity_id: str) -> bool:
    """Return whether an entity id is that of a scene from `scene.create`."""
    return is_snapshot(_entity(hass, entity_id))


@callback
def async_state_in(hass: HomeAssistant, scene: str, entity_id: str) -> State | None:
    """Return what a scene holds for an entity."""
    if isinstance(entity := _entity(hass, scene), HomeAssistantScene):
        return entity.scene_config.states.get(entity_id)
    return None


# Home Assistant has no action or helper that tells what a scene or a script holds.
def _entity(hass: HomeAssistant, entity_id: str) -> Entity | None:
    component = hass.data.get(DATA_INSTANCES, {}).get(entity_id.partition(".")[0])
    return component.get_entity(entity_id) if component else None


def _entities(hass: HomeAssistant) -> Iterator[Entity]:
    for domain, component in hass.data.get(DATA_INSTANCES, {}).items():
        if domain in DOMAINS:
            yield from component.entities


def is_snapshot(entity: Entity | None) -> bool:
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
