"""The state of every pixel: the one truth that commands and reports start from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

import numpy as np

from ..color.codes import codes_of
from ..color.color import Color, Mode
from ..hardware.view import View
from .effects import ActiveEffect, Effects, Playing, numbers_in
from .halves import NEVER, Halves, either_half
from .pixel_type import BOTH_ROWS, PixelType
from .slow_fades import frozen


@dataclass(frozen=True, eq=False)
class PixelState:
    """The pixels of a strip, or of a layer. Nothing changes one: it is replaced."""

    kind: PixelType
    halves: Halves
    effects: Effects = field(default_factory=Effects)

    @classmethod
    def tidied(
        cls, kind: PixelType, halves: Halves, effects: Effects, now: float
    ) -> PixelState:
        """Return the state of some changed halves, without what no longer counts."""
        if halves.effect.any():
            # An effect lets go of a dark half once it has no other in that pixel.
            shows = kind.can_show(halves, effects)
            beside = shows[::-1] & (halves.effect == halves.effect[::-1])
            halves.end_effects(~(shows | beside))
        np.copyto(halves.last, halves.lit, where=halves.lit_pixels)
        halves.beneath.take_from(halves, halves.effect == 0)
        if (timed := halves.ends > NEVER).any():
            moves = halves.looks_unlike(halves.origin)
            halves.end_fades(timed & ~(moves & (halves.ends > now)))
        used = {*numbers_in(halves.effect), *numbers_in(halves.origin.effect)}
        # A scene goes on with a sunrise that would still be running.
        kept = Effects(
            (number, playing)
            for number, playing in effects.items()
            if number in used or now < playing.ends < inf
        )
        return cls(kind, halves, kept)

    def with_pixels(
        self,
        saved: Halves,
        starts: Mapping[int, tuple[ActiveEffect, float]],
        places: Mapping[int, int],
    ) -> PixelState:
        """Return the nearest to saved pixels that this strip can show.

        `places` has the new place of each pixel that is still there.
        """
        kind, whole, effects = self.kind, self.whole, Effects()
        blank, halves = kind.blank(whole.length), kind.blank(whole.length)
        old, new = np.array([[*places], [*places.values()]], int)
        halves[:, new] = saved[:, old]
        for number, (effect, started) in starts.items():
            has_it = (halves.effect == number) | (halves.origin.effect == number)
            pixels = np.flatnonzero(has_it.any(axis=0)).tolist()
            view = effect.view.moved(places)
            placed = view and kind.placed(
                effect._replace(view=view), pixels or [*view.indices], whole, whole
            )
            if placed:
                effects[number] = kind.playing(placed, started)
            else:
                halves.effect *= ~has_it
                halves.origin.effect *= ~has_it
        halves.origin.last = halves.origin.lit.copy()
        for looks in halves, halves.beneath, halves.origin:
            kind.fit(looks, effects, kind.halves)
            np.copyto(looks.color, blank.color, where=looks.color == 0)
        halves.end_fades(halves.ends == NEVER)
        return self.tidied(kind, halves, effects, NEVER)

    @cached_property
    def whole(self) -> View:
        """Return the view of every LED."""
        return View.of(0, self.halves.lit.shape[1], self.kind.halves)

    @cached_property
    def fades_end(self) -> float:
        """Return when the last slow fade ends."""
        return float(self.halves.ends.max())

    @cached_property
    def lit_until(self) -> float:
        """Return when the last lit half goes dark, as far as slow fades go."""
        halves = self.halves
        if halves.lit.any():
            return inf
        return float(halves.ends.max(where=halves.origin.lit, initial=NEVER))

    @cached_property
    def changes_at(self) -> float:
        """Return when `advanced` next has something to do."""
        ends = [self.effects[number].ends for number in numbers_in(self.halves.effect)]
        return min([*ends, self.fades_end if self.fades_end > NEVER else inf])

    @cached_property
    def opacities(self) -> tuple[float, float]:
        """Return the lowest and the highest opacity of a layer."""
        opacity = self.halves.opacity[self.whole.rows]
        return float(opacity.min()), float(opacity.max())

    def darkened(self) -> PixelState:
        """Return it turned off at once."""
        halves = self.halves.copy()
        halves.lit[:] = False
        halves.end_fades(halves.ends > NEVER)
        return self.tidied(self.kind, halves, self.effects, inf)

    def advanced(self, now: float) -> PixelState:
        """Return it without the slow fades and the one-shot effects that are over."""
        if now < self.changes_at:
            return self
        halves = self.halves.copy()
        for number in numbers_in(halves.effect):
            if self.effects[number].ends <= now:
                self._finish(halves, number, self.effects[number])
        return self.tidied(self.kind, halves, self.effects, now)

    def at(self, now: float) -> PixelState:
        """Return the state at a time: each half as far as its slow fade has come."""
        state = self.advanced(now)
        if state.fades_end <= now:
            return state
        shown = frozen(state.halves, self.kind.calibration, now)
        return PixelState(self.kind, shown, state.effects)

    def _finish(self, halves: Halves, number: int, playing: Playing) -> None:
        """Leave the halves of a one-shot effect in its last colour, or off."""
        has_it = halves.effect == number
        reached = (halves.levels * has_it).max(axis=0)
        halves.end_effects(has_it)
        halves.lit &= ~has_it
        if playing.rules.ends_dark:
            return
        calibration, (_, view, _, colors) = self.kind.calibration, playing.effect
        daylight = Color(Mode.KELVIN, (calibration.cold_kelvin,))
        color = next((c for c in colors[::-1] if not c.is_black), daylight)
        codes = codes_of([calibration.fit(color, view.halves)])
        lit = has_it & (reached > 0) & self.kind.lit_by(codes, BOTH_ROWS)
        np.copyto(halves.color, codes, where=lit)
        np.copyto(halves.brightness, reached, where=lit)
        halves.lit |= lit
        halves.black &= ~(has_it & either_half(lit))
