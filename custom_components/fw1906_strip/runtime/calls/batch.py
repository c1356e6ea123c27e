"""Gathers the calls that arrive together."""

import asyncio
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple, Protocol

from homeassistant.core import Context, callback

from ...strip.hardware.view import View
from ...strip.state.codec import MIX_PREFIX
from ...strip.state.commands import Request, TurnOn

# Each light group on the way passes a call on one iteration later.
BATCH_ITERATIONS = 4
# Waiting calls are slow, as the garbage collector scans all that each holds. A scene
# waits for every one of its calls, so it is enough that a few wait for the batch.
WAITING_PIXEL_CALLS = 20

type Waiters = Sequence[asyncio.Future[None]]


class Rank(IntEnum):
    """Which of two lights on the same LEDs counts as the narrower."""

    STRIP = 0
    SEGMENT = 1
    PIXEL = 2


class Light(Protocol):
    """A light entity, as the runtime sees it."""

    entity_id: str
    key: str
    view: View
    rank: Rank

    @property
    def effect(self) -> str | None:
        """Return the effect or mix that it reports."""

    @property
    def effect_list(self) -> list[str] | None:
        """Return the effects that it can show."""

    def async_refresh(self, context: Context | None) -> None:
        """Write its state if that has changed."""


class Call(NamedTuple):
    """A request to one light."""

    request: Request
    light: Light
    context: Context | None

    @property
    def mix(self) -> str | None:
        """Return the name of the mix that it asks for."""
        command = self.request.command
        effect = command.effect if isinstance(command, TurnOn) else None
        return effect if effect and effect.startswith(MIX_PREFIX) else None


class Batch:
    """The calls so far."""

    def __init__(self) -> None:
        """Start with none."""
        self.calls: list[Call] = []
        self.waiters: list[asyncio.Future[None]] = []
        self.reached: dict[str, dict[Light, bool]] = {}
        """For each context's id, whether it came to a light more than once."""
        self.passed_on_mixes: set[tuple[str, str]] = set()

    def in_order(self) -> list[Call]:
        """Return the calls in the order in which they apply."""
        calls = self.calls
        if self.passed_on_mixes:
            calls = [call for call in calls if not self._is_stray(call)]
        return widest_first(calls)

    def _is_stray(self, call: Call) -> bool:
        """Return whether a group handed one member's mix to another.

        That other one got no call of its own, so it already matches the scene.
        """
        context = call.context.id if call.context else ""
        is_groups = (context, call.mix) in self.passed_on_mixes
        return is_groups and not self.reached[context].get(call.light)


class Batcher:
    """Hands over a scene, an area or a list of entities as one batch."""

    def __init__(self, apply: Callable[[Sequence[Call], Waiters], None]) -> None:
        """Start with no calls."""
        self._apply = apply
        self._loop = asyncio.get_running_loop()
        self._batch: Batch | None = None
        self._toggled: list[Light] = []

    @callback
    def async_submit(
        self, call: Call, *, once: bool = False
    ) -> asyncio.Future[None] | None:
        """Add a call. The future is done once every light has written its state.

        With `once`, a context's second call to a light is dropped, since it is a light
        group that passed it on.
        """
        if (batch := self._batch) is None:
            batch = self._batch = Batch()
            self._flush_after(BATCH_ITERATIONS, batch)
        light, context = call.light, call.context
        is_repeat = is_one_of_many = False
        if once and context:
            reached = batch.reached.setdefault(context.id, {})
            is_repeat = reached[light] = light in reached
            is_one_of_many = len(reached) > WAITING_PIXEL_CALLS
            if is_repeat and call.mix:
                batch.passed_on_mixes.add((context.id, call.mix))
        if not is_repeat:
            batch.calls.append(call)
        if is_one_of_many and light.rank is Rank.PIXEL:
            return None
        # A future each, or one cancelled caller would cancel all the others.
        batch.waiters.append(waiter := self._loop.create_future())
        return waiter

    async def async_toggle_leader(self, light: Light) -> Light:
        """Return the widest light on the same LEDs that is toggled along with one."""
        if light.rank is not Rank.PIXEL:
            self._toggled.append(light)
        try:
            await asyncio.sleep(0)
            together = [
                other for other in self._toggled if other.view.overlaps(light.view)
            ]
            return min(
                [light, *together], key=lambda one: _width_order(one.view, one.rank)
            )
        finally:
            if light.rank is not Rank.PIXEL:
                self._loop.call_soon(self._toggled.remove, light)

    def _flush_after(self, iterations: int, batch: Batch) -> None:
        if iterations:
            self._loop.call_soon(self._flush_after, iterations - 1, batch)
        elif batch is self._batch:
            self.async_flush()

    @callback
    def async_flush(self) -> None:
        """Apply the calls."""
        batch, self._batch = self._batch, None
        if batch is None:
            return
        try:
            self._apply(batch.in_order(), batch.waiters)
        except Exception as err:  # noqa: BLE001
            for waiter in batch.waiters:
                if not waiter.done():
                    waiter.set_exception(err)


def widest_first(calls: Sequence[Call]) -> list[Call]:
    """Order calls so that the narrower light wins."""
    return sorted(
        calls, key=lambda call: _width_order(call.request.view, call.light.rank)
    )


def _width_order(view: View, rank: Rank) -> tuple[int, int, int]:
    return -view.length, -view.halves.bit_count(), rank
