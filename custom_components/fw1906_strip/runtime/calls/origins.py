"""Tells one call from another, by Home Assistant's `call_service` events.

A light is only told its own fields and a context, which all steps of a script share.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextvars import ContextVar
from itertools import count
from typing import Any, NamedTuple

from homeassistant.components.homeassistant.scene import entities_in_scene
from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
    DOMAIN as LIGHT_DOMAIN,
)
from homeassistant.components.scene import DOMAIN as SCENE_DOMAIN
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_TOGGLE,
    SERVICE_TURN_ON,
    STATE_ON,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.state.commands import Cause
from ..storage.mix_users import async_is_snapshot, async_state_in
from .targets import async_members, async_targets

SERVICE_APPLY = "apply"
KEPT_ITERATIONS = 16
"""A call has long reached its lights by then."""
KEPT_SCENES = 32
SCENE_SECONDS = 5
"""The first scene has to import some modules before it calls the lights."""
ORIGINS: HassKey[Origins] = HassKey(f"{DOMAIN}_origins")


class When(NamedTuple):
    """When a call was made."""

    iteration: int
    """Of the event loop."""
    number: int


class Origin(Cause):
    """A call that someone made, or a scene."""

    def __init__(self, when: When, targets: Collection[str]) -> None:
        """Take when it was made, and what it reached directly."""
        super().__init__()
        self.when = when
        self.targets = targets
        self.step = 0.0
        """Of the brightness, which Home Assistant adds to the one that was reported."""


class Scene(Origin):
    """One activation. It reaches all that it names, even what matches already."""

    is_scene = True

    def __init__(
        self, hass: HomeAssistant, when: When, data: Mapping[str, Any]
    ) -> None:
        """Take the fields of `scene.turn_on` or `scene.apply`."""
        self._hass = hass
        self._scenes = async_targets(hass, data)
        self._is_stored = CONF_ENTITIES not in data
        named = {x for scene in self._scenes for x in entities_in_scene(hass, scene)}
        super().__init__(when, {*named, *data.get(CONF_ENTITIES, ())})
        self.is_snapshot = any(async_is_snapshot(hass, one) for one in self._scenes)
        self.expires = hass.loop.time() + SCENE_SECONDS

    def holds(self, entity_id: str, service: str, data: Mapping[str, Any]) -> bool:
        """Return whether a call can be its own, and not the next step of a script."""
        states = (async_state_in(self._hass, one, entity_id) for one in self._scenes)
        return not self._is_stored or any(
            state.attributes.get(ATTR_BRIGHTNESS) == data.get(ATTR_BRIGHTNESS)
            and service == SERVICE_TURN_ON
            if state.state == STATE_ON
            else service != SERVICE_TURN_ON
            for state in filter(None, states)
        )


class Heard(NamedTuple):
    """One call of a light action, unless it is a scene's own to a plain light."""

    when: When
    service: str
    data: Mapping[str, Any]
    scene: Origin | None


type Hint = Heard | Origin | None
HEARD: ContextVar[Hint] = ContextVar(f"{DOMAIN}_heard", default=None)
"""The call that a task is carrying out. One to several lights reaches them later than
one to a single light, so their order does not tell."""


