"""A running strip: joins the steps from a batch of requests to the transports."""

import asyncio
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from .color.calibration import Calibration
from .hardware.layout import Layout
from .hardware.view import View
from .output.dimming import Dimmer, Dimming
from .output.frame import Frame, Framer
from .output.glide import Glide
from .output.lookahead import Lookahead
from .power.meter import Meter
from .power.supply import Power, PowerSwitch, Supply
from .render.aim import change_of
from .render.clock import Clock
from .render.effects import EFFECTS
from .render.layers import LIVE, LIVE_SECONDS, Layers
from .render.lighting import Lighting
from .render.picture import half_rows
from .render.renderer import Renderer
from .render.saved import LayerOptions, SavedStrip
from .render.stage import Stage
from .state.commands import Command, Request, TurnOff, TurnOn
from .state.edit import Edit
from .state.pixel_state import PixelState
from .state.pixel_type import PixelType
from .state.rooms import taking_part
from .transport.base import Transport
from .transport.link import Link
from .transport.writer import KEEP_ALIVE, MIN_INTERVAL, WINDOW, Budget, FrameBuffer

MOST_OF_THE_LOAD = 0.9
LARGE_BATCH = 2048
"""In pixels. So many different ones take some milliseconds."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that shape a strip's frames."""

    calibration: Calibration
    dimming: Dimming
    segments: Sequence[View]
    reports_progress: bool
    default_transition: float
    max_current_ma: float
    channel_current_ma: float | None
    supply_voltage: float


