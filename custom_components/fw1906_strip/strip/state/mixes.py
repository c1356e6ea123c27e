"""Patterns that a light's attributes cannot describe, remembered by name."""

from collections.abc import Callable, Collection, Iterable, Mapping
from hashlib import blake2s
import zlib

from .codec import decode_mix, encode_mix
from .pixel import LitHalves

PREFIX = "Mix "
RECENT_MIXES = 400
RECENT_BYTES = 2_000_000
SAVED_RECENT_MIXES = 8


def is_mix(effect: str) -> bool:
    """Return whether an effect's name is that of a mix."""
    return effect.startswith(PREFIX)


class Mixes:
    """The recent mixes, and all that are still in use."""

    def __init__(self, in_use: Callable[[], Collection[str]]) -> None:
        """Start empty. The names that in_use gives are never forgotten."""
        self._in_use = in_use
        self._packed: dict[str, bytes] = {}
        self._added = 0
        self._added_bytes = 0

    def __len__(self) -> int:
        """Return how many mixes are known."""
        return len(self._packed)

    def remember(self, shown: Iterable[tuple[int, LitHalves]]) -> str:
        """Keep a pattern and return its name."""
        text = encode_mix(shown).encode()
        name = PREFIX + blake2s(text, digest_size=5).hexdigest()
        if packed := self._packed.pop(name, None):
            self._packed[name] = packed
            return name
        # BridgeIssue what is in use reads every scene, so forget in bulk.
        if self._added > RECENT_MIXES / 4 or self._added_bytes > RECENT_BYTES / 4:
            self._packed = self._select(RECENT_MIXES)
            self._added = self._added_bytes = 0
        packed = self._packed[name] = zlib.compress(text, level=1)
        self._added += 1
        self._added_bytes += len(packed)
        return name

    def recall(self, name: str) -> list[LitHalves] | None:
        """Return a pattern, if it is known."""
        if (packed := self._packed.get(name)) is None:
            return None
        return decode_mix(zlib.decompress(packed).decode())

    def export(self) -> dict[str, str]:
        """Return the mixes worth keeping across a restart."""
        return {
            name: zlib.decompress(packed).decode()
            for name, packed in self._select(SAVED_RECENT_MIXES).items()
        }

    def load(self, mixes: Mapping[str, str]) -> None:
        """Take back exported mixes."""
        for name, text in mixes.items():
            self._packed[name] = zlib.compress(text.encode(), level=1)

    def adopt(self, other: Mixes) -> None:
        """Take over all that another instance knows."""
        self._packed |= other._packed

    def _select(self, recent: int) -> dict[str, bytes]:
        in_use = self._in_use()
        room = RECENT_BYTES
        kept = []
        for name, packed in reversed(self._packed.items()):
            if name not in in_use:
                recent -= 1
                room -= len(packed)
                if recent < 0 or room < 0:
                    continue
            kept.append((name, packed))
        return dict(reversed(kept))
