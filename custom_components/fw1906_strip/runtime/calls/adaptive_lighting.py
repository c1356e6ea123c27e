"""Keeps Adaptive Lighting from undoing what a person has made.

It sends a temperature and a brightness every minute or two, and marks its calls in
the id of their context.
"""

from homeassistant.core import Context

from ...strip.hardware.view import View
from ...strip.state.pixel_state import PixelState

MARK = ":al:"
PASSED_ON = ":skpp:"
"""A person's own call."""
UNASKED = ":ntrv:", ":lght:"
"""The periodic call, and the one for a light that was just turned on."""


def is_adapting(context: Context | None) -> bool:
    """Return whether a call is Adaptive Lighting's own, which lights no dark pixel."""
    return context is not None and MARK in context.id and PASSED_ON not in context.id


def must_skip(context: Context, state: PixelState, view: View) -> bool:
    """Return whether one of its calls would wipe out a picture or an effect."""
    if not any(mark in context.id for mark in UNASKED):
        return False
    lit = {halves for _, halves in state.shown(view) if any(halves)}
    colors = {tuple(half and half.color for half in halves) for halves in lit}
    return len(colors) > 1 or state.effect_on(view) is not None