class Trail:
    """The recent light calls of one context. They are read only if we are reached."""

    def __init__(self) -> None:
        """Start with none."""
        self.unread: list[Heard] = []
        self.expires = 0
        self._due: dict[object, list[tuple[Heard, Origin | None]]] = defaultdict(list)
        """For each light, and each group's members, the calls yet to arrive."""

    def claim(self, hass: HomeAssistant, entity_id: str, hint: Hint) -> Origin | None:
        """Return where a light's next call is from, or raise IndexError."""
        for heard in self.unread:
            self._read(hass, heard)
        self.unread.clear()
        due = self._due[entity_id]
        # A call made while an event is handled is heard after it, by another task.
        index = next((i for i, (heard, _) in enumerate(due) if heard is hint), 0)
        return due.pop(index)[1]

    def _read(self, hass: HomeAssistant, heard: Heard) -> None:
        named, targets = heard.data.get(ATTR_ENTITY_ID), async_targets(hass, heard.data)
        origin: Origin | None = heard.scene
        direct: Collection[str] = ()
        if isinstance(named, list) and (groups := self._due.get(tuple(named))):
            _, origin = groups.pop(0)
            direct = origin.targets if origin else ()
        elif origin is None:
            origin = Origin(heard.when, targets)
            origin.is_toggle = heard.service == SERVICE_TOGGLE
            origin.step = float(heard.data.get(ATTR_BRIGHTNESS_STEP, 0))
            origin.step += 2.55 * float(heard.data.get(ATTR_BRIGHTNESS_STEP_PCT, 0))
        for target in targets:
            # What a group passes on to a light that was reached directly is dropped.
            key = async_members(hass, target) or target
            self._due[key].append((heard, None if target in direct else origin))


class Origins:
    """Hears every call of a light or a scene, for all strips."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start listening."""
        self._hass = hass
        self._iteration = 0
        self._numbers = count()
        self._is_counting = False
        self._trails: dict[str, Trail] = {}
        self._scenes: dict[str, Scene] = {}
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_hear, _is_for_lights)

    @callback
    def async_claim(
        self, context: Context | None, entity_id: str, hint: Hint
    ) -> Origin | None:
        """Return where the call to a light is from, or None if it is to be dropped."""
        key = context.id if context else ""
        if isinstance(hint, Origin) and hint is self._scenes.get(key):
            return hint
        try:
            return self._trails[key].claim(self._hass, entity_id, hint)
        except LookupError:
            return self.async_begin({entity_id})

    @callback
    def async_begin(self, targets: Collection[str]) -> Origin:
        """Return the origin for a call that is being made."""
        self._trail("")
        return Origin(self._now(), targets)

    @callback
    def _async_hear(self, event: Event) -> None:
        service, data = event.data[ATTR_SERVICE], event.data[ATTR_SERVICE_DATA]
        key = event.context.id
        if event.data[ATTR_DOMAIN] == LIGHT_DOMAIN:
            trail, scene = self._trail(key), self._scenes.get(key)
            named = data.get(ATTR_ENTITY_ID)
            if not (
                scene
                and isinstance(named, str)
                and named in scene.targets
                and self._hass.loop.time() < scene.expires
            ):
                scene = None
            elif not async_members(self._hass, named):
                # A scene makes thousands of these, so nothing is kept of them.
                HEARD.set(scene)
                return
            elif not scene.holds(named, service, data):
                scene = None
            trail.unread.append(heard := Heard(self._now(), service, data, scene))
            HEARD.set(heard)
        elif service in (SERVICE_TURN_ON, SERVICE_APPLY):
            self._trail(key if key in self._trails else "")
            self._scenes[key] = Scene(self._hass, self._now(), data)
            if len(self._scenes) > KEPT_SCENES:
                del self._scenes[next(iter(self._scenes))]

    def _now(self) -> When:
        return When(self._iteration, next(self._numbers))

    def _trail(self, key: str) -> Trail:
        if (trail := self._trails.get(key)) is None:
            trail = self._trails[key] = Trail()
        trail.expires = self._iteration + KEPT_ITERATIONS
        if not self._is_counting:
            self._is_counting = True
            self._hass.loop.call_soon(self._count)
        return trail

    def _count(self) -> None:
        self._iteration += 1
        for key in [k for k, t in self._trails.items() if t.expires <= self._iteration]:
            del self._trails[key]
            self._scenes.pop(key, None)
        self._is_counting = bool(self._trails)
        if self._is_counting:
            self._hass.loop.call_soon(self._count)


@callback
def _is_for_lights(data: Mapping[str, Any]) -> bool:
    return data[ATTR_DOMAIN] in (LIGHT_DOMAIN, SCENE_DOMAIN)


@callback
@singleton(ORIGINS)
def async_get_origins(hass: HomeAssistant) -> Origins:
    """Return the one listener."""
    return Origins(hass)
