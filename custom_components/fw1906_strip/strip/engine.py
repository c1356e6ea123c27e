"""A running strip: joins the steps from a call to the transports."""

import asyncio
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from .call_queue import CallQueue
from .color.calibration import Calibration
from .color.color import Color
from .hardware.layout import Layout
from .hardware.renumbering import moved_pixels
from .hardware.view import View
from .output.dimming import Dimmer, Dimming
from .output.film import Film
from .output.frame import Framer
from .power.meter import Meter
from .power.supply import Power, PowerSwitch, Supply
from .render.clock import Clock
from .render.effects import EFFECTS
from .render.layers import LIVE
from .render.renderer import Renderer
from .show import Applied, SavedStrip, Show
from .state.commands import Call, ClearLayer, Command, Request, Timing, TurnOff, TurnOn
from .state.edit import Edit, Steps, finished
from .state.halves import Looks, Mask
from .state.pixel_state import PixelState
from .state.pixel_type import PixelType
from .state.report import Reporter
from .transport.base import Transport
from .transport.link import Link
from .transport.writer import KEEP_ALIVE, MIN_INTERVAL, Budget, FrameBuffer

FRESH_SECONDS = 0.05
"""For so long, all lights report one moment of a slow fade."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options that shape a strip's frames."""

    calibration: Calibration
    dimming: Dimming
    segments: Sequence[View]
    default_transition: float
    max_current_ma: float
    channel_current_ma: float | None
    supply_voltage: float


