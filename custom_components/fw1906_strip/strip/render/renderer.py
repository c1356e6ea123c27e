"""What the pixels show at a time: their state, with effects, fades and flashes."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..hardware.layout import View
from ..hardware.leds import BOTH
from ..state.commands import Flash, Request, TurnOn
from ..state.fitting import look_of
from ..state.pixel import ActiveEffect, Half
from ..state.pixel_state import PixelState
from .fades import Fades
from .picture import Picture, cells_of, dark_cells, half_rows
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
        self._still = dark_cells(len(state.pixels))
        self._flashes: dict[View, Blinking] = {}
        self._players: dict[ActiveEffect, Player] = {}
        self.fades = Fades(len(state.pixels))

    @property
    def starts(self) -> dict[ActiveEffect, float]:
        """Return when each running effect started."""
        return {run: player.started for run, player in self._players.items()}

    @property
    def is_flashing(self) -> bool:
        """Return whether a flash has yet to end."""
        return bool(self._flashes)

    def show_at_once(self, starts: Mapping[ActiveEffect, float], now: float) -> None:
        """Show the state as it is, without starting a fade."""
        looks = (pixel.look(BOTH) for pixel in self._state.pixels)
        self._still = cells_of(self._state.mixer, looks)
        self._cast(now)
        for run, player in self._players.items():
            player.started = starts.get(run, now)

    def fade_in(self, transition: float, now: float) -> None:
        """Bring the whole state up from black."""
        count = len(self._state.pixels)
        everything = Request(View(0, count, BOTH), TurnOn(), transition)
        touched = self.fades.begin([everything], now)
        self.fades.set_out(dark_cells(count), self._still, touched)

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
        looks = [pixels[index].look(BOTH) for index in indices.tolist()]
        changed = dark_cells(len(pixels))
        changed[:, :, indices] = cells_of(self._state.mixer, looks)
        np.copyto(self._still, changed, where=touched[:, None])
        self.fades.set_out(shown, self._still, touched)

        for view in list(self._flashes):
            if touched[half_rows(view.halves), view.start : view.stop].all():
                del self._flashes[view]
        if self._players or any(s and s.run for look in looks for s in look):
            self._cast(now)
        for run in restarted:
            if (player := self._players.get(run)) and player.ends is not None:
                player.started = now

    def flash(self, view: View, flash: Flash, now: float) -> None:
        """Blink some pixels over whatever they show."""
        state, mixer, halves = self._state, self._state.mixer, view.halves
        if custom := bool(flash.tone or flash.brightness):
            usual = state.summary_when_on(view)
            tone = mixer.fit(flash.tone or usual.tone, halves)
            shade = Half(tone, flash.brightness or usual.brightness)
            looks = [look_of(mixer, shade, halves)]
        else:
            looks = state.looks_when_on(view)
        self._flashes[view] = Blinking(
            cells_of(mixer, looks),
            starts_dark=not custom and state.summary(view) is not None,
            started=now,
            ends=now + flash.blinks * BLINK_SECONDS,
        )

    def is_passing(self, now: float) -> bool:
        """Return whether a fade or a flash is under way."""
        return self.is_flashing or self.fades.next_change(now) is not None

    def finished(self, now: float) -> list[ActiveEffect]:
        """Return the one-shot effects that are over."""
        return [
            run
            for run, player in self._players.items()
            if (ends := player.ends) is not None and ends <= now
        ]

    def render(self, now: float) -> Picture:
        """Return what the pixels show. The caller must not change it."""
        cells = self.fades.apply(self.settled(now), now)
        if self._flashes:
            cells = cells.copy()
        for view, flash in list(self._flashes.items()):
            if now >= flash.ends:
                del self._flashes[view]
                continue
            first_part = (now - flash.started) / BLINK_SECONDS % 1 < 0.5
            rows = half_rows(view.halves)
            lit = flash.lit[rows] if first_part != flash.starts_dark else 0
            cells[rows, :, view.start : view.stop] = lit
        return cells

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        return 0 if self._players or self._flashes else self.fades.next_change(now)

    def settled(self, now: float) -> Picture:
        """Return what the pixels would show without fades and flashes."""
        if not self._players:
            return self._still
        cells = self._still.copy()
        for player in self._players.values():
            player.draw(cells, now)
        return cells

    def _cast(self, now: float) -> None:
        """Give each effect on the state a player that knows its cells."""
        members: dict[ActiveEffect, tuple[list[int], list[int]]] = {}
        run, rows, columns = None, list[int](), list[int]()
        for index, pixel in enumerate(self._state.pixels):
            for row, shade in enumerate(pixel.look(BOTH)):
                if shade and shade.run:
                    if shade.run is not run:
                        run = shade.run
                        rows, columns = members.setdefault(run, ([], []))
                    rows.append(row)
                    columns.append(index - shade.run.view.start)
        self._players = {
            run: self._players.get(run) or Player(self._state.mixer, run, now)
            for run in members
        }
        for run, (rows, columns) in members.items():
            self._players[run].members.fill(False)
            self._players[run].members[rows, 0, columns] = True
