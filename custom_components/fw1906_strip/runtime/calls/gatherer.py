"""Gathers what reaches our lights into calls, and puts those in order.

A light is told only its own fields and a context, which all steps of a script share.
So this also listens to Home Assistant's `call_service` events.
"""

from collections.abc import Callable, Sequence
from contextvars import ContextVar

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_TRANSITION,
    DOMAIN as LIGHT_DOMAIN,
    VALID_TRANSITION,
)
from homeassistant.components.scene import DOMAIN as SCENE_DOMAIN
from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    CONF_ENTITIES,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
)
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers.group import get_entity_ids
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.state.commands import Rank, Request
from ..controller import Controller
from .action import Action, submit
from .lights import Fields, Light
from .targets import async_targets

SERVICE_APPLY = "apply"
LIGHT_ACTIONS = SERVICE_TURN_ON, SERVICE_TURN_OFF
SCENE_FIELDS = vol.Schema({ATTR_TRANSITION: VALID_TRANSITION}, extra=vol.REMOVE_EXTRA)
QUIET_ITERATIONS = 4
"""An action has reached its lights within so many iterations of the event loop. That
is also too soon for a scene to have returned, and the next step to have begun."""
LONGEST_WAIT = 4 * QUIET_ITERATIONS
GATHERER: HassKey[Gatherer] = HassKey(f"{DOMAIN}_gatherer")

type Kind = tuple[object, set[object]]
"""What calls must have in common to be joined, and what one of them reaches."""

HEARD: ContextVar[Action | None] = ContextVar(f"{DOMAIN}_heard", default=None)
"""The action that a task is carrying out. One to several lights reaches them later than
one to a single light, so their order does not tell."""


class Gatherer:
    """Hears every call of a light or a scene, for all strips."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start listening."""
        self._hass = hass
        self._iteration = self._last_news = 0
        self._open: list[Action] = []
        self._scenes: list[Action] = []
        """Those that may still be calling their lights."""
        self._named: set[str] = set()
        self._unheard: dict[Action, Light] = {}
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_hear, self._async_is_news)

    @callback
    def async_begin(self, context: Context | None, name: str, data: Fields) -> Action:
        """Return an action that is being called now."""
        if not self._open:
            self._hass.loop.call_soon(self._tick)
        self._last_news = self._iteration
        self._open.append(action := Action(context, self._iteration, name, data))
        return action

    async def async_carry_out(
        self, context: Context | None, strip: Controller, light: Light, request: Request
    ) -> None:
        """Make one request a call of its own, and wait until the states are written."""
        if waiter := self.async_begin(context, "", {}).add(strip, light, request):
            await waiter

    @callback
    def async_action_for(
        self, context: Context | None, strip: Controller, light: Light
    ) -> Action:
        """Return the action that has just reached a light."""
        self._last_news = self._iteration
        if (heard := HEARD.get()) and heard.context is context and heard.is_open:
            return heard
        for scene in self._scenes:
            is_named = light.entity_id in (scene.named or ())
            if is_named and scene.context is context and not scene.has(strip, light):
                return scene
        # A call that is made while an event is handled is heard only after it.
        self._unheard[action := self.async_begin(context, "", {})] = light
        return action

    @callback
    def async_flush(self, count: int | None = None) -> None:
        """Hand the oldest of the open actions to their strips, or all."""
        closing = self._open[:count]
        del self._open[:count]
        self._forget_scenes()
        if self._unheard:
            self._join_unheard(closing)
        for action in closing:
            action.close()
            if action.named:
                entries = self._hass.config_entries.async_loaded_entries(DOMAIN)
                action.reach_fading(entry.runtime_data for entry in entries)
        for together in _in_order(_as_calls([one for one in closing if one.strips])):
            submit(together)
        for action in closing:
            # Through HEARD, a task would keep them for as long as it runs.
            action.strips.clear()

    @callback
    def _async_is_news(self, data: Fields) -> bool:
        if data[ATTR_DOMAIN] != LIGHT_DOMAIN:
            return bool(data[ATTR_DOMAIN] == SCENE_DOMAIN)
        # A scene makes thousands of calls, which tell nothing more.
        named = data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID)
        return not (isinstance(named, str) and named in self._named)

    @callback
    def _async_hear(self, event: Event) -> None:
        name, data = event.data[ATTR_SERVICE], event.data[ATTR_SERVICE_DATA]
        hass, context = self._hass, event.context
        if event.data[ATTR_DOMAIN] == LIGHT_DOMAIN:
            if outer := self._outer(context, data):
                self._last_news = self._iteration
                action = Action(context, self._iteration, name, data)
                outer.passed_on.append(action)
            else:
                action = self.async_begin(context, name, data)
            HEARD.set(action)
        elif name in (SERVICE_TURN_ON, SERVICE_APPLY):
            scene = self.async_begin(context, name, SCENE_FIELDS(data))
            scenes = async_targets(hass, data)
            scene.named = {x for one in scenes for x in get_entity_ids(hass, one)}
            scene.named.update(data.get(CONF_ENTITIES, ()))
            self._scenes.append(scene)
            self._named.update(scene.named)
            HEARD.set(None)

    def _outer(self, context: Context, data: Fields) -> Action | None:
        """Return the action that a light group is passing on, if this call is that."""
        named = data.get(ATTR_ENTITY_ID)
        if not isinstance(named, list):
            return None
        earlier = [
            x for x in (HEARD.get(), *self._scenes, *self._open) if x and x.is_open
        ]
        outer = next((action for action in earlier if action.context is context), None)
        # A group calls its members with the very list that its state shows.
        lights = self._hass.states.async_all(LIGHT_DOMAIN) if outer else ()
        is_group = any(x.attributes.get(ATTR_ENTITY_ID) is named for x in lights)
        return outer if is_group else None

    def _join_unheard(self, closing: Sequence[Action]) -> None:
        """Give what reached a light before it was heard to the call that names it."""
        heard = [x for one in closing for x in (one, *one.passed_on) if not x.strips]
        targets = {x: async_targets(self._hass, x.data) for x in heard if x.data}
        for unheard in filter(self._unheard.__contains__, closing):
            light, (strip,) = self._unheard.pop(unheard), unheard.strips
            calls = [
                action
                for action, named in targets.items()
                if action.context is unheard.context
                and not action.has(strip, light)
                and (light.entity_id in named or action.is_for_all)
            ]
            if calls:
                # Calls to this light alone have reached it first.
                first = min(calls, key=lambda x: targets[x] != {light.entity_id})
                first.take_over(unheard)

    def _tick(self) -> None:
        self._iteration += 1
        quiet_since = self._iteration - QUIET_ITERATIONS
        if self._scenes and self._scenes[0].iteration < quiet_since:
            self._forget_scenes()
        if self._last_news <= quiet_since:
            self.async_flush()
        elif self._open and self._open[0].iteration <= self._iteration - LONGEST_WAIT:
            # A steady stream of calls must not keep the first ones waiting.
            self.async_flush(sum(x.iteration <= quiet_since for x in self._open))
        if self._open:
            self._hass.loop.call_soon(self._tick)

    def _forget_scenes(self) -> None:
        since = self._iteration - QUIET_ITERATIONS
        self._scenes = [
            x for x in self._scenes if x.iteration >= since and x in self._open
        ]
        self._named = {name for scene in self._scenes for name in scene.named or ()}


