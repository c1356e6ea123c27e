"""One use of a Home Assistant action, and what it has asked of our lights."""

import asyncio
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_STEP,
    ATTR_BRIGHTNESS_STEP_PCT,
)
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import Context
from homeassistant.helpers.config_validation import ENTITY_SERVICE_FIELDS

from ...strip.errors import StripError
from ...strip.state.commands import (
    Call,
    LayerOptions,
    Rank,
    Request,
    Restore,
    StartEffect,
    Step,
    TurnOff,
    TurnOn,
)
from ..controller import Controller
from .lights import Fields, Light

TARGET_FIELDS = {str(key) for key in ENTITY_SERVICE_FIELDS}
# Waiting calls are slow, as the garbage collector scans all that each holds. A scene
# waits for every one of its calls, so it is enough that a few wait for the strip.
WAITING_PIXEL_CALLS = 20


@dataclass(eq=False, slots=True)
class Reach:
    """What an action asks of one strip."""

    requests: dict[Light, Request] = field(default_factory=dict)
    waiters: list[asyncio.Future[None]] = field(default_factory=list)
    layer: LayerOptions | None = None


@dataclass(eq=False, slots=True)
class Action:
    """An action as it was called, before Home Assistant shared it out to lights."""

    context: Context | None
    iteration: int
    """Of the event loop."""
    name: str = ""
    data: Fields = field(default_factory=dict)
    named: Collection[str] | None = None
    """For a scene, all its entities."""
    passed_on: list[Action] = field(default_factory=list)
    """The calls that light groups made for it."""
    strips: dict[Controller, Reach] = field(default_factory=dict)
    complaints: list[tuple[Controller, Light, StripError]] = field(default_factory=list)
    is_open: bool = True

    def add(
        self, strip: Controller, light: Light, request: Request | None
    ) -> asyncio.Future[None] | None:
        """Add a light. The future is done once the strip's states are written."""
        if (reach := self.strips.get(strip)) is None:
            reach = self.strips[strip] = Reach()
        if request:
            reach.requests[light] = request
        if len(reach.waiters) >= WAITING_PIXEL_CALLS and light.rank is Rank.PIXEL:
            return None
        # A future each, or one cancelled caller would cancel all the others.
        reach.waiters.append(waiter := strip.hass.loop.create_future())
        return waiter

    def reach_fading(self, strips: Iterable[Controller]) -> None:
        """Let a scene end slow fades, though all their lights still match it."""
        for strip in strips:
            if strip.engine.reporter.is_fading and any(
                light.entity_id in (self.named or ()) for light in strip.lights
            ):
                self.strips.setdefault(strip, Reach())

    def has(self, strip: Controller, light: Light) -> bool:
        """Return whether it has reached a light already."""
        return strip in self.strips and light in self.strips[strip].requests

    def take_over(self, other: Action) -> None:
        """Take another's lights, except those that it names or has reached itself."""
        self.complaints += other.complaints
        for strip, theirs in other.strips.items():
            reach = self.strips.setdefault(strip, Reach())
            reach.waiters += theirs.waiters
            for light, request in theirs.requests.items():
                if light.entity_id not in (self.named or ()):
                    reach.requests.setdefault(light, request)
        other.strips.clear()

    def close(self) -> None:
        """Settle its requests, now that all have arrived."""
        self.is_open = False
        for key in ATTR_BRIGHTNESS_STEP, ATTR_BRIGHTNESS_STEP_PCT:
            if key in self.data:
                # Home Assistant has added it to what the light last reported.
                for request in self.requests():
                    _as_step(request, float(self.data[key]), key)
        for other in self.passed_on:
            other.close()
            self.take_over(other)

    def lights(self) -> Iterator[Light]:
        """Yield the lights that it has a request for."""
        return chain.from_iterable(reach.requests for reach in self.strips.values())

    def requests(self) -> Iterator[Request]:
        """Yield all its requests."""
        return chain.from_iterable(x.requests.values() for x in self.strips.values())

    @property
    def is_for_all(self) -> bool:
        """Return whether it was called for every light."""
        return self.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL

    @property
    def fields(self) -> tuple[str, dict[str, Any]]:
        """Return what was asked, without of whom."""
        return self.name, {k: v for k, v in self.data.items() if k not in TARGET_FIELDS}


def submit(actions: Sequence[Action]) -> None:
    """Give each strip its part of some actions that count as one call."""
    first, starts = actions[0], dict[tuple[str, float], float]()
    error = _refusal_of(actions)
    for strip in dict.fromkeys(chain.from_iterable(x.strips for x in actions)):
        reaches = [(x.context, x.strips[strip]) for x in actions if strip in x.strips]
        waiters = [waiter for _, reach in reaches for waiter in reach.waiters]
        if named := first.named:
            own = first.strips[strip].requests
            # Home Assistant skips the lights that match a scene already.
            for light in strip.lights:
                if light not in own and light.entity_id in named and light not in error:
                    own[light] = light.request_to_stay(first.data)
        requests = [one for _, reach in reaches for one in reach.requests.values()]
        call = Call(requests, reaches[0][1].layer, named is not None, starts)
        contexts = [(context, reach.requests) for context, reach in reaches]
        strip.async_submit(call, contexts, waiters, next(iter(error.values()), None))


def _refusal_of(actions: Sequence[Action]) -> dict[Light, StripError]:
    """Return why some lights cannot follow, unless others of the call can.

    A call to a room hands one light's effect to all the others, so that is no mistake.
    """
    complaints = [complaint for action in actions for complaint in action.complaints]
    if not complaints:
        return {}
    followed = sum(1 for action in actions for _ in action.requests())
    partly = [x for x in complaints if any(a.has(*x[:2]) for a in actions)]
    if followed > len(partly) and actions[0].named is None:
        return {}
    for strip, _, error in partly:
        effect = error.placeholders["effect"]
        strip.warn_once(f"{strip.name} has no effect {effect!r} and ignores it")
    return {x[1]: x[2] for x in complaints if x not in partly}


def _as_step(request: Request, amount: float, key: str) -> None:
    command = TurnOn() if request.command == TurnOff() else request.command
    if isinstance(command, TurnOn | StartEffect | Restore) and not request.blinks:
        request.command = Step(command, amount, key == ATTR_BRIGHTNESS_STEP_PCT)
