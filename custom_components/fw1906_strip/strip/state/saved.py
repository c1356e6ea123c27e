"""What a strip shows, as it lasts over a reload or a restart."""

from collections.abc import Sequence
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from .codec import (
    MAX_PIXELS,
    check_colors,
    effect_data,
    halves_bytes,
    pack,
    read_effect,
    read_halves,
)
from .effects import NUMBERS, ActiveEffect, numbers_in
from .halves import NEVER, Halves
from .pixel_state import PixelState


class SavedPixels(NamedTuple):
    """A state that may be from another strip. In a file, its times are Unix times."""

    halves: Halves
    starts: dict[int, tuple[ActiveEffect, float]]
    """Each effect and when it began, by its number."""
    saved_at: float | None = None
    """If anything is under way that has an end."""

    @classmethod
    def of(cls, state: PixelState) -> SavedPixels:
        """Return a state with its own times."""
        starts = {
            n: (playing.effect, playing.started) for n, playing in state.effects.items()
        }
        return cls(state.halves, starts)

    def shifted(
        self, seconds: float, loops: Sequence[int] = (), lag: float = 0
    ) -> SavedPixels:
        """Return it on another clock. Some loops have been ahead by a lag."""
        halves = self.halves.copy()
        # Rounded, so that an unchanged state is written alike each time.
        halves.starts, halves.ends = (
            (times + seconds).round(3) for times in (halves.starts, halves.ends)
        )
        starts = {
            number: (effect, round(started + seconds - lag * (number in loops), 3))
            for number, (effect, started) in self.starts.items()
        }
        return SavedPixels(halves, starts)

    def packed(self, facts: object = None) -> bytes:
        """Write it, with any JSON beside it."""
        starts = [[n, effect_data(e), start] for n, (e, start) in self.starts.items()]
        header = {"starts": starts, "saved_at": self.saved_at, "facts": facts}
        return pack(header, halves_bytes(self.halves))

    @classmethod
    def read(cls, header: Any, body: bytes) -> SavedPixels:
        """Read what was packed, or raise ValueError."""
        halves, saved_at = read_halves(body), header["saved_at"]
        starts = {
            n: (read_effect(effect), start) for n, effect, start in header["starts"]
        }
        return cls(halves, starts, saved_at and float(saved_at)).checked()

    def checked(self) -> SavedPixels:
        """Return it with numbers for its effects that are free, or raise ValueError."""
        halves, numbers = self.halves, {old: next(NUMBERS) for old in self.starts}
        for looks in halves, halves.beneath, halves.origin:
            check_colors(looks.color)
            lowest = looks.brightness.min(where=looks.lit, initial=1)
            if not (lowest > 0 and looks.brightness.max() <= 255):
                raise ValueError("no valid brightness")
            old, looks.effect = looks.effect, np.zeros_like(looks.effect)
            for number in numbers_in(old):
                looks.effect[old == number] = numbers[number]
        times = [start for _, start in self.starts.values()]
        fades = halves.ends > NEVER
        if not (
            0 < halves.lit.shape[1] <= MAX_PIXELS
            and all(isfinite(time) and time >= 0 for time in times)
            and np.isfinite(halves.ends[fades] - halves.starts[fades]).all()
        ):
            raise ValueError("no valid length or time")
        return self._replace(starts={numbers[n]: x for n, x in self.starts.items()})
