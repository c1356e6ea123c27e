"""The hold: keeps a WLED in live mode, on our last frame, while any run uses it.

In live mode its own switch changes nothing that shows, so we keep that on while a strip
is lit, and take any change that is not ours for a press.

From 0.15, a save of the LED settings gives the outputs WLED's own brightness, which is
0 while it is off, and nothing in its replies tells of that. Only leaving live mode and
entering it again mends it. That renewal is therefore part of every lighting.
"""

import asyncio
from collections.abc import Awaitable, Callable, Collection
from contextlib import suppress
from dataclasses import replace
import math

from ..base import TransportError
from .client import WledClient
from .members import Member, Members, Use
from .models import OwnState
from .sighting import Sighting

# Any program can end the hold, and our frames hide that. Taking it calls show(),
# though, which may tear a frame.
REPEAT_AFTER = 30.0
# Renewing blinks, so an automation that keeps undoing it must not cause a strobe.
RENEW_AGAIN_AFTER = 60.0
# The switch waits this long for the last fade to end, and no longer for a layer.
FADE_OUT_WAIT = 2.0
LONGEST_MUTE = 0.25

type LookAgain = Callable[[Sighting], Awaitable[Sighting]]
"""Reads a WLED's state again, or raises TransportError if another answers."""


class Hold:
    """The live mode and the switch of one WLED, which apply to all its outputs."""

    def __init__(self, claims: Callable[[], Collection[int | None]]) -> None:
        """Take a way to ask for the `output` of each run that is set up on the WLED."""
        self.claims = claims
        self.members = Members()
        self.seen: Sighting | None = None
        """The last sighting, unless contact was lost since."""
        self.changes = 0
        """Counts sightings and writes. Each outdates the sightings begun before it."""
        self.own: OwnState | None = None
        """WLED's own state as we last saw or set it, unless it may have rebooted."""
        self.sighted = asyncio.Event()
        self.news = asyncio.Event()
        """Set when the switch may be out of step with the lamps."""
        self.following = asyncio.Lock()
        """Belongs to the one run that follows the switch for all."""
        self._lock = asyncio.Lock()
        self._clock = asyncio.get_running_loop().time
        self._owners_state: OwnState | None = None
        self._live = False
        self._repeat_at = -math.inf
        self._maybe_dimmed = False
        # What shows at first was there before we came, and must not blink.
        self._served = Use.SHOWING
        self._mended: tuple[OwnState, float] | None = None
        self._unmute_timer: asyncio.TimerHandle | None = None

    @property
    def muted(self) -> bool:
        """Return whether frames wait for a renewal, which would make them blink."""
        return self._unmute_timer is not None

    @property
    def fade_out_ends(self) -> float | None:
        """Return when the switch stops waiting for a fade, if it waits for one."""
        ends = self.members.turned_off_at + FADE_OUT_WAIT
        waits = self.members.use is Use.SHOWING and self._clock() < ends
        return ends if waits else None

    def note(self, member: Member) -> None:
        """Note whether a member's strip is lit, before its next frame leaves."""
        was_dark = self.members.use is Use.DARK
        if not self.members.note(member):
            return
        self.news.set()
        if was_dark and self.own and self._maybe_dimmed and not self.muted:
            loop = asyncio.get_running_loop()
            self._unmute_timer = loop.call_later(LONGEST_MUTE, self._unmute)

    def lose(self, ip: str | None) -> None:
        """Forget what was seen at an address, where the WLED no longer answers."""
        if self.seen and self.seen.client.ip == ip:
            self.seen = self.own = None

    async def take(self, seen: Sighting, changes: int) -> None:
        """Start or mend the hold, unless there was news since WLED was seen."""
        async with self._lock:
            if changes == self.changes:
                self._observe(seen)
                await self._settle()

    async def update(self, look: LookAgain | None) -> None:
        """Set WLED's switch to match the lamps, after reading it if `look` is given."""
        async with self._lock:
            if look and self.seen:
                self._observe(await look(self.seen))
            await self._settle()

    async def leave(self, member: Member, look: LookAgain) -> None:
        """Remove a member. The last one repeats the hold, as no more frames come."""
        if not self.members.discard(member) or self.members:
            return
        self._unmute()
        async with self._lock:
            if self.seen and member.lamp and self.claims():
                with suppress(TransportError):
                    seen = await look(self.seen)
                    await self._write(seen.client, live=True)
                    if not seen.info.live:
                        member.resend()
            if not self.members:
                self.seen = self.own = None

    async def release(self, look: Callable[[], Awaitable[Sighting]]) -> None:
        """End the hold, unless a run or a wiring assistant still needs it."""
        async with self._lock:
            if self.members or self.claims():
                return
            seen = await look()
            self._observe(seen)
            self.seen = None
            own = None if self._owners_state == self.own else self._owners_state
            await self._write(seen.client, live=False, own=own)
            self.own = self._owners_state = None
            if seen.state.transition is not None:
                await seen.client.set_transition(seen.state.transition)

    def _observe(self, seen: Sighting) -> None:
        """Take a sighting. Any change that we did not make counts as the owner's."""
        before, own = self.seen, seen.state.own
        rebooted = before is not None and seen.info.has_rebooted_since(before.info)
        known = None if rebooted else self.own
        self.changes += 1
        self.sighted.set()
        self.seen, self.own, self._live = seen, own, seen.info.live
        if known is None or not self._live:
            self._repeat_at = -math.inf
            self._mended = None
        self._maybe_dimmed = self._live and (
            self._maybe_dimmed or _could_dim(seen, own)
        )
        owners = self._owners_state or seen.state_before_hold
        if known and own.brightness != known.brightness:
            owners = replace(owners, brightness=own.brightness)
        if known and own.on != known.on:
            # A press for our lights must not light WLED's own once we have let go.
            owners = replace(owners, on=owners.on and own.on)
            if before and not (before.shows_own_colors or seen.shows_own_colors):
                self.members.press(on=own.on)
                self.news.set()
        self._owners_state = owners

    async def _settle(self) -> None:
        try:
            if self.seen and self.own:
                await self._write_what_is_due(self.seen, self.own)
        finally:
            self._unmute()

    async def _write_what_is_due(self, seen: Sighting, own: OwnState) -> None:
        client, use, now = seen.client, self.members.use, self._clock()
        wanted, renew = self._wanted(seen, own), False
        if self._maybe_dimmed and not seen.shows_own_colors:
            renew = use > self._served
            if use is Use.LIT and not renew:
                renew = self._may_mend(own)
                wanted = wanted if renew else own
        if renew:
            # The outputs are only given a brightness that changes. Off shows nothing.
            await self._write(client, live=False, own=replace(own, on=False))
            self._maybe_dimmed = False
            # A frame enters live mode again, so that the next write blanks nothing.
            self._unmute(resend=True)
            await self._write(client, live=True, own=wanted)
            # Until that write WLED drew its own effect, perhaps over those frames.
            self.members.resend_frames()
        elif wanted != own or now >= self._repeat_at:
            await self._write(client, live=True, own=None if wanted == own else wanted)
            if not self._live:
                # Entering live mode blanks every output.
                self.members.resend_frames()
        self._live, self._served = True, use
        self._maybe_dimmed |= _could_dim(seen, wanted)

    def _may_mend(self, own: OwnState) -> bool:
        """Return whether to undo somebody's change, unless that was just done."""
        now = self._clock()
        if self._mended and self._mended[0] == own and now < self._mended[1]:
            return False
        self._mended = own, now + RENEW_AGAIN_AFTER
        return True

    def _wanted(self, seen: Sighting, own: OwnState) -> OwnState:
        use = self.members.use
        if seen.shows_own_colors:
            return own
        if use is Use.LIT:
            return seen.lit_state(own)
        if self.fade_out_ends is not None:
            return own
        if use is Use.SHOWING and not seen.config.force_max_brightness:
            # Without that setting, the switch does darken the strip.
            return seen.lit_state(own)
        if self.members.lamps < len(self.claims()):
            # A strip that has yet to load may be lit.
            return own
        return replace(own, on=False)

    async def _write(
        self, client: WledClient, *, live: bool, own: OwnState | None = None
    ) -> None:
        # A write that fails may have been applied all the same.
        known, self.own = self.own, None
        try:
            await client.set_live(live=live, own=own)
        finally:
            self.changes += 1
        self.own = own or known
        self._repeat_at = self._clock() + REPEAT_AFTER if live else -math.inf

    def _unmute(self, *, resend: bool = False) -> None:
        timer, self._unmute_timer = self._unmute_timer, None
        if timer:
            timer.cancel()
        if timer or resend:
            self.members.resend_frames()


def _could_dim(seen: Sighting, own: OwnState) -> bool:
    """Return whether a save would dim the outputs of a WLED in some own state."""
    return seen.save_dims and own != seen.lit_state(own)
