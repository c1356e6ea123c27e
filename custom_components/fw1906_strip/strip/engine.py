"""A running strip: joins the steps from a batch of requests to the transport."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
import time
from typing import NamedTuple

from ..transport.base import Transport
from .animator import Animator
from .canvas import Canvas
from .clock import Clock
from .commands import Command, Flash, Request
from .edit import Edit
from .layout import Layout, View
from .link import Link
from .meter import Meter
from .mixer import Calibration, Mixer
from .mixes import Mixes
from .output import Output
from .pixel import Pixel, Run
from .supply import Power, Relay, Supply
from .writer import KEEP_ALIVE, MIN_INTERVAL, Writer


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
    starts: Mapping[Run, float]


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
        relay: Relay | None,
        mixes: Mixes,
        snapshot: Snapshot,
        first_command: Command | None,
        listeners: Listeners,
    ) -> None:
        """Prepare the first frame: a snapshot, changed by the first command."""
        self.layout = layout
        self.settings = settings
        self._listeners = listeners
        self._lent = False
        self.clock = Clock()

        self.mixer = Mixer(layout.leds, settings.calibration)
        self.canvas = Canvas(self.mixer, layout.pixel_count, mixes)
        self.canvas.load(snapshot.pixels)
        if first_command:
            Edit(self.canvas).apply(Request(layout.whole, first_command))
        self._lit = self.canvas.is_lit
        self.animator = Animator(self.canvas)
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
        self.supply = Supply(relay, self._lit, self._supply_changed)

    def start(self, previous: Engine | None) -> None:
        """Get ready to run, going on from the engine before a reload."""
        if previous:
            self.writer.free_at = previous.writer.free_at
            self.link.booting_until = previous.link.booting_until
            self.supply.continue_from(previous.supply)
        if previous and previous.layout.whole == self.layout.whole:
            snapshot = self.snapshot()
            self.clock = previous.clock
            self.animator.fades = previous.animator.fades
            self._show(snapshot)
        self._supply_changed()

    def snapshot(self) -> Snapshot:
        """Return what a later engine needs to show the same."""
        offset = time.time() - self.clock.now()
        starts = {run: start + offset for run, start in self.animator.starts.items()}
        return Snapshot(self.canvas.pixels.copy(), starts)

    def apply(self, requests: Sequence[Request]) -> None:
        """Apply a batch, given widest first, as one change of the output."""
        now = self.clock.now()
        edit = Edit(self.canvas)
        changes = [
            request
            for request in requests
            if not isinstance(request.command, Flash) and edit.apply(request)
        ]
        if changes:
            self.animator.follow(changes, edit.started, now)
            self._lit = self.canvas.is_lit
        for request in requests:
            if isinstance(request.command, Flash):
                self.animator.flash(request.view, request.command, now)
        self._claim_power()
        self.writer.mark_dirty()

    async def settle(self) -> None:
        """Once the writer has stopped, leave the LEDs at what the lights report."""
        now = self.clock.now()
        if self.supply.power is Power.ON and (
            self.writer.is_behind or self.animator.is_passing(now)
        ):
            frame = self._output.frame(self.animator.settled(now))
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
        starts = {run: min(at - offset, now) for run, at in snapshot.starts.items()}
        self.animator.show_at_once(starts, now)

    def _render(self, ahead: float) -> tuple[bytes | None, float | None]:
        power = self.supply.power
        wait = None
        if power is Power.ON:
            now = self.clock.now() + ahead
            for run in self.animator.finished(now):
                self._finish(run, now)
            self.frame = self._output.frame(self.animator.render(now))
            wait = self.animator.next_change(now)
        else:
            self.frame = self._output.black
        self._meter_frame()
        self._claim_power()
        self._listeners.frame_rendered()
        silent = power is Power.OFF or (self._lent and power is Power.ON)
        return None if silent else self.frame.data, wait

    def _finish(self, run: Run, now: float) -> None:
        Edit(self.canvas).finish_effect(run)
        self.animator.show_at_once(self.animator.starts, now)
        self._listeners.effect_finished(run.view)

    def _meter_frame(self) -> None:
        draws = self.supply.power is not Power.OFF and self.link.available
        self.meter.record(self.frame.current_ma if draws else 0, self.frame.limited)

    def _claim_power(self) -> None:
        self.supply.set_needed(
            self._lit
            or self._lent
            or self.animator.is_flashing
            or self.frame.data != self._output.black.data
        )

    def _supply_changed(self) -> None:
        power = self.supply.power
        self.clock.set_paused(power is not Power.ON)
        if power is Power.OFF:
            self.frame = self._output.black
            self._claim_power()
            if self._lit:
                self.animator.fade_in(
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