def _as_calls(actions: Sequence[Action]) -> list[list[Action]]:
    """Join the actions that count as one call.

    Assist, Google and HomeKit call each light of a room by itself, all alike. Light
    actions for different single pixels cannot affect each other, and are quicker so.
    """
    if len(actions) < 2:
        return [[action] for action in actions]
    alike = _joined([[action] for action in actions], _as_called)
    return _joined(alike, _as_single_pixels)


def _joined(
    calls: list[list[Action]], kind_of: Callable[[list[Action]], Kind | None]
) -> list[list[Action]]:
    """Join neighbours of one kind, as long as none reaches what another has."""
    joined: list[list[Action]] = []
    last: Kind | None = None
    for call in calls:
        kind = kind_of(call)
        if kind and last and kind[0] == last[0] and last[1].isdisjoint(kind[1]):
            joined[-1] += call
            last[1].update(kind[1])
        else:
            joined.append(call)
            last = kind
    return joined


def _as_called(call: list[Action]) -> Kind | None:
    (action,) = call
    is_known = action.name and action.named is None
    return (action.fields, {*action.lights()}) if is_known else None


def _as_single_pixels(call: list[Action]) -> Kind | None:
    lights = [light for action in call for light in action.lights()]
    is_plain = call[0].name in LIGHT_ACTIONS and call[0].named is None
    if is_plain and lights and all(light.rank is Rank.PIXEL for light in lights):
        return Rank.PIXEL, {light.view.indices[0] for light in lights}
    return None


def _in_order(calls: list[list[Action]]) -> list[list[Action]]:
    """Sort calls as they came, but those of one moment's contexts widest first."""
    groups: dict[object, list[list[Action]]] = {}
    for call in calls:
        groups.setdefault((call[0].iteration, id(call[0].context)), []).append(call)

    def place(group: list[list[Action]]) -> tuple[int, object]:
        requests = (one for call in group for x in call for one in x.requests())
        widths = ((one.view.width_order, one.rank) for one in requests)
        return group[0][0].iteration, min(widths, default=())

    ordered = sorted(groups.values(), key=place) if len(groups) > 1 else groups.values()
    return [call for group in ordered for call in group]


@callback
@singleton(GATHERER)
def async_get_gatherer(hass: HomeAssistant) -> Gatherer:
    """Return the one gatherer."""
    return Gatherer(hass)
