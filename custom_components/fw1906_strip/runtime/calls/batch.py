"""Gathers the calls that arrive together, and puts them in order."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Protocol

from homeassistant.core import Context, HomeAssistant, callback

from ...strip.errors import StripError
from ...strip.hardware.view import View
from ...strip.state.commands import Request, Restore
from .origins import HEARD, Hint, Origin, async_get_origins
from .refusal import refusal

# Each light group on the way passes a call on one iteration later.
BATCH_ITERATIONS = 4
# Waiting calls are slow, as the garbage collector scans all that each holds. A scene
# waits for every one of its calls, so it is enough that a few wait for the batch.
WAITING_PIXEL_CALLS = 20

type Fields = Mapping[str, Any]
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
    width_order: tuple[int, int, int]
    """Sorts the widest light first."""

    @property
    def effect(self) -> str | None:
        """Return the effect or mix that it reports."""

    @property
    def effect_list(self) -> list[str] | None:
        """Return the effects that it can show."""

    def async_refresh(self, context: Context | None) -> None:
        """Write its state if that has changed."""


@dataclass(slots=True, eq=False)
class Call:
    """A call as it reaches one light."""

    light: Light
    context: Context | None
    fields: Fields
    plan: Callable[[Call], Sequence[Request]] | None
    """Returns its requests, unless it has them already, or raises StripError."""
    origin: Origin | None = None
    mix: Restore | None = None
    requests: Sequence[Request] = ()
    waiter: asyncio.Future[None] | None = None
    heard: Hint = field(default_factory=HEARD.get)


class Batcher:
    """Hands over a scene, an area or a list of entities as one batch."""

    def __init__(
        self,
        hass: HomeAssistant,
        prepare: Callable[[Sequence[Call]], Awaitable[None]],
        apply: Callable[[Sequence[Sequence[Call]], Waiters], Awaitable[None]],
    ) -> None:
        """Take what fetches a batch's mixes, and what applies its calls by origin."""
        self._hass = hass
        self._origins = async_get_origins(hass)
        self._prepare = prepare
        self._apply = apply
        self._calls: list[Call] = []
        self._pixel_calls: Counter[str | None] = Counter()
        self._turn = asyncio.Lock()

    @callback
    def async_submit(self, call: Call) -> asyncio.Future[None] | None:
        """Add a call. The future is done once every light has written its state."""
        if not self._calls:
            self._close_after(BATCH_ITERATIONS, self._calls)
        self._calls.append(call)
        if call.light.rank is Rank.PIXEL:
            self._pixel_calls[key := call.context.id if call.context else None] += 1
            if self._pixel_calls[key] > WAITING_PIXEL_CALLS:
                return None
        # A future each, or one cancelled caller would cancel all the others.
        call.waiter = self._hass.loop.create_future()
        return call.waiter

    async def async_flush(self) -> None:
        """Apply the calls so far, after any earlier batch."""
        calls, self._calls = self._calls, []
        self._pixel_calls.clear()
        waiters = [call.waiter for call in calls if call.waiter]
        try:
            for call in calls:
                call.origin = call.origin or self._origins.async_claim(
                    call.context, call.light.entity_id, call.heard
                )
            calls = [call for call in calls if call.origin]
            async with self._turn:
                await self._prepare(calls)
                await self._apply(_planned(calls), waiters)
        except Exception as err:  # noqa: BLE001
            _fail(waiters, err)

    def _close_after(self, iterations: int, calls: list[Call]) -> None:
        if iterations:
            self._hass.loop.call_soon(self._close_after, iterations - 1, calls)
        elif calls is self._calls:
            self._hass.async_create_task(self.async_flush())


def _planned(calls: Iterable[Call]) -> list[list[Call]]:
    """Return the calls of each origin that is not refused, in the order of applying.

    Origins go as they came. The widest goes first, so that the narrower wins, among
    the lights of one origin and among unrelated calls that were made at once.
    """
    by_origin: dict[Origin, list[Call]] = {}
    for call in sorted(calls, key=lambda call: call.light.width_order):
        assert call.origin
        by_origin.setdefault(call.origin, []).append(call)
    places: dict[object, int] = {}

    def order(origin: Origin) -> tuple[int, int, int]:
        iteration, number = origin.when
        context = by_origin[origin][0].context
        key = iteration, context and context.id
        return iteration, places.setdefault(key, len(places)), number

    planned = []
    for origin in sorted(by_origin, key=order):
        refused = False
        for call in by_origin[origin]:
            try:
                call.requests = call.plan(call) if call.plan else call.requests
            except StripError as err:
                refused = True
                _fail([call.waiter], refusal(err))
            for request in call.requests:
                request.cause = origin
        if origin.is_scene or not refused:
            planned.append(by_origin[origin])
    return planned


def _fail(waiters: Iterable[asyncio.Future[None] | None], error: Exception) -> None:
    for waiter in waiters:
        if waiter and not waiter.done():
            waiter.set_exception(error)
