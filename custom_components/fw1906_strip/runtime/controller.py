"""Runs one strip inside Home Assistant."""

import asyncio
from collections.abc import Coroutine, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ..const import (
    CONF_AFTER_RESTART,
    CONF_LIVE_PORT,
    CONF_LIVE_SENDERS,
    CONF_POWER_SWITCH,
    DOMAIN,
    LOGGER,
    AfterRestart,
)
from ..strip.engine import Engine, Listeners
from ..strip.errors import StripError
from ..strip.show import Applied, SavedStrip
from ..strip.state.commands import Call, Command, Request, TurnOff, TurnOn
from ..strip.state.undo import Change
from ..strip.transport.base import TransportError
from ..strip.transport.writer import Budget
from .calls.lights import Light, SceneLight
from .calls.refusal import refusal
from .calls.state_writer import StateWriter, Waiters
from .configuration import default_options, layout_of, run_names, runs_data, settings_of
from .connections.lamp import RunLamp
from .connections.live_input import async_listen
from .connections.power_switch import (
    async_create_power_switch,
    async_follow_rename,
    async_follow_switch,
)
from .connections.transports import create_transport
from .devices import async_register_strip
from .storage.files import Storage
from .storage.named_mixes import async_get_named_mixes

type StripConfigEntry = ConfigEntry[Controller]

FIRST_PROBE_WAIT = 1.0
FIRST_COMMANDS: dict[str, Command] = {
    AfterRestart.OFF: TurnOff(clears_layers=False),
    AfterRestart.ON: TurnOn(),
}
REMEMBERED_WARNINGS = 64
BUDGET: HassKey[Budget] = HassKey(f"{DOMAIN}_budget")


def link_signal(entry_id: str) -> SignalType[()]:
    """Return the signal for news about a strip's bridges and its live port."""
    return SignalType(f"{DOMAIN}_link_{entry_id}")


def layers_signal(entry_id: str) -> SignalType[()]:
    """Return the signal for a change of a strip's layers."""
    return SignalType(f"{DOMAIN}_layers_{entry_id}")


