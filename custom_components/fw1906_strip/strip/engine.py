"""A running strip: joins the steps from a batch of requests to the transports."""

import asyncio
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from .color.calibration import Calibration
from .hardware.layout import Layout
from .hardware.view import View
from .output.frame import Output
from .output.lookahead import Lookahead
from .power.meter import Meter
from .power.supply import Power, PowerSwitch, Supply
from .render.clock import Clock
from .render.effects import EFFECTS
from .render.flashes import Flashes
from .render.layers import LIVE, LIVE_SECONDS, LayerOptions, Layers
from .render.renderer import Renderer
from .render.snapshot import StripSnapshot
from .state.commands import Command, Flash, Request, TurnOff, TurnOn
from .state.edit import Edit
from .state.pixel_state import PixelState
from .state.pixel_type import PixelType
from .transport.base import Transport
from .transport.link import Link
from .transport.writer import KEEP_ALIVE, MIN_INTERVAL, FrameBuffer


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that shape a strip's frames."""

    calibration: Calibration
    default_transition: float
    max_current_ma: float
    channel_current_ma: float | None
    supply_voltage: float


class Listeners(NamedTuple):
    """What a strip tells its owner about, apart from the requests it was given."""

    link_changed: Callable[[], None]
    effect_finished: Callable[[View], None]
    layers_changed: Callable[[], None]
    frame_rendered: Callable[[], None]


