"""Runs one strip inside Home Assistant."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress

from homeassistant.components.homeassistant.scene import EVENT_SCENE_RELOADED
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.signal_type import SignalType

from ..const import CONF_AFTER_RESTART, CONF_POWER_SWITCH, DOMAIN, AfterRestart
from ..strip.engine import Engine, Listeners, Snapshot
from ..strip.hardware.layout import View
from ..strip.state.commands import Command, Request, TurnOff, TurnOn
from ..strip.state.mixes import Mixes
from .batch import Batcher, Call, Rank, Waiters
from .configuration import default_options, layout_of, settings_of
from .power_switch import (
    async_create_power_switch,
    async_follow_rename,
    async_follow_switch,
)
from .scenes import async_effects_in_scenes
from .state_writer import StateWriter
from .storage import SavedState, StateStore
from .transports import create_transport

type StripConfigEntry = ConfigEntry[Controller]

FIRST_PROBE_WAIT = 1.0
FIRST_COMMANDS: dict[str, Command] = {
    AfterRestart.OFF: TurnOff(),
    AfterRestart.ON: TurnOn(),
}


def link_signal(entry_id: str) -> SignalType[()]:
    """Return the signal for news about a strip's bridge."""
    return SignalType(f"{DOMAIN}_link_{entry_id}")


class Controller:
    """Joins a strip's engine to its lights, its state file and its supply."""

    engine: Engine

    def __init__(self, hass: HomeAssistant, entry: StripConfigEntry) -> None:
        """Read the entry, which may change before this controller stops."""
        self._hass = hass
        self._entry = entry
        self.data = entry.data
        self.unique_id = entry.unique_id
        self.layout = layout_of(entry.data)
        self.options = default_options(self.layout.chip) | entry.options
        self.device_id = self._async_register_device()
        self.transport = create_transport(hass, entry.data)
        self.state_writer = StateWriter(self.layout.pixel_count)
        self.batcher = Batcher(self._async_apply)
        self.frame_listeners: set[Callable[[], None]] = set()
        self._store = StateStore(hass, entry.entry_id)
        self.mixes = Mixes(self._mixes_in_use)
        self.loaded_mixes: set[str] = set()
        self._tasks: list[asyncio.Task[None]] = []
        self._available = False

    async def async_start(self, previous: Controller | None) -> None:
        """Show what was shown before a reload or a restart, or raise StripError."""
        hass, entry = self._hass, self._entry
        if not self.transport.probed:
            await self.transport.probe()
        if previous:
            snapshot, first_command = previous.engine.snapshot(), None
            self.mixes.adopt(previous.mixes)
            self.loaded_mixes = previous.loaded_mixes
        else:
            snapshot = await self._async_load()
            first_command = FIRST_COMMANDS.get(self.options[CONF_AFTER_RESTART])
        engine = self.engine = Engine(
            name=entry.title,
            layout=self.layout,
            settings=settings_of(self.options, self.layout),
            transport=self.transport,
            power_switch=await async_create_power_switch(hass, self.options),
            mixes=self.mixes,
            snapshot=snapshot,
            first_command=first_command,
            listeners=Listeners(
                link_changed=self._async_link_changed,
                effect_finished=self._async_effect_finished,
                frame_rendered=self._async_frame_rendered,
            ),
            previous=previous.engine if previous else None,
        )
        engine.start()
        self._async_listen()
        self._tasks = [
            entry.async_create_background_task(hass, job, f"{DOMAIN} {entry.title}")
            for job in (engine.writer.run(), engine.link.watch(), engine.supply.run())
        ]
        # A bridge that answers in time spares its lights an unavailable state.
        with suppress(TimeoutError):
            async with asyncio.timeout(FIRST_PROBE_WAIT):
                await engine.link.tried.wait()
        self._async_link_changed()
        self._async_save_soon()

    async def async_stop(self, *, for_good: bool) -> None:
        """Save and stop sending. Unless another goes on, finish what is under way."""
        self.batcher.async_flush()
        tasks, self._tasks = self._tasks, []
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        if for_good and tasks:
            await self.engine.settle()
        await self.transport.close()
        await self._store.async_flush(self._state)

    async def _async_hass_stopping(self, event: Event) -> None:
        await self.async_stop(for_good=True)

    @callback
    def _async_register_device(self) -> str:
        entry, layout = self._entry, self.layout
        device = dr.async_get(self._hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers={(DOMAIN, entry.entry_id)},
            name=entry.title,
            manufacturer=layout.chip.manufacturer,
            model=f"{layout.chip.name} strip",
            model_id=f"{layout.chip_count} x {layout.wiring.letters}",
        )
        return device.id

    async def _async_load(self) -> Snapshot:
        snapshot, mixes = await self._store.async_load(self._entry.title)
        self.mixes.load(mixes)
        self.loaded_mixes = set(mixes)
        return snapshot

    @callback
    def _async_listen(self) -> None:
        hass, on_unload = self._hass, self._entry.async_on_unload
        on_unload(
            hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_hass_stopping)
        )
        on_unload(hass.bus.async_listen(EVENT_SCENE_RELOADED, self._async_save_soon))
        if switch := self.options.get(CONF_POWER_SWITCH):
            supply = self.engine.supply
            on_unload(async_follow_switch(hass, switch, supply, self._async_power_cut))
            on_unload(async_follow_rename(hass, switch, self._async_switch_renamed))

    @callback
    def _async_apply(self, calls: Sequence[Call], waiters: Waiters = ()) -> None:
        self.engine.apply([call.request for call in calls])
        self.state_writer.async_refresh(
            ((call.request.view, call.context) for call in calls), waiters
        )
        self._async_save_soon()

    @callback
    def _async_power_cut(self) -> None:
        request = Request(self.layout.whole, TurnOff())
        self._async_apply([Call(request, Rank.STRIP, None)])

    @callback
    def _async_switch_renamed(self, entity_id: str) -> None:
        options = {**self._entry.options, CONF_POWER_SWITCH: entity_id}
        self._hass.config_entries.async_update_entry(self._entry, options=options)

    @callback
    def _async_effect_finished(self, view: View) -> None:
        self.state_writer.async_refresh([(view, None)])
        self._async_save_soon()

    @callback
    def _async_frame_rendered(self) -> None:
        for listener in self.frame_listeners:
            listener()

    @callback
    def _async_link_changed(self) -> None:
        if self._available != self.engine.link.available:
            self._available = not self._available
            self.state_writer.async_refresh([(self.layout.whole, None)])
        async_dispatcher_send(self._hass, link_signal(self._entry.entry_id))

    @callback
    def _async_save_soon(self, event: Event | None = None) -> None:
        self._store.async_save_soon(self._state)

    def _state(self) -> SavedState:
        return SavedState(self.engine.snapshot(), self.mixes.export())

    def _mixes_in_use(self) -> set[str]:
        in_scenes = async_effects_in_scenes(self._hass)
        reported = {light.effect for light in self.state_writer.wide if light.effect}
        return reported | (self.loaded_mixes if in_scenes is None else in_scenes)