class Controller:
    """Joins a strip's engine to its lights, its files and its supply."""

    engine: Engine
    storage: Storage
    named_mixes: Mapping[str, tuple[int, str]]

    def __init__(self, hass: HomeAssistant, entry: StripConfigEntry) -> None:
        """Read the entry, which may change before this controller stops."""
        self.hass = hass
        self._entry = entry
        self.name = entry.title
        self.runs_data = runs_data(entry)
        self.run_names = run_names(entry)
        self.layout = layout_of(entry)
        self.options = default_options(self.layout.chip) | entry.options
        self.device_id = async_register_strip(hass, entry, self.layout)
        self.transports = [create_transport(hass, data) for data in self.runs_data]
        self.state_writer = StateWriter(self.layout.pixel_count)
        self.lights: set[SceneLight] = set()
        self.changes_by_context: dict[str, list[Change]] = {}
        """Collects what the calls of some contexts change, for an undo."""
        self.warn_once = lru_cache(REMEMBERED_WARNINGS)(_warn)
        self.available = False
        self.live_error: str | None = None
        self._tasks: list[asyncio.Task[None]] = []

    async def async_start(self, previous: Controller | None) -> None:
        """Show what was shown before a reload or a restart, or raise StripError."""
        hass, entry, options = self.hass, self._entry, self.options
        await self._async_check_transports()
        power_switch = await async_create_power_switch(hass, options)
        settings = settings_of(entry, self.layout)
        self.named_mixes = await async_get_named_mixes(hass)
        earlier: Engine | SavedStrip
        first_command = None
        if previous:
            self.storage, earlier = previous.storage, previous.engine
            # Taking over a long strip is enough work for one turn of the event loop.
            await asyncio.sleep(0)
        else:
            self.storage = Storage(hass, entry.entry_id)
            earlier = await self.storage.async_load(self.name, settings.calibration)
            first_command = FIRST_COMMANDS.get(options[CONF_AFTER_RESTART])
        engine = self.engine = Engine(
            layout=self.layout,
            settings=settings,
            transports=list(zip(self.run_names, self.transports, strict=True)),
            power_switch=power_switch,
            budget=hass.data.setdefault(BUDGET, Budget()),
            earlier=earlier,
            first_command=first_command,
            listeners=Listeners(
                link_changed=self._async_link_changed,
                pixels_changed=self._async_pixels_changed,
                layers_changed=self._async_layers_changed,
            ),
        )
        self.storage.async_start(engine.save)
        jobs: list[Coroutine[None, None, None]] = engine.start(
            previous.engine if previous else None
        )
        jobs += (
            transport.follow(RunLamp(engine, run, options))
            for run, transport in enumerate(self.transports)
        )
        if port := options[CONF_LIVE_PORT]:
            senders = options[CONF_LIVE_SENDERS]
            jobs.append(
                async_listen(engine, port, senders, self._async_live_port_changed)
            )
        self._async_listen()
        self._tasks = [
            entry.async_create_background_task(hass, job, f"{DOMAIN} {self.name}")
            for job in jobs
        ]
        # A bridge that answers in time spares its lights an unavailable state.
        with suppress(TimeoutError):
            async with asyncio.timeout(FIRST_PROBE_WAIT):
                for link in engine.links:
                    await link.tried.wait()
        self._async_link_changed()

    async def async_stop(self, *, for_good: bool) -> None:
        """Save and stop sending. Unless another goes on, finish what is under way."""
        tasks, self._tasks = self._tasks, []
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self.engine.queue.finish()
        if for_good and tasks:
            await self.engine.settle()
        await self.async_close_transports()
        await self.storage.async_stop()

    async def async_close_transports(self) -> None:
        """Free every socket and file."""
        for transport in self.transports:
            await transport.close()

    @callback
    def async_submit(
        self,
        call: Call,
        callers: Sequence[tuple[Context | None, Mapping[Light, Request]]],
        waiters: Waiters,
        error: Exception | None,
    ) -> None:
        """Queue a call, then write the states, and then let its waiters go on.

        They get the error if there is one, which a scene may have for one light.
        """

        def done(result: Applied | Exception) -> None:
            failure = result if isinstance(result, Exception) else error
            if isinstance(failure, StripError):
                failure = refusal(failure)
            for waiter in waiters:
                if failure and not waiter.done():
                    waiter.set_exception(failure)
            if isinstance(result, Applied):
                self._async_applied(result, callers, waiters)

        if call.requests:
            self.engine.queue.submit(call, done)
        elif error:
            done(error)
        else:
            self.state_writer.async_queue({}, waiters)

    async def _async_check_transports(self) -> None:
        """Raise if no run can work. A bridge may be away, since it is watched for."""
        errors = []
        for transport in self.transports:
            if not transport.probed:
                try:
                    await transport.probe()
                except TransportError as err:
                    errors.append(err)
        if len(errors) == len(self.transports):
            raise errors[0]

    async def _async_hass_stopping(self, event: Event) -> None:
        await self.async_stop(for_good=True)

    @callback
    def _async_listen(self) -> None:
        hass, entry = self.hass, self._entry
        on_unload = entry.async_on_unload
        on_unload(
            hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_hass_stopping)
        )
        if switch := self.options.get(CONF_POWER_SWITCH):
            supply = self.engine.supply
            on_unload(
                async_follow_switch(hass, switch, supply, self.engine.power_was_cut)
            )
            on_unload(async_follow_rename(hass, switch, self._async_switch_renamed))

    @callback
    def _async_applied(
        self,
        applied: Applied,
        callers: Sequence[tuple[Context | None, Mapping[Light, Request]]],
        waiters: Waiters,
    ) -> None:
        changes = []
        if applied.after is not applied.before:
            self.engine.commanded_at = self.hass.loop.time()
        if applied.is_news:
            self.storage.async_state_changed()
            changes = [
                (x.view, context) for context, own in callers for x in own.values()
            ]
            for key in {context.id for context, _ in callers if context}:
                if key in self.changes_by_context:
                    self.changes_by_context[key].append(
                        Change(applied.before, applied.after)
                    )
        self.state_writer.async_refresh(changes, waiters)

    @callback
    def _async_switch_renamed(self, entity_id: str) -> None:
        options = {**self._entry.options, CONF_POWER_SWITCH: entity_id}
        self.hass.config_entries.async_update_entry(self._entry, options=options)

    @callback
    def _async_pixels_changed(self) -> None:
        self.state_writer.async_refresh([(self.layout.whole, None)])
        self.storage.async_state_changed()

    @callback
    def _async_layers_changed(self) -> None:
        self.storage.async_state_changed()
        async_dispatcher_send(self.hass, layers_signal(self._entry.entry_id))

    @callback
    def _async_live_port_changed(self, error: str | None) -> None:
        self.live_error = error
        async_dispatcher_send(self.hass, link_signal(self._entry.entry_id))

    @callback
    def _async_link_changed(self) -> None:
        if self.available != self.engine.available:
            self.available = not self.available
            self.state_writer.async_refresh([(self.layout.whole, None)])
        async_dispatcher_send(self.hass, link_signal(self._entry.entry_id))


def _warn(message: str) -> None:
    LOGGER.warning("%s", message)
