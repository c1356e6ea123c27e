"""Takes back what one call did, and nothing that was done since."""

from collections.abc import Iterable

import numpy as np

from ..color.calibration import Floats
from ..hardware.view import View
from .codec import halves_bytes, pack, read_halves, unpack
from .effects import Effects
from .halves import Halves, Looks, Mask, either_half, tidy
from .pixel_state import PixelState


class Change:
    """The pixels that a call changed, before and after it."""

    def __init__(self, before: PixelState, after: PixelState) -> None:
        """Keep them compressed, since a card remembers many changes."""
        differs = before.halves.differs_from(after.halves)
        self.pixels = np.flatnonzero(differs.any(axis=0))
        self.effects = Effects(before.effects | after.effects)
        self._lit_after = after.halves.lit
        self._packed = [
            pack(None, halves_bytes(state.halves[:, self.pixels]), level=1)
            for state in (before, after)
        ]

    def taken_back(
        self, state: PixelState, lights: Iterable[View], now: float
    ) -> Halves:
        """Return its pixels without it. A later colour, dimming or turn-off stays."""
        turned_off = np.zeros_like(self._lit_after)
        for view in lights:
            where = view.rows, view.columns
            if self._lit_after[where].any() and not state.halves.lit[where].any():
                turned_off[where] = True
        turned_off = turned_off[:, self.pixels]
        before, after = (
            _advanced(state, read_halves(unpack(packed)[1]), self.effects, now)
            for packed in self._packed
        )
        present = _advanced(state, state.halves[:, self.pixels], state.effects, now)
        is_untouched = ~either_half(present.differs_from(after) | turned_off)
        _merge(present, before, after, turned_off)
        present.take_from(before, is_untouched)
        return present


def _advanced(like: PixelState, halves: Halves, effects: Effects, now: float) -> Halves:
    """Return some halves as time alone has left them."""
    return PixelState.tidied(like.kind, halves, effects, now).advanced(now).halves


def _merge(present: Halves, before: Halves, after: Halves, turned_off: Mask) -> None:
    """Give the old colours to pixels that were only dimmed or turned off since."""
    recolored = _recolored(before, after)
    changed = recolored | (before.lit != after.lit) | (before.black != after.black)
    only_dimmed = ~either_half(changed)
    changed |= before.brightness != after.brightness
    ratio = _peak(present, changed) / _peak(after, changed)
    replaced = _recolored(present, after) | present.lit & ~after.lit
    changed &= ~(either_half(changed & replaced) | only_dimmed & (ratio != 1))

    old = before.copy()
    for looks in old, old.beneath:
        scaled = tidy(np.minimum(looks.brightness * ratio, 255))
        np.copyto(looks.brightness, scaled, where=looks.lit)
    old.lit &= ~either_half(changed & (after.lit & ~present.lit | turned_off))
    # Any fade is that of the later command.
    old.origin, old.starts, old.ends = present.origin, present.starts, present.ends
    old.fader = present.fader
    present.take_from(old, changed)
    is_dark = either_half(changed) & ~present.lit_pixels
    present.last |= is_dark & old.last & ~either_half(present.last)


def _recolored(one: Looks, other: Looks) -> Mask:
    differs: Mask = (one.color != other.color) | (one.effect != other.effect)
    return differs


def _peak(looks: Looks, halves: Mask) -> Floats:
    peak = (looks.brightness * (looks.last & halves)).max(axis=0, keepdims=True)
    return np.where(peak, peak, 255)
