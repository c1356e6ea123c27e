"""One call that reaches several lights on the same LEDs, as one to a room does."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from .commands import NO_EFFECT, Command, Flash, Request, TurnOff, TurnOn


def by_cause(requests: Sequence[Request]) -> Iterator[list[Request]]:
    """Split a batch into the requests of each call or scene."""
    for _, together in groupby(requests, lambda request: request.cause or id(request)):
        yield list(together)


def taking_part(requests: Sequence[Request]) -> list[Request]:
    """Leave out the lights that cannot follow a wider one of the same call.

    Home Assistant gives each light what it can do of a call: white LEDs get a
    temperature for red, and a toggle goes by each light's own state.
    """
    kept: list[Request] = []
    for together in by_cause(requests):
        cause = together[0].cause
        if cause is None or cause.is_scene:
            kept += together
            continue
        wider: list[Request] = []
        for request in together:
            view = request.view
            meets = view.overlaps if cause.is_toggle else view.is_within
            leader = next((other for other in wider if meets(other.view)), None)
            if leader is None and (view.length > 1 or not wider):
                wider.append(request)
            if leader is None or _follows(request.command, leader.command):
                kept.append(request)
    return kept


def _follows(own: Command, leader: Command) -> bool:
    if isinstance(own, TurnOn | Flash) and isinstance(leader, type(own)):
        return _look(own) == _look(leader)
    return {type(own), type(leader)} != {TurnOn, TurnOff}


def _look(command: TurnOn | Flash) -> object:
    effect = command.effect if isinstance(command, TurnOn) else None
    return command.color, None if command.color and effect == NO_EFFECT else effect
