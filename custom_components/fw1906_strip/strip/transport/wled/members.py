"""The runs that share one WLED, and with it one switch."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
import math

from ..base import Lamp

# Voice assistants turn a room off one light at a time.
TOGETHER = 2.0


class Use(IntEnum):
    """How much the LEDs are needed."""

    DARK = 0
    SHOWING = 1
    """The lights are off, but a layer or the end of a fade shows."""
    LIT = 2


@dataclass(eq=False)
class Member:
    """A run, or a wiring assistant, that is sending to the WLED."""

    output: int | None
    resend: Callable[[], None]
    lamp: Lamp | None = None
    """The wiring assistant has none, and counts as lit."""
    use: Use = Use.LIT


class Members:
    """Knows which runs are lit, and which were lit last."""

    def __init__(self) -> None:
        """Start with no run, and none that was ever lit."""
        self._members: list[Member] = []
        self._turned_off_at: dict[int | None, float] = {}
        """By output, so that it outlasts a reload."""

    def __len__(self) -> int:
        """Return how many there are."""
        return len(self._members)

    @property
    def lamps(self) -> int:
        """Return how many belong to a running strip."""
        return sum(member.lamp is not None for member in self._members)

    @property
    def use(self) -> Use:
        """Return the use of the one that needs its LEDs most."""
        return max((member.use for member in self._members), default=Use.DARK)

    @property
    def turned_off_at(self) -> float:
        """Return the event loop's time at which one of them was last turned off."""
        return max(map(self._off_since, self._members), default=-math.inf)

    def add(self, member: Member) -> None:
        """Add a member, unless it is one already."""
        if member not in self._members:
            member.use = _use_of(member.lamp)
            self._members.append(member)

    def discard(self, member: Member) -> bool:
        """Remove a member, and return whether it was one."""
        if was_member := member in self._members:
            self._members.remove(member)
        return was_member

    def note(self, member: Member) -> bool:
        """Look at a member's lamp, and return whether its use has changed."""
        before, member.use = member.use, _use_of(member.lamp)
        if before is Use.LIT and member.use is not Use.LIT:
            self._turned_off_at[member.output] = asyncio.get_running_loop().time()
        return member.use is not before

    def press(self, *, on: bool) -> None:
        """Turn all off, or turn on those that were lit last: all, if none is known."""
        if on and self.use is Use.LIT:
            return
        since = self.turned_off_at - TOGETHER if on else -math.inf
        for member in self._members:
            lamp = member.lamp
            if lamp and lamp.lit != on and self._off_since(member) >= since:
                lamp.switch(on)
        for member in self._members:
            self.note(member)

    def resend_frames(self) -> None:
        """Have each send its last frame again at once, the newest member last."""
        for member in self._members:
            member.resend()

    def _off_since(self, member: Member) -> float:
        return self._turned_off_at.get(member.output, -math.inf)


def _use_of(lamp: Lamp | None) -> Use:
    if lamp is None or lamp.lit:
        return Use.LIT
    return Use.SHOWING if lamp.in_use else Use.DARK
