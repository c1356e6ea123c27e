"""One picture that shows over the lights for a while."""

from math import inf
from typing import NamedTuple

from ..hardware.view import View
from ..state.commands import LayerOptions
from ..state.pixel_state import PixelState
from .renderer import Renderer

DEFAULT_PRIORITY = 50


class LayerFacts(NamedTuple):
    """All about a layer but its pixels."""

    name: str
    is_named: bool = True
    priority: int = DEFAULT_PRIORITY
    lifetime: float | None = None
    fade_out: float = 0
    expires: float | None = None


class Layer:
    """Pixels of its own, and how far each hides what is beneath.

    Its picture fades in step with its opacity, so it is already multiplied by that.
    """

    def __init__(self, facts: LayerFacts, state: PixelState) -> None:
        """Show some pixels at once."""
        self.facts = facts
        self.renderer = Renderer(state, is_layer=True)
        self.news_at = -inf
        """When its later expiry is worth storing."""

    @property
    def name(self) -> str:
        """Return what users call it."""
        return self.facts.name

    @property
    def is_active(self) -> bool:
        """Return False once it only fades out for good."""
        return self.renderer.state.opacities[1] > 0

    def covers_part_of(self, view: View) -> bool:
        """Return whether it hides any LED of a view."""
        return bool(self.renderer.state.halves.opacity[view.rows, view.columns].any())

    def restart(self, options: LayerOptions, now: float) -> None:
        """Take a call's options, and start the time again."""
        old = self.facts
        lifetime = old.lifetime if options.lifetime is None else options.lifetime
        self.facts = old._replace(
            priority=old.priority if options.priority is None else options.priority,
            lifetime=lifetime,
            fade_out=options.fade_out,
            expires=None if lifetime is None else now + lifetime,
        )
