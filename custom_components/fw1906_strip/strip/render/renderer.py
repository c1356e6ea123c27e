"""What some pixels show at a time: their state, with effects and fades."""

import numpy as np
from numpy.typing import NDArray

from ..hardware.leds import BOTH
from ..hardware.view import View
from ..state.pixel import ActiveEffect
from ..state.pixel_state import PixelState
from .aim import Aim, Change, aim_at
from .fades import Fades, Fading, Left
from .picture import LEAST, LEVEL, Mask, Picture, dark_picture, half_rows, resized
from .player import Player
from .players import Players
from .saved import SavedFades, SavedPixels

UNSEEN_LEVEL = 1e-4


class Renderer:
    """Follows a state through time. Only `apply`, `advance` and `fade_in` change it.

    The still pixels and each effect have a picture of their own, which fades on its
    own. What shows is their sum, so an effect keeps moving while it fades.
    """

    def __init__(self, state: PixelState, now: float) -> None:
        """Show a state at once."""
        count = len(state.pixels)
        self.state = state
        self.fades = Fades.none(count)
        self.still = Fading(dark_picture(state.kind.calibration, count))
        self.players = Players(state.kind.calibration)
        self._handed_level = np.zeros((2, count), np.float32)
        self._take(aim_at(state, np.ones((2, 1, count), bool)), now)

    def resume(self, saved: SavedPixels, now: float, epoch: float) -> None:
        """Go on with saved effects and fades. Our time 0 is `epoch` there."""
        # A computer without a battery clock can start up in the past.
        epoch = max(epoch, (saved.saved_at or -np.inf) - now)
        state, players, shape = self.state, self.players, self.fades.ends.shape
        if fades := saved.fades:
            self.fades = Fades(
                resized(fades.ends, shape, -np.inf) - epoch,
                resized(fades.lengths, shape, 1),
                resized(fades.long_until, shape, -np.inf) - epoch,
            )
            self._handed_level = resized(fades.handed_level, self._handed_level.shape)
            for effect, origin in fades.origins.items():
                if effect and not state.kind.can_play(effect, state.whole):
                    continue
                if effect and effect not in players:
                    players[effect] = players.prepare(effect, now, 255)
                fading = players[effect].base if effect else self.still
                fading.origin = resized(origin, fading.target.shape)
        for effect, started in saved.starts.items():
            if effect in players:
                players[effect].started = min(started - epoch, now)
            if effect.name in state.kind.effects and state.kind.is_one_shot(effect):
                players.one_shots[effect] = min(started - epoch, now)

    def save(self, now: float, epoch: float, *, for_restart: bool) -> SavedPixels:
        """Return what shows. For a restart, short fades count as done."""
        turning = self.fades.goes_on
        fades = self.fades.gone_on(turning)
        kept = fades.are_long(now) | (not for_restart and fades.ends > now)
        saved = None
        if kept.any():
            saved = SavedFades(
                np.where(kept, (fades.ends + epoch).round(3), -np.inf),
                np.where(kept, fades.lengths, 1),
                self._handed_level * (kept & ~turning)[:, 0],
                {
                    effect: np.where(turning[..., path], part.target, part.origin)
                    * kept[..., path]
                    for effect, part, path in self._parts()
                },
                np.where(kept, (fades.long_until + epoch).round(3), -np.inf),
            )
        playing = {e: p for e, p in self.players.items() if saved or p.is_playing}
        starts = self.players.one_shots | {e: p.started for e, p in playing.items()}
        is_timed = saved or any(player.ends for player in playing.values())
        return SavedPixels(
            self.state.pixels.copy(),
            {effect: round(start + epoch, 3) for effect, start in starts.items()},
            saved,
            round(now + epoch, 3) if is_timed else None,
        )

    def apply(self, change: Change, now: float, lag: float = 0) -> None:
        """Take over an edited state, and fade to it."""
        edit, aim = change
        fades, new_players = (
            self.fades.begun(edit.reached, now),
            self._players_for(aim, now),
        )
        # All that can fail is done.
        self._set_out(self.fades.left(now), aim.touched)
        self.state.pixels, self.fades = edit.state.pixels, fades
        self.players |= new_players
        for effect in aim.members:
            self.players.time(effect, edit, now, lag)
        self._take(aim, now)
        self._hand_over(aim.touched[:, 0])

    def advance(self, now: float) -> list[View]:
        """Do what time has brought about, and return where the targets changed."""
        changed = []
        if now >= self.fades.first_turn:
            turning = self.fades.goes_on & (self.fades.ends <= now)
            self._set_out(None, turning)
            self.fades = self.fades.gone_on(turning)
            self._take(aim_at(self.state, turning), now)
            self._hand_over(turning[:, 0])
            changed.append(self.state.whole)
        for effect, player in list(self.players.items()):
            view = effect.view
            if not player.is_playing:
                base = player.base.at(_part(self.fades.left(now), view.path))
                if base[:, LEVEL].max() <= UNSEEN_LEVEL:
                    del self.players[effect]
            elif (ends := player.ends) is not None and ends <= now:
                self._finish(effect, now)
                changed.append(view)
        return changed

    def fade_in(self, transition: float, now: float) -> None:
        """Bring everything up from black, but let a lit strip's long fades go on."""
        short = ~(self.fades.are_long(now) & self.state.is_on(self.state.whole))
        self._take(aim_at(self.state, short & self.fades.goes_on), now)
        self.fades = self.fades.replaced(short, now + transition, transition)
        self._handed_level *= ~short[:, 0]
        for _, part, path in self._parts():
            part.origin *= ~short[..., path]

    def render(self, now: float, left: Left, *, at_end: bool = False) -> Picture:
        """Return what the pixels show. The caller must not change it."""
        picture = self._still_at(left)
        if self.players and left is None:
            picture = picture.copy()
        for effect, player in self.players.items():
            path, time = effect.view.path, (at_end and player.ends) or now
            picture[:, :, path] += player.draw(player.base.at(_part(left, path)), time)
        return picture

    def asked(self, left: Left, sun_at: float | None = None) -> Picture:
        """Return the colour and brightness that fades have reached, effects aside.

        Given a time, one-shot effects count as they stand then.
        """
        picture = self._still_at(left).copy()
        for effect, player in self.players.items():
            base = player.base.at(_part(left, effect.view.path))
            if sun_at is not None and player.ends is not None:
                base = player.draw(base, sun_at)
            picture[:, :, effect.view.path] += base
        return picture

    def mark_moving(self, moving: NDArray[np.bool_], left: Left) -> None:
        """Flag the pixels that are on their way: in a fade or a one-shot effect."""
        if left is not None:
            moving |= left.any(axis=(0, 1))
        for effect, player in self.players.items():
            if player.ends is not None:
                moving[effect.view.path] |= player.base.target[:, LEVEL].any(axis=0)

    def only_loops(self, now: float) -> bool:
        """Return whether looping effects play, and nothing else moves."""
        players, fades = self.players.values(), self.fades
        loops = all(player.is_playing and player.ends is None for player in players)
        return bool(players) and loops and fades.next_change(now) is None

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        return 0 if self.players else self.fades.next_change(now)

    def _parts(
        self,
    ) -> list[tuple[ActiveEffect | None, Fading, slice | NDArray[np.intp]]]:
        bases = [(e, player.base, e.view.path) for e, player in self.players.items()]
        return [(None, self.still, slice(None)), *bases]

    def _still_at(self, left: Left) -> Picture:
        picture = self.still.at(left)
        if left is not None:
            picture[:, LEVEL] += (
                self._handed_level * (1 - left[:, 0]) * (left[:, 0] > 0)
            )
        return picture

    def _set_out(self, left: Left, touched: Mask) -> None:
        np.copyto(self.still.origin, self._still_at(left), where=touched)
        for effect, player in self.players.items():
            path = effect.view.path
            player.base.set_out(_part(left, path), touched[:, :, path])

    def _finish(self, effect: ActiveEffect, now: float) -> None:
        state, view = self.state, effect.view
        state.change(view, lambda pixel: state.kind.finished(pixel, effect))
        player = self.players[effect]
        members = np.zeros(self.fades.ends.shape, bool)
        members[:, 0, view.path] = player.base.target[:, LEVEL].any(axis=0)
        members[half_rows(BOTH & ~view.halves)] = False
        self._take(aim_at(state, members), now)

    def _players_for(self, aim: Aim, now: float) -> dict[ActiveEffect, Player]:
        return {
            effect: self.players.prepare(effect, now, brightness)
            for effect, brightness in aim.brightness.items()
            if effect not in self.players
        }

    def _take(self, aim: Aim, now: float) -> None:
        """Make each half the target of the picture that has it."""
        touched, picture, members, brightness = aim
        self.players |= self._players_for(aim, now)
        for effect, player in self.players.items():
            path = effect.view.path
            if effect in members:
                player.set_brightness(brightness[effect])
                share = picture[:, :, path] * members[effect][:, :, path]
                player.aim(share, touched[:, :, path])
            else:
                player.aim(0, touched[:, :, path])
        for effect, mask in members.items():
            picture[:, :, effect.view.path] *= ~mask[:, :, effect.view.path]
        np.copyto(self.still.target, picture, where=touched)

    def _hand_over(self, touched: Mask) -> None:
        """Where one half hands over to the other, let both follow one level.

        Fading each by its own would dim the pixel halfway.
        """
        origin = self.still.origin
        origin[:, LEVEL][touched & (origin[:, LEAST] == 0)] = 0
        from_level, to_level = np.zeros((2, *touched.shape), np.float32)
        for _, part, path in self._parts():
            from_level[:, path] += part.origin[:, LEVEL]
            to_level[:, path] += part.target[:, LEVEL]
        was_lit, will_be_lit = from_level > 0, to_level > 0
        arrives = touched & will_be_lit & ~was_lit
        hands_over = touched & was_lit & ~will_be_lit & arrives[::-1]
        np.copyto(self._handed_level, to_level[::-1] * hands_over, where=touched)
        np.copyto(origin[:, LEVEL], from_level[::-1], where=hands_over[::-1])


def _part(left: Left, path: slice | NDArray[np.intp]) -> Left:
    return None if left is None else left[:, :, path]
