"""The effects that run on some pixels, and when each of them began."""

from ..color.calibration import Calibration
from ..state.commands import Request, TurnOn
from ..state.edit import Edit
from ..state.pixel import ActiveEffect
from .player import Player

REMEMBERED_ONE_SHOTS = 32


class Players(dict[ActiveEffect, Player]):
    """The player of each effect that shows."""

    def __init__(self, calibration: Calibration) -> None:
        """Start with none."""
        super().__init__()
        self._calibration = calibration
        self.one_shots: dict[ActiveEffect, float] = {}
        """When the latest ones began, so that a scene can resume them."""

    def prepare(self, effect: ActiveEffect, now: float, brightness: float) -> Player:
        """Return a new player, in step with an equal looping effect if one runs."""
        player = Player(self._calibration, effect, now, brightness)
        for other, running in self.items() if player.ends is None else ():
            if other.name == effect.name and other[2:] == effect[2:]:
                player.started = running.started
                break
        return player

    def time(self, effect: ActiveEffect, edit: Edit, now: float, lag: float) -> None:
        """Settle when an effect of a batch began. Our time is the loop's less `lag`."""
        player, request = self[effect], edit.started.get(effect)
        old = edit.adjusted.get(effect)
        if old and old in self and old != effect:
            player.started = now - (now - self[old].started) * old.speed / effect.speed
        elif request and player.ends is not None:
            self._time_one_shot(effect, request, now)
        elif request and request.cause and isinstance(request.command, TurnOn):
            key, own = (effect.name, effect.speed), player.started + lag
            player.started = request.cause.starts.setdefault(key, own) - lag
        if player.ends is not None:
            self.one_shots.pop(effect, None)
            self.one_shots[effect] = player.started
            if len(self.one_shots) > REMEMBERED_ONE_SHOTS:
                del self.one_shots[next(iter(self.one_shots))]

    def skip(self, seconds: float) -> None:
        """Let looping effects go on through a pause, in step with other strips."""
        for player in self.values():
            if player.ends is None:
                player.started -= seconds

    def _time_one_shot(
        self, effect: ActiveEffect, request: Request, now: float
    ) -> None:
        """Begin, or resume for a scene that was made while the effect ran."""
        player, command, cause = self[effect], request.command, request.cause
        is_named = isinstance(command, TurnOn)
        if player.is_playing and not (isinstance(command, TurnOn) and command.restarts):
            return
        player.started = now
        if effect in self.one_shots and (not is_named or (cause and cause.is_scene)):
            player.started = self.one_shots[effect]
            # A stored scene is meant for another day too.
            if (player.ends or now) <= now and not (cause and cause.is_snapshot):
                player.started = now
