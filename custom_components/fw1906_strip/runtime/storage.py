"""Keeps a strip's pixels and mixes across restarts."""

from collections.abc import Callable
from math import isfinite
from typing import Any, NamedTuple, TypedDict

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store

from ..const import DOMAIN, LOGGER
from ..strip.engine import Snapshot
from ..strip.state.codec import decode_effects, decode_mix, decode_pixels, encode

STORAGE_VERSION = 1
SAVE_DELAY = 3


class SavedState(NamedTuple):
    """What a strip remembers."""

    snapshot: Snapshot
    mixes: dict[str, str]


class StoredState(TypedDict):
    """The file's content. strip/codec.py reads and writes the texts."""

    pixels: str
    effects: str
    effect_starts: list[float]
    mixes: dict[str, str]


NOTHING_SAVED = SavedState(Snapshot((), {}), {})


class StateStore:
    """One strip's state file."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file."""
        self._store = Store[StoredState](
            hass, STORAGE_VERSION, f"{DOMAIN}.{entry_id}", atomic_writes=True
        )
        self._waiting = False

    async def async_load(self, name: str) -> SavedState:
        """Return the saved state, or none if the file is missing or damaged."""
        try:
            stored = await self._store.async_load()
            return NOTHING_SAVED if stored is None else _read(stored)
        except (
            ArithmeticError,
            AttributeError,
            HomeAssistantError,
            LookupError,
            NotImplementedError,
            TypeError,
            ValueError,
        ) as err:
            LOGGER.warning("%s starts dark: its saved state is unusable: %r", name, err)
            return NOTHING_SAVED

    @callback
    def async_save_soon(self, state: Callable[[], SavedState]) -> None:
        """Save within a few seconds of the first unsaved change."""

        def collect() -> StoredState:
            self._waiting = False
            return _write(state())

        # Store postpones the write on every call, so steady changes would starve it.
        if not self._waiting:
            self._waiting = True
            self._store.async_delay_save(collect, SAVE_DELAY)

    async def async_flush(self, state: Callable[[], SavedState]) -> None:
        """Save now whatever is waiting."""
        if self._waiting:
            self._waiting = False
            await self._store.async_save(_write(state()))

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()


def _write(state: SavedState) -> StoredState:
    pixels, starts = state.snapshot
    return StoredState(
        pixels=encode(pixels),
        effects=encode(starts),
        effect_starts=list(starts.values()),
        mixes=state.mixes,
    )


def _read(stored: Any) -> SavedState:
    runs = decode_effects(stored["effects"])
    starts = dict(zip(runs, stored["effect_starts"], strict=True))
    if not all(isfinite(start) and start >= 0 for start in starts.values()):
        raise ValueError("an effect has no valid start")
    for text in stored["mixes"].values():
        decode_mix(text)
    snapshot = Snapshot(decode_pixels(stored["pixels"]), starts)
    return SavedState(snapshot, stored["mixes"])
