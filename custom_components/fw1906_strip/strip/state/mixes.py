"""Patterns that a light's attributes cannot describe, remembered by name."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple

from .codec import dump, name_of, pack_mix, shown_text, waiting_data, waiting_in
from .pixel import Mix

RECENT_MIXES = 400
RECENT_BYTES = 2_000_000
RECENT_MIXES_AT_STOP = 8
SAVED_MIXES = 1000
HELD_MIXES = 100
LENGTHS_PER_LIGHT = 32


class StoredMixes(NamedTuple):
    """What outlives a restart. Mixes are packed, and the longest unused come first."""

    saved: Mapping[str, bytes]
    recent: Mapping[str, bytes]
    lengths: Mapping[str, list[int]]
    """Every length that each light has had."""


class Mixes:
    """The saved mixes of a strip, and its recent ones."""

    def __init__(self, stored: StoredMixes) -> None:
        """Take stored mixes."""
        self.in_use: Callable[[], Collection[str]] = set
        """Gives the names that are never forgotten."""
        self.held: deque[str] = deque(maxlen=HELD_MIXES)
        """Names that an undo may ask for, which are kept in memory."""
        self._saved = dict(stored.saved)
        self._recent = {
            n: mix for n, mix in stored.recent.items() if n not in self._saved
        }
        self._lengths = dict(stored.lengths)
        self._added = 0
        self._added_bytes = 0

    def __len__(self) -> int:
        """Return how many mixes are known."""
        return len(self._saved) + len(self._recent)

    def remember(self, mix: Mix, wanted: Collection[str] = ()) -> str:
        """Keep a pattern among the recent ones, and return its name.

        That is a hash of what it shows. Where a look-alike has that name, what its
        dark pixels remember goes into the hash too.
        """
        shown, spans = shown_text(mix.shown()), waiting_data(mix)
        name, exact = name_of(shown), name_of(shown + (waiting := dump(spans)))
        taken = self.find(name)
        if exact in wanted or self.find(exact) or (taken and _differs(taken, spans)):
            name = exact
        if name not in self._saved:
            known = self._recent.pop(name, None)
            self.add(name, known or pack_mix(name, waiting, shown), is_new=not known)
        return name

    def add(self, name: str, packed: bytes, *, is_new: bool = True) -> None:
        """Make a mix the latest of the recent ones."""
        self._recent[name] = packed
        self._added += is_new
        self._added_bytes += is_new * len(packed)

    def forget_old(self) -> None:
        """Keep the recent mixes within bounds."""
        # Finding what is in use reads every scene, so forget in bulk.
        if self._added > RECENT_MIXES / 4 or self._added_bytes > RECENT_BYTES / 4:
            self._recent = self._latest(RECENT_MIXES, {*self.in_use(), *self.held})
            self._added = self._added_bytes = 0

    def find(self, name: str) -> bytes | None:
        """Return a mix, packed, if it is known."""
        return self._saved.get(name) or self._recent.get(name)

    def has_had(self, light: str, length: int) -> bool:
        """Return whether a light has ever had a length."""
        return length in self._lengths.get(light, ())

    def is_saved(self, name: str) -> bool:
        """Return whether a mix is kept for good."""
        return name in self._saved

    def use(self, name: str) -> None:
        """Make a saved mix the last to go."""
        if name in self._saved:
            self._saved[name] = self._saved.pop(name)

    def save(self, names: Iterable[str]) -> bool:
        """Keep some mixes for good, and return whether any was not yet saved."""
        any_new = False
        for name in names:
            if packed := self._recent.pop(name, None):
                self._saved[name], any_new = packed, True
        if any_new and (excess := len(self._saved) - SAVED_MIXES) > 0:
            newest, in_use = next(reversed(self._saved)), self.in_use()
            unused = [n for n in self._saved if n not in in_use and n != newest]
            for name in unused[:excess]:
                del self._saved[name]
        return any_new

    def note_lengths(self, lengths: Mapping[str, int]) -> bool:
        """Take the length of each light, and return whether any is new."""
        any_new = False
        for light, length in lengths.items():
            if length not in (known := self._lengths.get(light, [])):
                self._lengths[light] = [*known, length][-LENGTHS_PER_LIGHT:]
                any_new = True
        return any_new

    def export(self) -> StoredMixes:
        """Return what is worth keeping across a restart."""
        recent = self._latest(RECENT_MIXES_AT_STOP, ())
        return StoredMixes(dict(self._saved), recent, dict(self._lengths))

    def _latest(self, count: int, in_use: Collection[str]) -> dict[str, bytes]:
        room = RECENT_BYTES
        kept = []
        for name, packed in reversed(self._recent.items()):
            if name not in in_use:
                count -= 1
                room -= len(packed)
                if count < 0 or room < 0:
                    continue
            kept.append((name, packed))
        return dict(reversed(kept))


def _differs(packed: bytes, spans: list[list[Any]]) -> bool:
    """Return whether a mix has other turned-off pixels, or other colours for them."""
    known = waiting_in(packed)
    if known and len(known[0]) == 2:
        return _pixels_in(known) != _pixels_in(spans)
    return dump(known) != dump(spans)


def _pixels_in(spans: list[list[Any]]) -> set[int]:
    return {pixel for start, stop, *_ in spans for pixel in range(start, stop)}
