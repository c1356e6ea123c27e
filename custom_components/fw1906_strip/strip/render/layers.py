"""The layers over a strip's lights."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from math import inf

from ..errors import StripError
from ..state.commands import Call, ClearLayer, LayerOptions, Request, Timing
from ..state.edit import Edit, Steps, finished
from ..state.pixel_state import PixelState
from .layer import DEFAULT_PRIORITY, Layer, LayerFacts

MAX_LAYERS = 16
NOTICE = "notice"
LIVE = "live"
CLEARING = LayerOptions(None, None, None, 0)

type Commit = Callable[[float], None]
"""Makes a prepared change at a time. It is quick, and cannot fail."""


class Layers:
    """Makes, orders and ends them."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        """Start with none. The listener hears of all that is worth saving."""
        self.stack: list[Layer] = []
        """The oldest first."""
        self._on_change = on_change

    def __bool__(self) -> bool:
        """Return whether anything shows over the lights."""
        return bool(self.stack)

    @property
    def top_down(self) -> list[Layer]:
        """Return all, with those that are fading out."""
        return sorted(self.stack, key=lambda layer: layer.facts.priority)[::-1]

    @property
    def active(self) -> list[Layer]:
        """Return the layers that have not ended, the top one first."""
        return [layer for layer in self.top_down if layer.is_active]

    def find(self, name: str | None) -> Layer | None:
        """Return the layer of a name, unless it has ended."""
        return next((x for x in self.named(name) if name and x.is_active), None)

    def named(self, name: str | None) -> list[Layer]:
        """Return the layers of a name, or all."""
        key = name and name.casefold()
        return [x for x in self.stack if key in (None, x.name.casefold())]

    def under_notices(self) -> list[Layer]:
        """Return the layers that a turn-off clears."""
        return [x for x in self.stack if x.facts.priority <= DEFAULT_PRIORITY]

    def draw(
        self, call: Call, lights: PixelState, now: float, lag: float
    ) -> Steps[Commit]:
        """Prepare to draw on a named layer or on a new one, or raise StripError."""
        options = call.layer
        assert options
        if (layer := self.find(options.name)) is None:
            counted = [x for x in self.active if x.name != LIVE]
            if len(counted) >= MAX_LAYERS and (options.name or not self._unnamed()):
                raise StripError("too_many_layers", limit=MAX_LAYERS)
            # Dark, but with the lights' colours for a call that gives none.
            facts = LayerFacts(options.name or NOTICE, is_named=bool(options.name))
            layer = Layer(facts, lights.darkened())
        edit = Edit(layer.renderer.state, now, lag)
        prepared = yield from layer.renderer.prepare((yield from edit.apply(call)))

        def commit(now: float) -> None:
            before = layer.facts
            layer.renderer.commit(prepared, now, edit.short)
            layer.restart(options, now)
            if layer not in self.stack:
                self._add(layer)
            # A call that only keeps a layer alive need not be stored every time.
            if (
                now >= layer.news_at
                or layer.facts._replace(expires=before.expires) != before
                or prepared.state.halves.differs_from(edit.before.halves).any()
            ):
                layer.news_at = now + (layer.facts.lifetime or inf) / 2
                self._on_change()

        return commit

    def clear(
        self, layers: Sequence[Layer], requests: Sequence[Request], now: float
    ) -> Steps[Commit]:
        """Prepare to take some lights out of some layers. No fade-out gets longer."""
        cleared = [Request(x.view, ClearLayer(), x.timing, x.rank) for x in requests]
        ends = now + max((x.timing.transition for x in requests), default=0)
        commits = []
        for layer in layers if requests else ():
            if layer.is_active or ends < layer.renderer.last_end:
                edit = Edit(layer.renderer.state, now)
                state = yield from edit.apply(Call(cleared, CLEARING))
                prepared = yield from layer.renderer.prepare(state)
                commits.append(
                    partial(layer.renderer.commit, prepared, short=edit.short)
                )

        def commit(now: float) -> None:
            for one in commits:
                one(now)
            if commits:
                self._on_change()

        return commit

    def drop_ended(self) -> None:
        """Forget the layers that are only fading out."""
        self.stack = [layer for layer in self.stack if layer.is_active]

    def advance(self, now: float) -> bool:
        """End the layers and effects whose time is up. Return whether any did."""
        changed = False
        for layer in list(self.stack):
            expires, renderer = layer.facts.expires, layer.renderer
            if layer.is_active and expires is not None and expires <= now:
                fade = Timing(layer.facts.fade_out)
                request = Request(renderer.state.whole, ClearLayer(), fade)
                finished(self.clear([layer], [request], expires))(expires)
                changed = True
            if renderer.advance(now):
                self._on_change()
                changed = True
            if not layer.is_active and renderer.last_end <= now:
                self.stack.remove(layer)
        return changed

    def next_changes(self, now: float) -> list[float | None]:
        """Return the seconds until each layer can look different, or ends."""
        waits = [layer.renderer.next_change(now) for layer in self.stack]
        ends = [
            layer.facts.expires if layer.is_active else layer.renderer.last_end
            for layer in self.stack
        ]
        return [*waits, *(max(end - now, 0) for end in ends if end is not None)]

    def _add(self, layer: Layer) -> None:
        """Make room by the oldest that fades out, or else the oldest without a name."""
        counted = [other for other in self.stack if other.name != LIVE]
        if len(counted) >= MAX_LAYERS:
            ended = [other for other in counted if not other.is_active]
            self.stack.remove((ended or self._unnamed())[0])
        if not layer.facts.is_named:
            names = (f"{NOTICE} {number}" for number in count(1))
            free = next(name for name in names if not self.find(name))
            layer.facts = layer.facts._replace(name=free)
        self.stack.append(layer)

    def _unnamed(self) -> list[Layer]:
        return [x for x in self.stack if x.is_active and not x.facts.is_named]
