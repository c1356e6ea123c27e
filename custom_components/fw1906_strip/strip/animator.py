"""What the pixels show at a time: their state, with effects, fades and flashes."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .canvas import Canvas
from .cells import Cells, cells_of, dark_cells, half_rows
from .commands import Flash, Request, TurnOn
from .fades import Fades
from .layout import View
from .leds import BOTH
from .pixel import Run, Shade
from .player import Player
from .shading import look_of

BLINK_SECONDS = 0.8


class Blinking(NamedTuple):
    """A flash in progress."""

    lit: Cells
    starts_dark: bool
    started: float
    ends: float


class Animator:
    """Follows a canvas through time."""

    def __init__(self, canvas: Canvas) -> None:
        """Start dark."""
        self._canvas = canvas
        self._still = dark_cells(len(canvas.pixels))
        self._flashes: dict[View, Blinking] = {}
        self._players: dict[Run, Player] = {}
        self.fades = Fades(len(canvas.pixels))

    @property
    def starts(self) -> dict[Run, float]:
        """Return when each running effect started."""
        return {run: player.started for run, player in self._players.items()}

    @property
    def is_flashing(self) -> bool:
        """Return whether a flash has yet to end."""
        return bool(self._flashes)

    def show_at_once(self, starts: Mapping[Run, float], now: float) -> None:
        """Show the canvas as it is, without starting a fade."""
        looks = (pixel.look(BOTH) for pixel in self._canvas.pixels)
        self._still = cells_of(self._canvas.mixer, looks)
        self._cast(now)
        for run, player in self._players.items():
            player.started = starts.get(run, now)

    def fade_in(self, transition: float, now: float) -> None:
        """Bring the whole canvas up from black."""
        count = len(self._canvas.pixels)
        everything = Request(View(0, count, BOTH), TurnOn(), transition)
        touched = self.fades.begin([everything], now)
        self.fades.set_out(dark_cells(count), self._still, touched)

    def follow(
        self, requests: Sequence[Request], restarted: Collection[Run], now: float
    ) -> None:
        """Fade to what some requests made of the canvas."""
        shown = self.fades.apply(self.settled(now), now).copy()
        touched = self.fades.begin(requests, now)
        indices = np.flatnonzero(touched.any(axis=0))
        pixels = self._canvas.pixels
        looks = [pixels[index].look(BOTH) for index in indices.tolist()]
        changed = dark_cells(len(pixels))
        changed[:, :, indices] = cells_of(self._canvas.mixer, looks)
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
        canvas, mixer, halves = self._canvas, self._canvas.mixer, view.halves
        if custom := bool(flash.tone or flash.brightness):
            usual = canvas.summary_when_on(view)
            tone = mixer.fit(flash.tone or usual.tone, halves)
            shade = Shade(tone, flash.brightness or usual.brightness)
            looks = [look_of(mixer, shade, halves)]
        else:
            looks = canvas.looks_when_on(view)
        self._flashes[view] = Blinking(
            cells_of(mixer, looks),
            starts_dark=not custom and canvas.summary(view) is not None,
            started=now,
            ends=now + flash.blinks * BLINK_SECONDS,
        )

    def is_passing(self, now: float) -> bool:
        """Return whether a fade or a flash is under way."""
        return self.is_flashing or self.fades.next_change(now) is not None

    def finished(self, now: float) -> list[Run]:
        """Return the one-shot effects that are over."""
        return [
            run
            for run, player in self._players.items()
            if (ends := player.ends) is not None and ends <= now
        ]

    def render(self, now: float) -> Cells:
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

    def settled(self, now: float) -> Cells:
        """Return what the pixels would show without fades and flashes."""
        if not self._players:
            return self._still
        cells = self._still.copy()
        for player in self._players.values():
            player.draw(cells, now)
        return cells

    def _cast(self, now: float) -> None:
        """Give each effect on the canvas a player that knows its cells."""
        members: dict[Run, tuple[list[int], list[int]]] = {}
        run, rows, columns = None, list[int](), list[int]()
        for index, pixel in enumerate(self._canvas.pixels):
            for row, shade in enumerate(pixel.look(BOTH)):
                if shade and shade.run:
                    if shade.run is not run:
                        run = shade.run
                        rows, columns = members.setdefault(run, ([], []))
                    rows.append(row)
                    columns.append(index - shade.run.view.start)
        self._players = {
            run: self._players.get(run) or Player(self._canvas.mixer, run, now)
            for run in members
        }
        for run, (rows, columns) in members.items():
            self._players[run].members.fill(False)
            self._players[run].members[rows, 0, columns] = True
