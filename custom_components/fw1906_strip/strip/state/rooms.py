"""One call that reaches several lights on the same LEDs, as one to a room does."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..color.calibration import Calibration
from ..color.color import Color
from .commands import NO_EFFECT, Command, Flash, Paint, Request, TurnOff, TurnOn


def by_cause(requests: Sequence[Request]) -> Iterator[list[Request]]:
    """Split a batch into the requests of each call or scene."""
    for _, together in groupby(requests, lambda request: request.cause or id(request)):
        yield list(together)


def taking_part(requests: Sequence[Request], calibration: Calibration) -> list[Request]:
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
            leader = next((one for one in wider if _leads(one, request)), None)
            if leader is None and (request.view.length > 1 or not wider):
                wider.append(request)
            if leader is None or _follows(request, leader, calibration):
                kept.append(request)
    return kept


def _leads(wider: Request, request: Request) -> bool:
    """Return whether a wider light shares LEDs with another, and can do all it can."""
    has_its_leds = not request.view.halves & ~wider.view.halves
    is_toggle = request.cause is not None and request.cause.is_toggle
    return wider.view.overlaps(request.view) and (has_its_leds or is_toggle)


def _follows(request: Request, leader: Request, calibration: Calibration) -> bool:
    own, led = request.command, leader.command
    if type(own) is not type(led):
        # A turn-off with a flash is two requests of one light.
        return {type(own), type(led)} != {TurnOn, TurnOff}
    if not request.view.halves & ~leader.view.halves and _look(own) != _look(led):
        return False
    halves, fit = (request.view.halves, leader.view.halves), calibration.fit
    return halves[0] & halves[1] == halves[1] or all(
        fit(color, halves[0]) == fit(color, halves[1]) for color in _colors(own)
    )


def _colors(command: Command) -> set[Color]:
    if isinstance(command, Paint):
        return {color for color, _ in command.colors if not color.is_black}
    color = command.color if isinstance(command, TurnOn | Flash) else None
    return {color} if color and not color.is_black else set()


def _look(command: Command) -> object:
    if not isinstance(command, TurnOn | Flash):
        return None
    effect = command.effect if isinstance(command, TurnOn) else None
    return command.color, None if command.color and effect == NO_EFFECT else effect
