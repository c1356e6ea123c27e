"""Applies a call to a strip's lights, its flashes and its layers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .render.clock import Clock
from .render.layer import Layer, LayerFacts
from .render.layers import LIVE, Commit, Layers
from .render.live import LiveLayer
from .render.picture import picture_of
from .render.renderer import Renderer
from .render.stage import Stage
from .state.commands import Call, ClearLayer, Rank, Request, TurnOff, TurnOn
from .state.edit import Edit, Steps, finished
from .state.halves import NEVER, Looks, Mask
from .state.pixel_state import PixelState
from .state.saved import SavedPixels
from .state.sharing import Lead


class SavedStrip(NamedTuple):
    """The lights, and what shows over them."""

    lights: SavedPixels | None = None
    layers: Sequence[tuple[LayerFacts, SavedPixels]] = ()
    takes_live_input: bool = True


class Applied(NamedTuple):
    """The lights before and after a call."""

    before: PixelState
    after: PixelState
    is_news: bool
    """Whether they differ."""


class Show:
    """All that a strip is asked to show."""

    def __init__(
        self,
        lights: PixelState,
        clock: Clock,
        layers_changed: Callable[[], None],
        limited_to: Callable[[Looks, Mask], float],
    ) -> None:
        """Show some lights, and nothing over them."""
        self.clock = clock
        self.lights = Renderer(lights)
        self.layers = Layers(layers_changed)
        self.live = LiveLayer(self.layers, lights, layers_changed)
        self.stage = Stage(self.lights, self.layers, clock)
        self._limited_to = limited_to

    def apply(self, call: Call) -> Steps[Applied]:
        """Apply a call, whole or not at all. It may raise StripError."""
        now, first = self.clock.now(), call.requests[0].command
        before = after = self.lights.state
        commits: list[Commit] = []
        if isinstance(first, ClearLayer):
            layers = self.layers.named(first.name)
            commits.append((yield from self.layers.clear(layers, call.requests, now)))
            if first.name is None or first.name.casefold() == LIVE:
                for request in call.requests:
                    self.live.cleared[request.view.rows, request.view.columns] = True
        elif call.layer:
            commits.append(
                (yield from self.layers.draw(call, before, now, self.clock.lag))
            )
        else:
            blinking = [request for request in call.requests if request.blinks]
            lasting = [
                x for x in call.requests if not x.blinks or type(x.command) is TurnOff
            ]
            if lasting:
                edit = Edit(before, now, self.clock.lag, self._limited_to)
                before = edit.before
                after = yield from edit.apply(replace(call, requests=lasting))
                commits += yield from self._change_lights(edit, after, call)
            if blinking:
                commits.append((yield from self._flash(blinking, after, now)))
        now = self.clock.now()
        for commit in commits:
            commit(now)
        self.live.draw_again()
        is_news = after is not before and after.halves.differs_from(before.halves).any()
        return Applied(before, after, bool(is_news))

    def restore(self, saved: SavedStrip) -> None:
        """Go on from a file, by the time that has passed since."""
        now, epoch = self.clock.now(), self.clock.epoch()

        def state_of(pixels: SavedPixels) -> PixelState:
            # A computer without a battery clock can start up in the past.
            halves, starts, _ = pixels.shifted(
                -max(epoch, (pixels.saved_at or NEVER) - now)
            )
            starts = {
                n: (effect, min(start, now)) for n, (effect, start) in starts.items()
            }
            return self._fitted(SavedPixels(halves, starts), range(halves.lit.shape[1]))

        if saved.lights:
            self.lights.commit(
                finished(self.lights.prepare(state_of(saved.lights))), now
            )
        for facts, pixels in saved.layers:
            if facts.expires is not None:
                expires = min(facts.expires - epoch, now + (facts.lifetime or 0))
                facts = facts._replace(expires=expires)  # noqa: PLW2901
            if facts.expires is None or now < facts.expires:
                self.layers.stack.append(Layer(facts, state_of(pixels)))

    def continue_from(self, other: Show, moved: Sequence[int | None]) -> None:
        """Go on from before a reload. `moved` has each old pixel's new place."""
        state = self._fitted(SavedPixels.of(other.lights.state), moved)
        self.lights.commit(finished(self.lights.prepare(state)), self.clock.now())
        renderers = [(self.lights, other.lights)]
        for old in other.layers.stack:
            if old.name != LIVE:
                state = self._fitted(SavedPixels.of(old.renderer.state), moved)
                self.layers.stack.append(layer := Layer(old.facts, state))
                renderers.append((layer.renderer, old.renderer))
        if list(moved) == list(range(state.whole.length)):
            self.live.continue_from(other.live)
            for new, earlier in renderers:
                new.continue_from(earlier)

    def save(self) -> SavedStrip:
        """Return what a restart is to show, in Unix times, without short fades."""
        now, epoch = self.clock.now(), self.clock.epoch()

        def saved(state: PixelState) -> SavedPixels:
            loops = [
                n for n, playing in state.effects.items() if not playing.is_one_shot
            ]
            pixels = SavedPixels.of(state).shifted(epoch, loops, self.clock.lag)
            is_timed = state.changes_at < np.inf
            return pixels._replace(saved_at=round(now + epoch, 3) if is_timed else None)

        def facts_of(layer: Layer) -> LayerFacts:
            expires = layer.facts.expires if layer.is_active else None
            return layer.facts._replace(expires=expires and round(expires + epoch, 3))

        layers = [
            (facts_of(layer), saved(layer.renderer.state))
            for layer in self.layers.stack
            if layer.name != LIVE
            and (layer.is_active or layer.renderer.state.fades_end > now)
        ]
        return SavedStrip(saved(self.lights.state), layers)

    def _change_lights(
        self, edit: Edit, after: PixelState, call: Call
    ) -> Steps[list[Commit]]:
        prepared = yield from self.lights.prepare(after)
        off = [lead for lead in edit.leads if type(lead.request.command) is TurnOff]
        on = [lead for lead in edit.leads if _turns_on(lead)]
        # Off means dark, so it also ends the notices that are not meant to stay.
        dark = [lead for lead in off if _clears_layers(lead) and not call.is_scene]
        clear = yield from self.layers.clear(
            self.layers.under_notices(), [lead.request for lead in dark], edit.now
        )

        def commit(now: float) -> None:
            self.lights.commit(prepared, now, edit.short)
            self.stage.flashes.end(self._halves_of(off))
            self.live.turned_off &= ~self._halves_of(on)
            self.live.turned_off |= self._halves_of(dark)

        return [commit, clear]

    def _flash(
        self, requests: list[Request], state: PixelState, now: float
    ) -> Steps[Commit]:
        """Prepare to blink in what a turn-on would show."""
        shown, first = state.at(now), requests[0]
        turn_ons = [
            Request(
                x.view,
                x.command if type(x.command) is TurnOn else TurnOn(),
                rank=x.rank,
            )
            for x in requests
        ]
        halves = shown.halves.copy()
        halves.end_fades(halves.ends > NEVER)
        edit = Edit(PixelState(state.kind, halves, shown.effects), now)
        lit = yield from edit.apply(Call(turn_ons))
        blinking = self._halves_of(edit.leads)
        is_plain = turn_ons[0].command == TurnOn() and (halves.lit & blinking).any()
        picture = None if is_plain else picture_of(state.kind, lit.halves)
        return lambda now: self.stage.flashes.start(
            blinking, picture, first.blinks, now
        )

    def _fitted(self, pixels: SavedPixels, moved: Sequence[int | None]) -> PixelState:
        blank = self.lights.state
        places = {
            old: new
            for old, new in enumerate(moved)
            if new is not None and new < blank.whole.length
        }
        return blank.with_pixels(pixels.halves, pixels.starts, places)

    def _halves_of(self, leads: Sequence[Lead]) -> Mask:
        mask = np.zeros(self.live.cleared.shape, bool)
        for lead in leads:
            mask[lead.request.view.rows, lead.columns] = True
        return mask


def _clears_layers(lead: Lead) -> bool:
    return lead.request.rank is not Rank.PIXEL and lead.request.command == TurnOff()


def _turns_on(lead: Lead) -> bool:
    command = lead.request.command
    return not (
        type(command) is TurnOff or (type(command) is TurnOn and command.is_unasked)
    )
