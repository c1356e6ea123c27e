"""Keeps a WLED in live mode for all the runs on it, until the last lets go.

From 0.15, a save of the LED settings gives the outputs WLED's own brightness, even in
live mode, and nothing in its replies tells of that. So during the hold its own state is
kept on, at the brightness that live data gets, and it is given back afterwards.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass, replace
import math

from .client import WledClient
from .models import FULL_BRIGHTNESS, Config, Info, OwnState, State

# Renewing blinks, so an automation that keeps undoing it must not cause a strobe.
RENEW_AGAIN_AFTER = 60.0


@dataclass(frozen=True)
class Sighting:
    """What a WLED answered."""

    info: Info
    state: State
    config: Config

    @property
    def safe_state(self) -> OwnState | None:
        """Return the own state with which a save changes nothing, if one is needed."""
        shows_own_colors = self.state.live_override or self.config.main_segment_only
        if shows_own_colors or self.info.version.startswith("0.14"):
            return None
        if self.config.force_max_brightness:
            return OwnState(on=True, brightness=FULL_BRIGHTNESS)
        return replace(self.state.own, on=True)


class Hold:
    """The live mode of one WLED, which applies to all its outputs."""

    def __init__(self, claims: Callable[[], Collection[int | None]]) -> None:
        """Take a way to ask for the `output` of each run that is set up on the WLED."""
        self.claims = claims
        self.held = False
        self.changes = 0
        """Counts our writes, each of which outdates the sightings begun before it."""
        self.holders: set[Callable[[], None]] = set()
        """For each open transport that wants the hold, a way to resend its frame."""
        self._lock = asyncio.Lock()
        self._owners_state: OwnState | None = None
        self._known_state: OwnState | None = None
        self._renewed_from: OwnState | None = None
        self._renewed_at = -math.inf

    async def take(self, client: WledClient, seen: Sighting, changes: int) -> None:
        """Start or mend the hold, unless that was done since WLED was seen."""
        async with self._lock:
            if changes != self.changes:
                return
            self._note_owners_state(seen)
            own, safe = seen.state.own, seen.safe_state
            if safe in (None, own):
                safe = self._renewed_from = None
            now = asyncio.get_running_loop().time()
            just_tried = now - self._renewed_at < RENEW_AGAIN_AFTER
            if self.held and (not safe or (own == self._renewed_from and just_tried)):
                return
            # A save may have dimmed the outputs already. They are only given a
            # brightness that changes, so this passes through off, which shows nothing.
            renew = safe is not None and seen.info.live
            if renew:
                self._renewed_from, self._renewed_at = own, now
                await self._write(client, live=False, own=replace(own, on=False))
            await self._write(client, live=True, own=safe)
            if renew or not seen.info.live:
                # Entering live mode blanks every output.
                self.resend_frames()

    def resend_frames(self) -> None:
        """Have every run send its last frame again at once."""
        for resend in self.holders:
            resend()

    async def release(
        self, client: WledClient, look: Callable[[], Awaitable[Sighting]]
    ) -> None:
        """End the hold, unless a run or a wiring assistant still needs it."""
        async with self._lock:
            if self.holders or self.claims():
                return
            seen = await look()
            self._note_owners_state(seen)
            changed = self._owners_state != seen.state.own
            own = self._owners_state if changed else None
            await self._write(client, live=False, own=own)

    def _note_owners_state(self, seen: Sighting) -> None:
        """Remember whatever of WLED's own state is not our doing."""
        own, known = seen.state.own, self._known_state
        self._known_state = own
        if known is None or self._owners_state is None:
            # What it was before a hold that outlasted Home Assistant is not known.
            raised = seen.config.force_max_brightness and own == seen.safe_state
            self._owners_state = seen.config.boot if raised and seen.info.live else own
        elif own.brightness != known.brightness:
            self._owners_state = own
        elif own.on != known.on:
            self._owners_state = replace(self._owners_state, on=own.on)

    async def _write(
        self, client: WledClient, *, live: bool, own: OwnState | None
    ) -> None:
        self.held = False
        try:
            await client.set_live(live=live, own=own)
        finally:
            self.changes += 1
        self.held = live
        self._known_state = own or self._known_state
