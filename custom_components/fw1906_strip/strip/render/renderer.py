"""What some pixels show at a time: their state, with effects and fades."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..hardware.leds import BOTH
from ..hardware.view import View
from ..state.commands import Request
from ..state.edit import Edit, finish_effect
from ..state.pixel import ActiveEffect, Pixel, stretches
from ..state.pixel_state import PixelState
from .fades import INSTANT, Fades, Fading, Left
from .picture import (
    DUTIES,
    LEVEL,
    Mask,
    Picture,
    dark_picture,
    half_rows,
    picture_of,
    resized,
)
from .player import Player

UNSEEN_LEVEL = 1e-4


class SavedFades(NamedTuple):
    """Fades that are under way."""

    ends: NDArray[np.float64]
    lengths: NDArray[np.float64]
    handed_level: Picture
    origins: Mapping[ActiveEffect | None, Picture]
    """Of the still pixels and of each effect."""


class Snapshot(NamedTuple):
    """All that a later renderer needs to show the same. Its times are Unix times."""

    pixels: Sequence[Pixel] = ()
    starts: Mapping[ActiveEffect, float] = {}
    fades: SavedFades | None = None


class Renderer:
    """Follows a state through time.

    The still pixels and each effect have a picture of their own, which fades on its
    own. What shows is their sum, so an effect keeps moving while it fades.
    """

    def __init__(self, state: PixelState, now: float) -> None:
        """Show a state at once."""
        count = len(state.pixels)
        self.state = state
        self.fades = Fades(count)
        self.still = Fading(dark_picture(count))
        self._handed_level = np.zeros((2, count), np.float32)
        self._players: dict[ActiveEffect, Player] = {}
        self._aim(np.ones((2, 1, count), bool), now)

    def resume(self, snapshot: Snapshot, now: float, epoch: float) -> None:
        """Go on with a snapshot's effects and fades. Our time 0 is `epoch` there."""
        state, saved = self.state, snapshot.fades
        if saved:
            count = len(state.pixels)
            self.fades.load(
                resized(saved.ends, count, -np.inf) - epoch,
                resized(saved.lengths, count, 1),
            )
            self._handed_level = resized(saved.handed_level, count)
            for effect, origin in saved.origins.items():
                if effect is None:
                    self.still.origin = resized(origin, count)
                elif state.kind.can_play(effect, state.whole):
                    self._player(effect, now).base.origin = origin.copy()
        for effect, player in self._players.items():
            # A computer without a battery clock can start up in the past.
            player.started = min(snapshot.starts.get(effect, np.inf) - epoch, now)

    def snapshot(self, now: float, epoch: float, *, for_restart: bool) -> Snapshot:
        """Return what shows. For a restart, short fades count as done."""
        fades = self.fades
        kept = fades.are_long(now) if for_restart else fades.ends > now
        parts: dict[ActiveEffect | None, tuple[Fading, Mask]] = {
            None: (self.still, kept)
        }
        parts |= {
            e: (p.base, kept[:, :, e.view.path]) for e, p in self._players.items()
        }
        saved = None
        if any(((f.origin != f.target) & mask).any() for f, mask in parts.values()):
            saved = SavedFades(
                np.where(kept, (fades.ends + epoch).round(3), -np.inf),
                np.where(kept, fades.lengths, 1),
                self._handed_level * kept[:, 0],
                {key: f.origin * mask for key, (f, mask) in parts.items()},
            )
        starts = {
            effect: round(player.started + epoch, 3)
            for effect, player in self._players.items()
            if saved or player.is_playing
        }
        return Snapshot(self.state.pixels.copy(), starts, saved)

    def apply(self, requests: Sequence[Request], now: float) -> Mask | None:
        """Edit the state, fade to it, and return the halves that were addressed."""
        edit = Edit(self.state, requests)
        if not (applied := edit.apply()):
            return None
        left = self.fades.left(now)
        touched = self.fades.begin(applied, now)
        np.copyto(self.still.origin, self._still_at(left), where=touched)
        for effect, player in self._players.items():
            path = effect.view.path
            player.base.set_out(_part(left, path), touched[:, :, path])
        self._aim(touched, now, edit.started)
        self._hand_over(touched[:, 0])
        return touched

    def fade_in(self, transition: float, now: float) -> None:
        """Bring everything up from black, but let a lit strip's long fades go on."""
        fades, whole = self.fades, self.state.whole
        short = ~(fades.are_long(now) & self.state.is_on(whole))
        fades.load(
            np.where(short, now + transition, fades.ends),
            np.where(short, transition or INSTANT, fades.lengths),
        )
        self._handed_level *= ~short[:, 0]
        self.still.origin *= ~short
        for effect, player in self._players.items():
            player.base.origin *= ~short[:, :, effect.view.path]

    def finish_effects(self, now: float) -> list[View]:
        """End the one-shot effects that are over, and return where they ran."""
        over = [
            effect
            for effect, player in self._players.items()
            if player.is_playing and (ends := player.ends) is not None and ends <= now
        ]
        for effect in over:
            finish_effect(self.state, effect)
        if over:
            self._aim(np.ones(self.fades.ends.shape, bool), now)
        return [effect.view for effect in over]

    def render(self, now: float, left: Left) -> Picture:
        """Return what the pixels show. The caller must not change it."""
        picture = self._still_at(left)
        if self._players and left is None:
            picture = picture.copy()
        for effect, player in list(self._players.items()):
            path = effect.view.path
            base = player.base.at(_part(left, path))
            if player.is_playing or base[:, LEVEL].max() > UNSEEN_LEVEL:
                picture[:, :, path] += player.draw(base, now)
            else:
                del self._players[effect]
        return picture

    def brightness(self, view: View, now: float) -> float:
        """Return how far a fade has brought a view's brightness, effects aside."""
        left = self.fades.left(now)
        levels = self.still.at(left)[:, LEVEL].copy()
        for effect, player in self._players.items():
            path = effect.view.path
            levels[:, path] += player.base.at(_part(left, path))[:, LEVEL]
        return 255 * float(levels[half_rows(view.halves), view.path].max())

    def only_effects_move(self, now: float) -> bool:
        """Return whether nothing fades, and effects play that are not yet over."""
        players = self._players.values()
        playing = all(p.is_playing and now < (p.ends or np.inf) for p in players)
        return bool(players) and playing and self.fades.left(now) is None

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        return 0 if self._players else self.fades.next_change(now)

    def _still_at(self, left: Left) -> Picture:
        picture = self.still.at(left)
        if left is not None:
            picture[:, LEVEL] += (
                self._handed_level * (1 - left[:, 0]) * (left[:, 0] > 0)
            )
        return picture

    def _aim(
        self, touched: Mask, now: float, started: Collection[ActiveEffect] = ()
    ) -> None:
        """Make the state of some halves the target of the picture that has them."""
        indices = np.flatnonzero(touched.any(axis=(0, 1)))
        pixels = self.state.pixels
        if len(indices) < len(pixels):
            pixels = [pixels[index] for index in indices.tolist()]
        shown = [(count, pixel.lit_halves(BOTH)) for count, pixel in stretches(pixels)]
        target = dark_picture(len(self.state.pixels))
        target[:, :, indices] = picture_of(self.state.kind, shown)

        members: dict[ActiveEffect, Mask] = {}
        start = 0
        for count, halves in shown:
            for row, half in enumerate(halves):
                if half and half.effect:
                    if half.effect not in members:
                        members[half.effect] = np.zeros(touched.shape, bool)
                        self._player(half.effect, now)
                    members[half.effect][row, 0, indices[start : start + count]] = True
            start += count
        for effect, player in self._players.items():
            path = effect.view.path
            share = (
                target[:, :, path] * members[effect][:, :, path]
                if effect in members
                else 0
            )
            player.aim(share, touched[:, :, path])
            if effect in started and player.ends is not None:
                player.started = now
        for mask in members.values():
            target *= ~mask
        np.copyto(self.still.target, target, where=touched)

    def _player(self, effect: ActiveEffect, now: float) -> Player:
        if effect not in self._players:
            player = Player(self.state.kind.calibration, effect, now)
            for other, running in self._players.items():
                if player.ends is None and other._replace(view=effect.view) == effect:
                    player.started = running.started
            self._players[effect] = player
        return self._players[effect]

    def _hand_over(self, touched: Mask) -> None:
        """Where one half hands over to the other, let both follow one level.

        Fading each by its own would dim the pixel halfway.
        """
        origin = self.still.origin
        origin[:, LEVEL][touched & ~origin[:, DUTIES].any(axis=1)] = 0
        from_level, to_level = (
            origin[:, LEVEL].copy(),
            self.still.target[:, LEVEL].copy(),
        )
        for effect, player in self._players.items():
            from_level[:, effect.view.path] += player.base.origin[:, LEVEL]
            to_level[:, effect.view.path] += player.base.target[:, LEVEL]
        was_lit, will_be_lit = from_level > 0, to_level > 0
        arrives = touched & will_be_lit & ~was_lit
        hands_over = touched & was_lit & ~will_be_lit & arrives[::-1]
        np.copyto(self._handed_level, to_level[::-1] * hands_over, where=touched)
        np.copyto(origin[:, LEVEL], from_level[::-1], where=hands_over[::-1])


def _part(left: Left, path: slice | NDArray[np.intp]) -> Left:
    return None if left is None else left[:, :, path]