class Engine:
    """Everything that one strip needs. Its owner runs the tasks."""

    def __init__(
        self,
        *,
        layout: Layout,
        settings: Settings,
        transports: Sequence[tuple[str, Transport]],
        power_switch: PowerSwitch | None,
        snapshot: StripSnapshot,
        first_command: Command | None,
        listeners: Listeners,
    ) -> None:
        """Show a snapshot, changed by the first command, on a named transport a run."""
        self.layout = layout
        self.settings = settings
        self.calibration = settings.calibration
        self._listeners = listeners
        self._lent = False
        self.revision = 0
        """Rises whenever the lights change."""
        self._live_cut_until = 0.0
        self.clock = Clock()
        now, epoch = self.clock.now(), self.clock.epoch()

        lights, kind = snapshot.lights, PixelType(self.calibration, EFFECTS)
        self.state = PixelState(kind, layout.pixel_count, lights.pixels)
        if first_command:
            saved = self.state.pixels.copy()
            Edit(self.state, [Request(layout.whole, first_command)]).apply()
            if self.state.pixels != saved:
                lights = lights._replace(fades=None)
        self.lit = self.state.is_on(layout.whole)
        self._renderer = Renderer(self.state, now)
        self._renderer.resume(lights, now, epoch)
        self._flashes = Flashes()
        self.layers = Layers(self.state, listeners.layers_changed)
        self.layers.resume(snapshot.layers, now, epoch)

        self._output = Output(
            layout,
            self.calibration,
            channel_current_ma=settings.channel_current_ma,
            max_current_ma=settings.max_current_ma,
        )
        self.frame = self._output.black
        self._lookahead = Lookahead(
            lambda at: self._output.frame(self._renderer.render(at, None))
        )
        self.meter = Meter(settings.supply_voltage)
        self.links = [
            Link(name, transport, partial(self._link_changed, run))
            for run, (name, transport) in enumerate(transports)
        ]
        self.buffer = FrameBuffer(self.links, self._render)
        needed = self.lit or bool(self.layers) or lights.fades is not None
        self.supply = Supply(power_switch, needed, self._supply_changed)

    def start(self, previous: Engine | None) -> list[Coroutine[None, None, None]]:
        """Go on from the engine before a reload, and return the tasks to run."""
        if previous:
            for writer in self.buffer.writers:
                writer.free_at = max(old.free_at for old in previous.buffer.writers)
            for link in self.links:
                link.booting_until = max(old.booting_until for old in previous.links)
            self.supply.continue_from(previous.supply)
        self._supply_changed()
        return [
            *(writer.run() for writer in self.buffer.writers),
            *(link.watch() for link in self.links),
            self.supply.run(),
        ]

    @property
    def available(self) -> bool:
        """Return whether any run can be reached."""
        return any(link.available for link in self.links)

    @property
    def in_use(self) -> bool:
        """Return whether anything needs the LEDs."""
        return (
            bool(self.lit or self._lent or self._flashes or self.layers)
            or self.frame.data != self._output.black.data
        )

    def standby_frames(self) -> list[bytes]:
        """Return what a plain turn-on would show on each run, with effects held."""
        state = PixelState(self.state.kind, self.layout.pixel_count, self.state.pixels)
        Edit(state, [Request(self.layout.whole, TurnOn())]).apply()
        return self._output.frame(Renderer(state, 0).render(0, None)).data

    def snapshot(self, *, for_restart: bool) -> StripSnapshot:
        """Return what a later engine needs to show the same."""
        now, epoch = self.clock.now(), self.clock.epoch()
        lights = self._renderer.snapshot(now, epoch, for_restart=for_restart)
        return StripSnapshot(
            lights, self.layers.snapshot(now, epoch, for_restart=for_restart)
        )

    def shown_brightness(self, view: View) -> float:
        """Return the brightness that a view has reached in its fade."""
        return self._renderer.brightness(view, self.clock.now())

    def apply(self, requests: Sequence[Request]) -> bool:
        """Apply a batch, given widest first. Return whether there is news to store."""
        now, fades = self.clock.now(), self._renderer.fades
        before, had_long_fade = self.state.pixels.copy(), fades.are_long(now).any()
        if (touched := self._renderer.apply(requests, now)) is not None:
            self.revision += 1
            self._flashes.cancel(touched)
            self.lit = self.state.is_on(self.layout.whole)
        replays = False
        for request in requests:
            command = request.command
            if isinstance(command, Flash):
                self._flashes.start(self.state, request.view, command, now)
            elif isinstance(command, TurnOn) and command.effect in EFFECTS:
                replays |= EFFECTS[command.effect].duration is not None
        self._changed()
        return bool(replays or had_long_fade or self.state.pixels != before)

    def draw(self, requests: Sequence[Request], layer: LayerOptions) -> None:
        """Apply requests to a layer instead of the lights."""
        self.layers.draw(requests, layer, self.clock.now())
        self._changed()

    def clear_layer(self, name: str | None, view: View, transition: float) -> None:
        """Take some pixels out of a layer, or out of all."""
        self.layers.clear(name, view, transition, self.clock.now())
        if self.supply.power is Power.OFF:
            self.layers.drop_ended()
        self._changed()

    def show_live(self, triplets: bytes) -> None:
        """Show a frame of live input, unless its power was cut while it showed."""
        if (now := asyncio.get_running_loop().time()) < self._live_cut_until:
            self._live_cut_until = now + LIVE_SECONDS
            return
        self.layers.show_live(
            triplets, self.settings.default_transition, self.clock.now()
        )
        self._claim_power()
        self.buffer.mark_dirty(window=0)

    def power_was_cut(self) -> None:
        """End all that needs the supply, which would otherwise be switched on again."""
        if any(layer.name == LIVE for layer in self.layers.active):
            self._live_cut_until = asyncio.get_running_loop().time() + LIVE_SECONDS
        self.clear_layer(None, self.layout.whole, 0)
        self.apply([Request(self.layout.whole, TurnOff())])

    async def settle(self) -> None:
        """Once the writers have stopped, leave the LEDs at what a restart will show."""
        if self.supply.power is not Power.ON:
            return
        now = self.clock.now()
        left = self._renderer.fades.left_after_restart(now)
        picture = self.layers.lasting_over(self._renderer.render(now, left), now)
        last = zip(self.buffer.writers, self._output.frame(picture).data, strict=True)
        await asyncio.gather(*(writer.send_last(data) for writer, data in last))

    def set_lent(self, lent: bool) -> None:
        """Keep the supply on but send nothing, while another sender has the strip."""
        self._lent = lent
        self._changed()

    def _changed(self) -> None:
        self._lookahead.clear()
        self._claim_power()
        self.buffer.mark_dirty()

    def _render(self, ahead: float) -> tuple[list[bytes] | None, float | None]:
        power = self.supply.power
        wait = None
        if power is Power.ON:
            wait = self._render_at(self.clock.now() + ahead)
        else:
            self.frame = self._output.black
        self._meter_frame()
        self._claim_power()
        self._listeners.frame_rendered()
        silent = power is Power.OFF or (self._lent and power is Power.ON)
        return None if silent else self.frame.data, wait

    def _render_at(self, now: float) -> float | None:
        renderer = self._renderer
        if renderer.only_effects_move(now) and not (self._flashes or self.layers):
            self.frame = self._lookahead.frame(now)
            return 0
        for view in renderer.finish_effects(now):
            self.lit = self.state.is_on(self.layout.whole)
            self.revision += 1
            self._listeners.effect_finished(view)
        picture = renderer.render(now, renderer.fades.left(now))
        wait = renderer.next_change(now)
        if self._flashes:
            picture, wait = self._flashes.over(picture, now), 0
        if self.layers:
            picture = self.layers.over(picture, now)
            waits = wait, *self.layers.next_changes(now)
            wait = min((each for each in waits if each is not None), default=None)
        self.frame = self._output.frame(picture)
        return wait

    def _meter_frame(self) -> None:
        has_power = self.supply.power is not Power.OFF
        currents = zip(self.links, self.frame.currents_ma, strict=True)
        current = sum(ma for link, ma in currents if has_power and link.available)
        self.meter.record(current, self.frame.limited)

    def _claim_power(self) -> None:
        self.supply.set_needed(self.in_use)

    def _supply_changed(self) -> None:
        power = self.supply.power
        self.clock.set_paused(power is not Power.ON)
        if power is Power.OFF:
            self.frame = self._output.black
            self.layers.drop_ended()
            self._claim_power()
            self._renderer.fade_in(
                self.settings.default_transition * self.lit, self.clock.now()
            )
        # FW1906 chips show white from power-on until their first frame.
        self.buffer.keep_alive = MIN_INTERVAL if power is Power.STARTING else KEEP_ALIVE
        for link in self.links:
            link.set_resting(power is Power.OFF)
        self.buffer.mark_dirty()

    def _link_changed(self, run: int) -> None:
        self._meter_frame()
        self.buffer.writers[run].resend()
        self._listeners.link_changed()
