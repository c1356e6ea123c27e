"""A running strip: joins the steps from a batch of requests to the transport."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
import time
from typing import NamedTuple

from .color.calibration import Calibration
from .hardware.layout import Layout, View
from .output.frame import Output
from .power.meter import Meter
from .power.supply import Power, PowerSwitch, Supply
from .render.clock import Clock
from .render.effects import EFFECTS
from .render.renderer import Renderer
from .state.commands import Command, Flash, Request
from .state.edit import Edit
from .state.mixes import Mixes
from .state.pixel import ActiveEffect, Pixel
from .state.pixel_state import PixelState
from .state.pixel_type import PixelType
from .transport.base import Transport
from .transport.link import Link
from .transport.writer import KEEP_ALIVE, MIN_INTERVAL, Writer


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that shape a strip's frames."""

    calibration: Calibration
    default_transition: float
    reverse: bool
    max_current_ma: float
    channel_current_ma: float
    supply_voltage: float


class Snapshot(NamedTuple):
    """The pixels, and the Unix time at which each effect started."""

    pixels: Sequence[Pixel]
    starts: Mapping[ActiveEffect, float]


class Listeners(NamedTuple):
    """What a strip tells its owner about, apart from the requests it was given."""

    link_changed: Callable[[], None]
    effect_finished: Callable[[View], None]
    frame_rendered: Callable[[], None]


class Engine:
    """Everything that one strip needs. Its owner runs the tasks."""

    def __init__(
        self,
        *,
        name: str,
        layout: Layout,
        settings: Settings,
        transport: Transport,
        power_switch: PowerSwitch | None,
        mixes: Mixes,
        snapshot: Snapshot,
        first_command: Command | None,
        listeners: Listeners,
        previous: Engine | None,
    ) -> None:
        """Show a snapshot, going on from the engine before a reload."""
        self.layout = layout
        self.settings = settings
        self._listeners = listeners
        self._lent = False
        self.clock = Clock()

        self.calibration = settings.calibration
        self.state = PixelState(
            PixelType(self.calibration, EFFECTS), layout.pixel_count, mixes
        )
        self.state.load(snapshot.pixels)
        if first_command:
            Edit(self.state).apply(Request(layout.whole, first_command))
        self._lit = self.state.is_lit
        self.renderer = Renderer(self.state)
        if previous and previous.layout.whole == layout.whole:
            self.clock = previous.clock
            self.renderer.fades = previous.renderer.fades
        self._show(snapshot)
        self._output = Output(
            layout,
            gamma=settings.calibration.gamma,
            reverse=settings.reverse,
            channel_current_ma=settings.channel_current_ma,
            max_current_ma=settings.max_current_ma,
        )
        self.frame = self._output.black
        self.meter = Meter(settings.supply_voltage)
        self.link = Link(name, transport, self._link_changed)
        self.writer = Writer(self.link, self._render)
        self.supply = Supply(power_switch, self._lit, self._supply_changed)
        if previous:
            self.writer.free_at = previous.writer.free_at
            self.link.booting_until = previous.link.booting_until
            self.supply.continue_from(previous.supply)

    def start(self) -> None:
        """Act on the supply's state, now that the listeners can reach the engine."""
        self._supply_changed()

    def snapshot(self) -> Snapshot:
        """Return what a later engine needs to show the same."""
        offset = time.time() - self.clock.now()
        starts = {
            effect: start + offset for effect, start in self.renderer.starts.items()
        }
        return Snapshot(self.state.pixels.copy(), starts)

    def apply(self, requests: Sequence[Request]) -> None:
        """Apply a batch, given widest first, as one change of the output."""
        now = self.clock.now()
        edit = Edit(self.state)
        changes = [
            request
            for request in requests
            if not isinstance(request.command, Flash) and edit.apply(request)
        ]
        if changes:
            self.renderer.follow(changes, edit.started, now)
            self._lit = self.state.is_lit
        for request in requests:
            if isinstance(request.command, Flash):
                self.renderer.flash(request.view, request.command, now)
        self._claim_power()
        self.writer.mark_dirty()

    async def settle(self) -> None:
        """Once the writer has stopped, leave the LEDs at what the lights report."""
        now = self.clock.now()
        if self.supply.power is Power.ON and (
            self.writer.is_behind or self.renderer.is_passing(now)
        ):
            frame = self._output.frame(self.renderer.settled(now))
            await self.writer.send_last(frame.data)

    def set_lent(self, lent: bool) -> None:
        """Keep the supply on but send nothing, while another sender has the strip."""
        self._lent = lent
        self._claim_power()
        self.writer.mark_dirty()

    def _show(self, snapshot: Snapshot) -> None:
        now = self.clock.now()
        offset = time.time() - now
        # A computer without a battery clock can start up in the past.
        starts = {
            effect: min(at - offset, now) for effect, at in snapshot.starts.items()
        }
        self.renderer.show_at_once(starts, now)

    def _render(self, ahead: float) -> tuple[bytes | None, float | None]:
        power = self.supply.power
        wait = None
        if power is Power.ON:
            now = self.clock.now() + ahead
            for effect in self.renderer.finished(now):
                self._finish(effect, now)
            self.frame = self._output.frame(self.renderer.render(now))
            wait = self.renderer.next_change(now)
        else:
            self.frame = self._output.black
        self._meter_frame()
        self._claim_power()
        self._listeners.frame_rendered()
        silent = power is Power.OFF or (self._lent and power is Power.ON)
        return None if silent else self.frame.data, wait

    def _finish(self, effect: ActiveEffect, now: float) -> None:
        Edit(self.state).finish_effect(effect)
        self.renderer.show_at_once(self.renderer.starts, now)
        self._listeners.effect_finished(effect.view)

    def _meter_frame(self) -> None:
        draws = self.supply.power is not Power.OFF and self.link.available
        self.meter.record(self.frame.current_ma if draws else 0, self.frame.limited)

    def _claim_power(self) -> None:
        self.supply.set_needed(
            self._lit
            or self._lent
            or self.renderer.is_flashing
            or self.frame.data != self._output.black.data
        )

    def _supply_changed(self) -> None:
        power = self.supply.power
        self.clock.set_paused(power is not Power.ON)
        if power is Power.OFF:
            self.frame = self._output.black
            self._claim_power()
            if self._lit:
                self.renderer.fade_in(
                    self.settings.default_transition, self.clock.now()
                )
        # FW1906 chips show white from power-on until their first frame.
        self.writer.keep_alive = MIN_INTERVAL if power is Power.STARTING else KEEP_ALIVE
        self.link.set_resting(power is Power.OFF)
        self.writer.mark_dirty()

    def _link_changed(self) -> None:
        self._meter_frame()
        self.writer.resend()
        self._listeners.link_changed()
