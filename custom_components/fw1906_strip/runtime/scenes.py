"""Finds the effects that Home Assistant's scenes name."""

from homeassistant.components.homeassistant.scene import HomeAssistantScene
from homeassistant.components.light import ATTR_EFFECT
from homeassistant.components.scene import DATA_COMPONENT
from homeassistant.core import CoreState, HomeAssistant, callback


@callback
def async_effects_in_scenes(hass: HomeAssistant) -> set[str] | None:
    """Return every effect in a scene, or None while scenes may yet be loading."""
    if hass.state in (CoreState.not_running, CoreState.starting):
        return None
    scenes = hass.data.get(DATA_COMPONENT)
    return {
        effect
        for scene in (scenes.entities if scenes else ())
        if isinstance(scene, HomeAssistantScene)
        for state in scene.scene_config.states.values()
        if isinstance(effect := state.attributes.get(ATTR_EFFECT), str)
    }