class Listeners(NamedTuple):
    """What a strip tells its owner about, apart from the owner's own calls."""

    link_changed: Callable[[], None]
    pixels_changed: Callable[[], None]
    layers_changed: Callable[[], None]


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
        earlier: Engine | SavedStrip,
        first_command: Command | None,
        listeners: Listeners,
    ) -> None:
        """Go on from the engine before a reload, or from a file."""
        self.layout = layout
        self.settings = settings
        self.calibration = settings.calibration
        self.takes_live_input: bool = earlier.takes_live_input
        self.frame_listeners: set[Callable[[], None]] = set()
        self.revision = 0
        """Rises whenever the lights change."""
        self.commanded_at: float = -inf
        """The event loop's time of the last call to the lights."""
        self._listeners = listeners
        self._lent = False
        self._reporter: tuple[PixelState, Reporter] | None = None
        self._standby: tuple[int, list[bytes]] = -1, []

        count = layout.pixel_count
        dimmer = Dimmer(self.calibration, settings.dimming, count, settings.segments)
        kind = PixelType(self.calibration, EFFECTS, dimmer.floor)
        self.clock: Clock = earlier.clock if isinstance(earlier, Engine) else Clock()
        blank = PixelState(kind, kind.blank(count))
        self.show: Show = Show(
            blank, self.clock, listeners.layers_changed, self._limited_to
        )
        if isinstance(earlier, Engine):
            self.commanded_at = earlier.commanded_at
            self.show.continue_from(earlier.show, moved_pixels(earlier.layout, layout))
        else:
            self.show.restore(earlier)
        if first_command:
            finished(self.show.apply(Call([Request(layout.whole, first_command)])))
        self.layers = self.show.layers
        self.queue = CallQueue(self._apply)

        self._framer = Framer(
            layout,
            dimmer,
            channel_current_ma=settings.channel_current_ma,
            max_current_ma=settings.max_current_ma,
        )
        self.film = Film(self.show.stage, self._framer)
        self.meter = Meter(settings.supply_voltage)
        self.links = [
            Link(name, transport, partial(self._link_changed, run))
            for run, (name, transport) in enumerate(transports)
        ]
        self.buffer = FrameBuffer(self.links, self._render, budget)
        needed = self.in_use or self.show.lights.last_end > self.clock.now()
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
    def lit(self) -> bool:
        """Return whether the lights are on, whatever a layer shows."""
        return self.clock.now() < self.show.lights.state.lit_until

    @property
    def in_use(self) -> bool:
        """Return whether anything needs the LEDs."""
        is_asked = self.lit or self._lent or self.show.stage.flashes or self.layers
        return bool(is_asked) or not self.film.is_black

    @property
    def reporter(self) -> Reporter:
        """Return what the lights are to report now."""
        state, known = self.show.lights.state, self._reporter
        if (
            known is None
            or known[0] is not state
            or (known[1].is_fading and self.clock.now() >= known[1].now + FRESH_SECONDS)
        ):
            now = self.clock.now()
            known = self._reporter = state, Reporter(state.at(now), now)
        return known[1]

    def color_when_on(self, view: View) -> Color:
        """Return a light's colour, or the one that it would come on in."""
        report, _ = self.reporter.light(view)
        report = report or Reporter(self._turned_on(view), inf).light(view)[0]
        assert report
        return report.color

    def standby_frames(self) -> list[bytes]:
        """Return what a plain turn-on would show on each run, with effects frozen."""
        if self._standby[0] != self.revision:
            picture = Renderer(self._turned_on(self.layout.whole)).first_picture()
            self._standby = self.revision, self._framer.at_rest(picture).data
        return self._standby[1]

    def save(self) -> SavedStrip:
        """Return what a restart is to show."""
        return self.show.save()._replace(takes_live_input=self.takes_live_input)

    def command_all(self, command: Command, transition: float = 0) -> None:
        """Queue a command for the whole strip, for which nobody waits."""
        call = Call([Request(self.layout.whole, command, Timing(transition))])
        self.queue.submit(call, lambda _: self._listeners.pixels_changed())

    def power_was_cut(self) -> None:
        """End all that needs the supply, which would otherwise be switched on again."""
        self.command_all(ClearLayer())
        self.command_all(TurnOff())

    def set_live_input(self, taken: bool) -> None:
        """Take live input from now on, or no longer."""
        self.takes_live_input = taken
        if taken:
            self.show.live.let_all_show()
        else:
            self.command_all(ClearLayer(LIVE), self.settings.default_transition)

    def show_live(self, triplets: bytes) -> None:
        """Show a frame of live input. Only these go past the queue."""
        fade_out, live = self.settings.default_transition, self.show.live
        if self.takes_live_input and live.show(triplets, fade_out, self.clock.now()):
            self.film.forget_frames()
            self._claim_power()
            self.buffer.mark_dirty(window=0)

    async def settle(self) -> None:
        """Once the writers have stopped, leave the LEDs at what a restart will show."""
        if self.supply.power is not Power.ON:
            return
        frame = self._framer.at_rest(self.show.stage.after_restart(self.clock.now()))
        last = zip(self.buffer.writers, frame.data, strict=True)
        await asyncio.gather(*(writer.send_last(data) for writer, data in last))

    def set_lent(self, lent: bool) -> None:
        """Keep the supply on but send nothing, while another sender has the strip."""
        self._lent = lent
        self._changed()

    def _turned_on(self, view: View) -> PixelState:
        edit = Edit(self.show.lights.state.darkened(), self.clock.now())
        return finished(edit.apply(Call([Request(view, TurnOn())])))

    def _apply(self, call: Call) -> Steps[Applied]:
        self._advance()
        applied = yield from self.show.apply(call)
        self.revision += applied.is_news
        # A layer that expires at once must not switch the supply on.
        self._advance()
        if self.supply.power is Power.OFF:
            self.layers.drop_ended()
        self._changed()
        return applied

    def _advance(self) -> float:
        """Do all that time has brought about, and return the time."""
        if self.supply.power is not Power.ON:
            self.clock.set_paused(True)
        now, show = self.clock.now(), self.show
        show.stage.flashes.advance(now)
        if self.layers.advance(now):
            show.live.draw_again()
            self.film.reconsider()
        if show.lights.advance(now):
            self.revision += 1
            self._changed()
            self._listeners.pixels_changed()
        return now

    def _limited_to(self, looks: Looks, dimmed: Mask) -> float:
        return self.film.limited_to(looks, dimmed)

    def _changed(self) -> None:
        self.film.reconsider()
        self._claim_power()
        self.buffer.mark_dirty()

    def _render(self, ahead: float) -> tuple[list[bytes] | None, float | None]:
        power, wait = self.supply.power, None
        if power is Power.ON:
            time = self._advance() + ahead
            self.film.show(time)
            wait = self.show.stage.next_change(time)
        else:
            self.film.go_black()
        self._meter_frame()
        self._claim_power()
        for listener in self.frame_listeners:
            listener()
        silent = power is Power.OFF or (self._lent and power is Power.ON)
        return None if silent else self.film.frame.data, wait

    def _meter_frame(self) -> None:
        has_power = self.supply.power is not Power.OFF
        currents = zip(self.links, self.film.frame.currents_ma, strict=True)
        current = sum(ma for link, ma in currents if has_power and link.available)
        self.meter.record(current, self.film.frame.share < 1)

    def _claim_power(self) -> None:
        self.supply.set_needed(self.in_use)

    def _supply_changed(self) -> None:
        power = self.supply.power
        # Fades and layers wait while the LEDs have no power.
        self.clock.set_paused(power is not Power.ON)
        if power is Power.OFF:
            self.film.go_black()
            self.layers.drop_ended()
            self._claim_power()
            transition = self.settings.default_transition * self.lit
            self.show.lights.fade_in(transition, self.clock.now())
        # FW1906 chips show white from power-on until their first frame.
        self.buffer.keep_alive = MIN_INTERVAL if power is Power.STARTING else KEEP_ALIVE
        for link in self.links:
            link.set_resting(power is Power.OFF)
        self.buffer.mark_dirty()

    def _link_changed(self, run: int) -> None:
        self._meter_frame()
        self.buffer.writers[run].resend()
        self._listeners.link_changed()
