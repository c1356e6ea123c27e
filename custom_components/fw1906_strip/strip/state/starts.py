"""Decides whether an effect starts now, or goes on from an earlier start."""

from functools import cached_property

from ..hardware.view import View
from .commands import Call, Restore, StartEffect
from .effects import ActiveEffect, numbers_in
from .halves import Mask
from .pixel_state import PixelState


class Starts:
    """The times from which the effects of one call count."""

    def __init__(
        self, call: Call, before: PixelState, lit: Mask, now: float, lag: float
    ) -> None:
        """Take the state before the call, and which of its halves showed."""
        self._call = call
        self._before = before
        self._lit = lit
        self._now = now
        self._lag = lag

    def of(self, command: StartEffect | Restore, effect: ActiveEffect) -> float:
        """Return when an effect that a command asks for counts as begun."""
        is_scene = self._call.is_scene or isinstance(command, Restore)
        if not self._before.kind.effects[effect.name].duration:
            return self._of_loop(effect, is_scene)
        if isinstance(command, StartEffect) and command.restarts:
            return self._now
        earlier = (
            playing.started
            for number, playing in self._before.effects.items()
            if playing.effect == effect
            and playing.ends > self._now
            and (is_scene or number in self._running)
        )
        return max(earlier, default=self._now)

    def _of_loop(self, effect: ActiveEffect, is_scene: bool) -> float:
        """Keep equal loops in step, and also those of one call on several strips."""
        starts = self._by_light.get(effect._replace(view=self._before.whole), {})
        first = min(starts.values(), default=self._now + self._lag)
        started = starts.get(effect.view, first)
        if is_scene and starts:
            return started
        return self._call.starts.setdefault((effect.name, effect.speed), started)

    @cached_property
    def _running(self) -> list[int]:
        return numbers_in(self._before.halves.effect * self._lit)

    @cached_property
    def _by_light(self) -> dict[ActiveEffect, dict[View, float]]:
        """Return when each running effect began, on each light that has it."""
        starts: dict[ActiveEffect, dict[View, float]] = {}
        for number in self._running:
            effect, *_, started = self._before.effects[number]
            alike = starts.setdefault(effect._replace(view=self._before.whole), {})
            alike[effect.view] = started
        return starts
