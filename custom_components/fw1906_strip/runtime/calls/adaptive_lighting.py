"""Keeps Adaptive Lighting from undoing what a person has made.

It sends a temperature and a brightness every minute or two, and marks its calls in
the id of their context.
"""

from ...strip.engine import Engine
from ...strip.state.commands import Reach, Request, TurnOn
from .batch import Call, Light

MARK = ":al:"
PASSED_ON = ":skpp:"
"""A person's own call."""
UNASKED = ":ntrv:", ":lght:"
"""The periodic call, and the one for a light that was just turned on."""


class AdaptiveLighting:
    """Its calls to one strip."""

    def __init__(self, engine: Engine) -> None:
        """Know of no fade of its own."""
        self._engine = engine
        self._own_fade_ends: dict[Light, float] = {}

    def tamed(self, call: Call, request: Request) -> list[Request]:
        """Return what is left of a turn-on. Its own calls light no dark pixel."""
        marks, light = call.context.id if call.context else "", call.light
        if MARK not in marks or PASSED_ON in marks:
            return [request]
        if any(mark in marks for mark in UNASKED) and self._would_spoil(light):
            return []
        if isinstance(request.command, TurnOn):
            request.command.reach = Reach.LIT
        self._own_fade_ends[light] = self._engine.clock.now() + request.transition
        return [request]

    def _would_spoil(self, light: Light) -> bool:
        """Return whether a light has a picture, an effect or another's long fade."""
        state, view = self._engine.state, light.view
        lit = {halves for _, halves in state.shown(view) if any(halves)}
        colors = {tuple(half and half.color for half in halves) for halves in lit}
        fade = self._engine.lighting.long_fade(view)
        is_others = fade and abs(fade.ends - self._own_fade_ends.get(light, 0)) > 1
        return bool(len(colors) > 1 or state.effect_on(view) or is_others)