class Listeners(NamedTuple):
    """What a strip tells its owner about, apart from the requests it was given."""

    link_changed: Callable[[], None]
    pixels_changed: Callable[[View], None]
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
        budget: Budget,
        saved: SavedStrip,
        first_command: Command | None,
        listeners: Listeners,
    ) -> None:
        """Show what was saved, after a first command, on a named transport a run."""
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

        dimmer = Dimmer(
            self.calibration, settings.dimming, layout.pixel_count, settings.segments
        )
        kind, pixels = PixelType(self.calibration, EFFECTS, dimmer.floor), saved.lights
        self.state = PixelState(kind, layout.pixel_count, pixels.pixels)
        if first_command:
            first = Edit(self.state, [Request(layout.whole, first_command)]).state
            if first.pixels != self.state.pixels or not first.is_on(layout.whole):
                self.state, pixels = first, pixels._replace(fades=None)
        self.lit = self.state.is_on(layout.whole)
        self._renderer = Renderer(self.state, now)
        self._renderer.resume(pixels, now, epoch)
        self.lighting = Lighting(
            self._renderer, self.clock, truthful=settings.reports_progress
        )
        self.layers = Layers(self.state, listeners.layers_changed)
        self.layers.resume(saved.layers, now, epoch)
        self.takes_live_input = saved.takes_live_input
        self._stage = Stage(self._renderer, self.lighting.flashes, self.layers)

        self._framer = Framer(
            layout,
            dimmer,
            channel_current_ma=settings.channel_current_ma,
            max_current_ma=settings.max_current_ma,
        )
        self.frame = self._framer.black
        self._glide: Glide | None = None
        self._lookahead = Lookahead(
            lambda at: self._framer.at_rest(self._renderer.render(at, None))
        )
        self.meter = Meter(settings.supply_voltage)
        self.links = [
            Link(name, transport, partial(self._link_changed, run))
            for run, (name, transport) in enumerate(transports)
        ]
        self.buffer = FrameBuffer(self.links, self._render, budget)
        needed = self.lit or bool(self.layers) or pixels.fades is not None
        self.supply = Supply(power_switch, needed, self._supply_changed)

    def start(self, previous: Engine | None) -> list[Coroutine[None, None, None]]:
        """Go on from the engine before a reload, and return the tasks to run."""
        if previous:
            for writer in self.buffer.writers:
                writer.free_at = max(old.free_at for old in previous.buffer.writers)
            for link in self.links:
                link.booting_until = max(old.booting_until for old in previous.links)
            self._live_cut_until = previous._live_cut_until  # noqa: SLF001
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
            bool(self.lit or self._lent or self.lighting.flashes or self.layers)
            or self.frame.data != self._framer.black.data
        )

    def standby_frames(self) -> list[bytes]:
        """Return what a plain turn-on would show on each run, with effects held."""
        whole = self.layout.whole
        state = Edit(
            self.state, [Request(whole, TurnOff()), Request(whole, TurnOn())]
        ).state
        picture = Renderer(state, 0).render(0, None)
        return self._framer.at_rest(picture).data

    def save(self, *, for_restart: bool) -> SavedStrip:
        """Return what a later engine needs to show the same."""
        now, epoch = self.clock.now(), self.clock.epoch()
        return SavedStrip(
            self._renderer.save(now, epoch, for_restart=for_restart),
            self.layers.save(now, epoch, for_restart=for_restart),
            self.takes_live_input,
        )

    def limited_to(self, views: Sequence[View]) -> float:
        """Return the share of their brightness that the limit leaves some lights.

        It is 1 if others take part of the load, as dimming these then shows at once.
        """
        exact = self.frame.exact
        own = np.zeros_like(exact[:, :1])
        for view in views:
            own[half_rows(view.halves), :, view.path] = 1
        for layer in self.layers.active:
            own *= 1 - layer.opacity.target
        if (exact * own).sum() < MOST_OF_THE_LOAD * exact.sum():
            return 1
        return float(self._framer.share(exact) ** (1 / self.calibration.gamma))

    def apply(self, requests: Sequence[Request]) -> bool:
        """Apply a batch, whole or not at all. Return whether there is news to store."""
        self._advance()
        is_news = self.lighting.apply(self.lighting.resolve(requests))
        self._lights_changed()
        return is_news

    async def apply_in_turns(self, requests: Sequence[Request]) -> bool:
        """Do the same, but leave the loop free while a large batch is worked out."""
        if sum(request.view.length for request in requests) < LARGE_BATCH:
            return self.apply(requests)
        self._advance()
        resolved, revision = self.lighting.resolve(requests), self.revision
        change = await asyncio.get_running_loop().run_in_executor(
            None, change_of, self.state.copy(), resolved
        )
        self._advance()
        if revision != self.revision:
            return self.apply(requests)
        is_news = self.lighting.apply(resolved, change)
        self._lights_changed()
        return is_news

    def draw(self, requests: Sequence[Request], layer: LayerOptions) -> None:
        """Apply requests to a layer instead of the lights."""
        requests = taking_part(requests, self.calibration)
        self.layers.draw(requests, layer, self._advance(), self.clock.lag)
        # A layer that expires at once must not switch the supply on.
        self._advance()
        self._changed()

    def clear_layer(self, name: str | None, view: View, transition: float) -> None:
        """Take some pixels out of a layer, or out of all."""
        now, was_live = self._advance(), self.layers.find(LIVE)
        self.layers.clear(name, view, transition, now)
        if was_live and not was_live.is_active:
            self._live_cut_until = asyncio.get_running_loop().time() + LIVE_SECONDS
        if self.supply.power is Power.OFF:
            self.layers.drop_ended()
        self._changed()

    def set_live_input(self, taken: bool) -> None:
        """Take live input from now on, or no longer."""
        self.takes_live_input = taken
        if not taken:
            self.clear_layer(LIVE, self.layout.whole, self.settings.default_transition)
        self._live_cut_until = 0

    def show_live(self, triplets: bytes) -> None:
        """Show a frame of live input, unless that was cleared and has not paused."""
        if (now := asyncio.get_running_loop().time()) < self._live_cut_until:
            self._live_cut_until = now + LIVE_SECONDS
        elif self.takes_live_input:
            fade_out = self.settings.default_transition
            self.layers.show_live(triplets, fade_out, self.clock.now())
            self._changed(window=0)

    def power_was_cut(self) -> None:
        """End all that needs the supply, which would otherwise be switched on again."""
        self.clear_layer(None, self.layout.whole, 0)
        self.apply([Request(self.layout.whole, TurnOff())])

    async def settle(self) -> None:
        """Once the writers have stopped, leave the LEDs at what a restart will show."""
        if self.supply.power is not Power.ON:
            return
        frame = self._framer.at_rest(self._stage.after_restart(self.clock.now()))
        last = zip(self.buffer.writers, frame.data, strict=True)
        await asyncio.gather(*(writer.send_last(data) for writer, data in last))

    def set_lent(self, lent: bool) -> None:
        """Keep the supply on but send nothing, while another sender has the strip."""
        self._lent = lent
        self._changed()

    def _advance(self) -> float:
        """Do all that time has brought about, and return the time."""
        if self.supply.power is not Power.ON:
            self._set_clock()
        now = self.clock.now()
        self.lighting.flashes.advance(now)
        if self.layers.advance(now):
            self._forget_frames()
        for view in self._renderer.advance(now):
            self._lights_changed()
            self._listeners.pixels_changed(view)
        return now

    def _set_clock(self) -> None:
        """Let fades and layers wait while the LEDs have no power."""
        lag = self.clock.lag
        self.clock.set_paused(self.supply.power is not Power.ON)
        for renderer in self._renderer, *(x.renderer for x in self.layers.top_down):
            renderer.players.skip(self.clock.lag - lag)

    def _lights_changed(self) -> None:
        self.revision += 1
        self.lit = self.state.is_on(self.layout.whole)
        self._changed()

    def _changed(self, window: float = WINDOW) -> None:
        self._forget_frames()
        self._claim_power()
        self.buffer.mark_dirty(window)

    def _forget_frames(self) -> None:
        self._lookahead.clear()
        self._glide = None

    def _render(self, ahead: float) -> tuple[list[bytes] | None, float | None]:
        power, wait = self.supply.power, None
        if power is Power.ON:
            time = self._advance() + ahead
            self.frame, wait = self._frame_at(time), self._stage.next_change(time)
        else:
            self.frame = self._framer.black
        self._meter_frame()
        self._claim_power()
        self._listeners.frame_rendered()
        silent = power is Power.OFF or (self._lent and power is Power.ON)
        return None if silent else self.frame.data, wait

    def _frame_at(self, time: float) -> Frame:
        if self._stage.only_loops(time):
            return self._lookahead.frame(time)
        picture, moving = self._stage.picture(time)
        if not moving.any():
            return self._framer.at_rest(picture)
        if self._glide is None:
            self._glide = self._framer.glide(self.frame, self._stage.goal(time))
        return self._framer.in_fade(picture, moving, self._glide, self.frame)

    def _meter_frame(self) -> None:
        has_power = self.supply.power is not Power.OFF
        currents = zip(self.links, self.frame.currents_ma, strict=True)
        current = sum(ma for link, ma in currents if has_power and link.available)
        self.meter.record(current, self.frame.limited)

    def _claim_power(self) -> None:
        self.supply.set_needed(self.in_use)

    def _supply_changed(self) -> None:
        power = self.supply.power
        self._set_clock()
        if power is Power.OFF:
            self.frame = self._framer.black
            self._forget_frames()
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
