"""What some pixels show at a time: their state, with fades and effects."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..hardware.view import Columns
from ..state.edit import ShortFades, Steps, finished
from ..state.effects import numbers_in
from ..state.halves import NEVER, Looks
from ..state.pixel_state import PixelState
from .fades import OPACITY, STILL, Fades, Sheets
from .picture import LEAST, LEVEL, Picture, picture_of
from .player import Animations, Player

WHOLE: dict[int, Columns] = {STILL: slice(None), OPACITY: slice(None)}


class Prepared(NamedTuple):
    """A state, with all that it takes to show it."""

    state: PixelState
    target: Sheets
    slow: Fades | None
    players: dict[int, Player]


class Renderer:
    """Follows a state through time. It adds only the short fades."""

    def __init__(self, state: PixelState, *, is_layer: bool = False) -> None:
        """Show a state at once."""
        self._is_layer = is_layer
        self._players: dict[int, Player] = {}
        self._short: Fades | None = None
        self.state, self.target, self._slow, self._players = finished(
            self.prepare(state)
        )

    def prepare(self, state: PixelState) -> Steps[Prepared]:
        """Do all that is slow or can fail about showing a state, and change nothing."""
        halves, calibration, players = state.halves, state.kind.calibration, {}
        made: Animations = {}
        for number in {
            *numbers_in(halves.effect * halves.lit),
            *numbers_in(halves.origin.effect * halves.origin.lit),
        }:
            playing, brightness = state.effects[number], 255.0
            if playing.is_one_shot and calibration.dim_to_warm:
                # A sunrise is to end in the white that then shows.
                brightness = halves.levels.max(where=halves.effect == number, initial=1)
            player = self._players.get(number)
            if not player or player.brightness != brightness:
                player = Player(calibration, playing, brightness, made)
                yield
            players[number] = player
        target, slow = self._sheets(state, halves), None
        yield
        if state.fades_end > NEVER:
            lengths = np.zeros(halves.ends.shape)
            np.subtract(halves.ends, halves.starts, lengths, where=halves.ends > NEVER)
            origin = self._sheets(state, halves.origin)
            slow = Fades(origin, target, _paths(players), halves.ends, lengths)
            yield
        return Prepared(state, target, slow, players)

    def commit(
        self, new: Prepared, now: float, short: ShortFades | None = None
    ) -> None:
        """Take over a state. Some halves fade to it from what they show."""
        old, players = self._short, self._players | new.players
        if old and old.last_end <= now:
            old = None
        origin, ends, lengths = {}, np.full(new.state.halves.ends.shape, NEVER), None
        if old:
            origin, ends, lengths = old.origin, old.ends, old.lengths
        if short and short.touched.any():
            touched, paths = short.touched, _paths(players)
            ends = np.where(touched, now + short.delays + short.transitions, ends)
            lengths = np.where(
                touched, short.transitions, 1 if old is None else old.lengths
            )
            shown = self.sheets(now)[0] if ends.max() > now else {}
            origin = {
                key: np.where(
                    touched[:, None, paths[key]],
                    shown.get(key, np.float32(0)),
                    origin.get(key, np.float32(0)),
                )
                for key in shown.keys() | origin.keys()
            }
        self.state, self.target, self._slow, _ = new
        self._short, self._players = None, new.players
        if lengths is not None and (under_way := ends > now).any():
            paths = _paths(players)
            origin = {
                key: sheet
                for key, sheet in origin.items()
                if key in WHOLE or (sheet[:, LEVEL] * under_way[:, paths[key]]).any()
            }
            self._players = {
                key: players[key] for key in origin.keys() - WHOLE
            } | new.players
            self._short = Fades(origin, self.sheets(now)[0], paths, ends, lengths)

    def advance(self, now: float) -> bool:
        """Do what time has brought about, and return whether the state has changed."""
        is_news = now >= self.state.changes_at
        if is_news or (self._short and self._short.last_end <= now):
            prepared = self.prepare(self.state.advanced(now)) if is_news else None
            self.commit(finished(prepared) if prepared else self._present(), now)
        return is_news

    def continue_from(self, other: Renderer) -> None:
        """Go on with the short fades of the renderer before a reload, if they fit."""
        if other._short and other.target[STILL].shape == self.target[STILL].shape:
            self._short, self._players = other._short, other._players | self._players

    def fade_in(self, transition: float, now: float) -> None:
        """Bring everything up from black."""
        ends = np.full(self.state.halves.ends.shape, now + transition)
        lengths = np.full(ends.shape, transition)
        self._short = Fades({}, self.target, _paths(self._players), ends, lengths)

    @property
    def last_end(self) -> float:
        """Return when the last fade ends."""
        return max(self.state.fades_end, self._short.last_end if self._short else NEVER)

    @property
    def has_effects(self) -> bool:
        """Return whether an effect plays, and does not merely fade out."""
        return not self.target.keys() <= WHOLE.keys()

    def sheets(
        self, now: float, *, short: bool = True
    ) -> tuple[Sheets, NDArray[np.bool_] | None]:
        """Return the sheets as far as the fades have come, and the pixels that fade."""
        sheets, fading = self.target, None
        for fades in self._slow, self._short if short else None:
            if fades and now < fades.last_end:
                sheets = fades.blend(sheets, left := fades.left(now))
                moves = (left[0, 0] + left[1, 0]) > 0
                fading = moves if fading is None else fading | moves
        return sheets, fading

    def render(
        self, sheets: Sheets, now: float, lag: float = 0, *, at_end: bool = False
    ) -> Picture:
        """Return what some sheets show with their effects. Nobody may change it."""
        picture = sheets[STILL]
        for number, base in sheets.items():
            if player := self._players.get(number):
                playing, time = player.playing, now + lag
                if playing.is_one_shot:
                    time = playing.ends if at_end else now
                if picture is sheets[STILL]:
                    picture = picture.copy()
                picture[:, :, playing.effect.view.path] += player.draw(base, time)
        return picture

    def first_picture(self) -> Picture:
        """Return what the state shows at rest, with each effect as it begins."""
        return self.render(self.target, NEVER)

    def mark_one_shots(self, moving: NDArray[np.bool_]) -> None:
        """Flag the pixels of sunrises and sunsets, which are on their way too."""
        for number, player in self._players.items():
            if player.playing.is_one_shot and number in self.target:
                path = player.playing.effect.view.path
                moving[path] |= self.target[number][:, LEVEL].any(axis=0)

    def only_loops(self) -> bool:
        """Return whether looping effects play, and nothing else moves."""
        is_timed = self._short or self.state.changes_at < np.inf
        return bool(self._players) and not is_timed

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        if self._players:
            return 0
        waits = [fades.next_change(now) for fades in (self._slow, self._short) if fades]
        return min((wait for wait in waits if wait is not None), default=None)

    def _present(self) -> Prepared:
        kept = {*self.target, *(self._slow.origin if self._slow else ())}
        players = {key: self._players[key] for key in kept - WHOLE.keys()}
        return Prepared(self.state, self.target, self._slow, players)

    def _sheets(self, state: PixelState, looks: Looks) -> Sheets:
        picture = picture_of(state.kind, looks)
        sheets, shown = {STILL: picture}, looks.effect * looks.lit
        for number in numbers_in(shown):
            path = state.effects[number].effect.view.path
            sheets[number] = picture[:, :, path] * (shown[:, None, path] == number)
            if state.effects[number].paints:
                # The floor keeps the hue of the light's colour, which does not show.
                sheets[number][:, LEAST] = sheets[number][:, LEVEL] > 0
        if len(sheets) > 1:
            picture *= shown[:, None] == 0
        if self._is_layer:
            sheets[OPACITY] = looks.opacity[:, None].astype(np.float32)
        return sheets


def _paths(players: dict[int, Player]) -> dict[int, Columns]:
    return WHOLE | {key: p.playing.effect.view.path for key, p in players.items()}
