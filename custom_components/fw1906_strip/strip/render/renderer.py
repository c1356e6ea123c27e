"""What the pixels show at a time: their state, with effects, fades and flashes."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..hardware.layout import View
from ..hardware.leds import BOTH
from ..state.commands import Flash, Request, TurnOn
from ..state.pixel import ActiveEffect, Half, stretches
from ..state.pixel_state import PixelState
from .fades import Fades
from .picture import Picture, dark_picture, half_rows, picture_of
from .player import Player

BLINK_SECONDS = 0.8


class Blinking(NamedTuple):
    """A flash in progress."""

    lit: Picture
    starts_dark: bool
    started: float
    ends: float


class Renderer:
    """Follows a state through time."""

    def __init__(self, state: PixelState) -> None:
        """Start dark."""
        self._state = state
        self._still = dark_picture(len(state.pixels))
        self._flashes: dict[View, Blinking] = {}
        self._players: dict[ActiveEffect, Player] = {}
        self.fades = Fades(len(state.pixels))

    @property
    def starts(self) -> dict[ActiveEffect, float]:
        """Return when each running effect started."""
        return {effect: player.started for effect, player in self._players.items()}

    @property
    def is_flashing(self) -> bool:
        """Return whether a flash has yet to end."""
        return bool(self._flashes)

    def show_at_once(self, starts: Mapping[ActiveEffect, float], now: float) -> None:
        """Show the state as it is, without starting a fade."""
        whole = self._state.shown(View(0, len(self._state.pixels), BOTH))
        self._still = picture_of(self._state.kind.calibration, whole)
        self._cast(now)
        for effect, player in self._players.items():
            player.started = starts.get(effect, now)

    def fade_in(self, transition: float, now: float) -> None:
        """Bring the whole state up from black."""
        count = len(self._state.pixels)
        everything = Request(View(0, count, BOTH), TurnOn(), transition)
        touched = self.fades.begin([everything], now)
        self.fades.set_out(dark_picture(count), self._still, touched)

    def follow(
        self,
        requests: Sequence[Request],
        restarted: Collection[ActiveEffect],
        now: float,
    ) -> None:
        """Fade to what some requests made of the state."""
        shown = self.fades.apply(self.settled(now), now).copy()
        touched = self.fades.begin(requests, now)
        indices = np.flatnonzero(touched.any(axis=0))
        pixels = self._state.pixels
        alike = stretches(map(pixels.__getitem__, indices.tolist()))
        asked = [(count, pixel.lit_halves(BOTH)) for count, pixel in alike]
        changed = dark_picture(len(pixels))
        changed[:, :, indices] = picture_of(self._state.kind.calibration, asked)
        np.copyto(self._still, changed, where=touched[:, None])
        self.fades.set_out(shown, self._still, touched)

        for view in list(self._flashes):
            if touched[half_rows(view.halves), view.start : view.stop].all():
                del self._flashes[view]
        if self._players or any(h and h.effect for _, lit in asked for h in lit):
            self._cast(now)
        for effect in restarted:
            if (player := self._players.get(effect)) and player.ends is not None:
                player.started = now

    def flash(self, view: View, flash: Flash, now: float) -> None:
        """Blink some pixels over whatever they show."""
        state, calibration, halves = (
            self._state,
            self._state.kind.calibration,
            view.halves,
        )
        if custom := bool(flash.color or flash.brightness):
            usual = state.report_when_on(view)
            color = calibration.fit(flash.color or usual.color, halves)
            half = Half(color, flash.brightness or usual.brightness)
            shown = [(1, state.kind.lit_by(half, halves))]
        else:
            shown = state.shown_when_on(view)
        self._flashes[view] = Blinking(
            picture_of(calibration, shown),
            starts_dark=not custom and state.report(view) is not None,
            started=now,
            ends=now + flash.blinks * BLINK_SECONDS,
        )

    def is_passing(self, now: float) -> bool:
        """Return whether a fade or a flash is under way."""
        return self.is_flashing or self.fades.next_change(now) is not None

    def finished(self, now: float) -> list[ActiveEffect]:
        """Return the one-shot effects that are over."""
        return [
            effect
            for effect, player in self._players.items()
            if (ends := player.ends) is not None and ends <= now
        ]

    def render(self, now: float) -> Picture:
        """Return what the pixels show. The caller must not change it."""
        picture = self.fades.apply(self.settled(now), now)
        if self._flashes:
            picture = picture.copy()
        for view, flash in list(self._flashes.items()):
            if now >= flash.ends:
                del self._flashes[view]
                continue
            first_part = (now - flash.started) / BLINK_SECONDS % 1 < 0.5
            rows = half_rows(view.halves)
            lit = flash.lit[rows] if first_part != flash.starts_dark else 0
            picture[rows, :, view.start : view.stop] = lit
        return picture

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        return 0 if self._players or self._flashes else self.fades.next_change(now)

    def settled(self, now: float) -> Picture:
        """Return what the pixels would show without fades and flashes."""
        if not self._players:
            return self._still
        picture = self._still.copy()
        for player in self._players.values():
            player.draw(picture, now)
        return picture

    def _cast(self, now: float) -> None:
        """Give each effect on the state a player that knows its picture."""
        members: dict[ActiveEffect, tuple[list[int], list[int]]] = {}
        effect, rows, columns = None, list[int](), list[int]()
        for index, pixel in enumerate(self._state.pixels):
            for row, half in enumerate(pixel.lit_halves(BOTH)):
                if half and half.effect:
                    if half.effect is not effect:
                        effect = half.effect
                        rows, columns = members.setdefault(effect, ([], []))
                    rows.append(row)
                    columns.append(index - half.effect.view.start)
        self._players = {
            effect: self._players.get(effect)
            or Player(self._state.kind.calibration, effect, now)
            for effect in members
        }
        for effect, (rows, columns) in members.items():
            self._players[effect].members.fill(False)
            self._players[effect].members[rows, 0, columns] = True
