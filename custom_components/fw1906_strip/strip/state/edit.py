"""Works out what a call makes of a state."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

import numpy as np

from ..color.calibration import Floats
from ..color.codes import have_mode
from ..color.color import Mode
from ..errors import StripError
from . import patterns
from .commands import (
    AdjustEffect,
    Call,
    ClearLayer,
    Command,
    Dim,
    DimDirection,
    Gauge,
    Paint,
    Request,
    Restore,
    StartEffect,
    Step,
    StopEffect,
    Timing,
    Toggle,
    TurnOff,
    TurnOn,
    Undo,
)
from .effects import ActiveEffect, Effects
from .halves import NEVER, Halves, Labels, Looks, Mask, either_half, peaks
from .part import Part
from .pixel_state import PixelState
from .scenes import measured_apart, overriding, rounds_of
from .sharing import Kept, Lead, Sharing
from .slow_fades import LONGEST_SHORT_FADE
from .starts import Starts

type Steps[T] = Generator[None, None, T]
"""Work that yields wherever the event loop may do something else."""

SWITCH_WIPE_SECONDS = 1.0


class ShortFades(NamedTuple):
    """The halves that the renderer is to fade to their new looks, and how."""

    touched: Mask
    delays: Floats
    transitions: Floats


class Basis(Enum):
    """What a command starts from, on halves that are in a slow fade."""

    SHOWN = auto()
    """What they show. A command with a brightness of its own replaces the fade."""
    TARGET = auto()
    """What they were fading to."""
    BOTH = auto()
    """Both, and the fade goes on between the two results. A colour does this."""


class Edit:
    """One call's changes to a copy of a state."""

    def __init__(
        self,
        state: PixelState,
        now: float,
        lag: float = 0,
        limited_to: Callable[[Looks, Mask], float] = lambda *_: 1,
    ) -> None:
        """Take the strip's time, and how far that is behind the event loop's.

        `limited_to` gives the share of their brightness that the current limit
        leaves some halves.
        """
        self.before = state.advanced(now)
        self.shown = self.before.at(now)
        self.now = now
        self.halves = self.before.halves.copy()
        self.effects = Effects(self.before.effects)
        shape = self.halves.lit.shape
        self.reached: Mask = np.zeros(shape, bool)
        self.short = ShortFades(self.reached.copy(), np.zeros(shape), np.zeros(shape))
        self.leads: list[Lead] = []
        """The lights that had a say, each with the command that it came to."""
        self._kind = state.kind
        self._lag = lag
        self._limited_to = limited_to
        self._is_fading = self.before.fades_end > now
        if self._is_fading:
            self.halves.end_fades(self.halves.ends <= now)

    def apply(self, call: Call) -> Steps[PixelState]:
        """Return the state after a call, or raise StripError if no light can follow."""
        self._call = call
        lit = self.shown.halves.lit
        self._starts = Starts(call, self.before, lit, self.now, self._lag)
        requests = sorted(map(self._decided, call.requests), key=_widest_first)
        if isinstance(undo := requests[0].command, Undo):
            yield from self._undo(undo, requests[0].timing)
        elif call.is_scene:
            yield from self._scene(requests)
        else:
            yield from self._together(requests)
        self._follow_other_half()
        yield
        return PixelState.tidied(self._kind, self.halves, self.effects, self.now)

    def put_back(self, where: Mask) -> None:
        """Leave some halves as they were before the call."""
        self.halves.take_from(self.before.halves, where)
        self.short.touched[where] = False

    def _decided(self, request: Request) -> Request:
        """Return a request without what depends on the light's own state."""
        command, timing = request.command, request.timing
        if not (isinstance(command, Toggle | Step) or timing.switch_style):
            return request
        view = request.view
        looks = self.shown.halves[view.rows, view.columns]
        is_on = bool(looks.lit.any())
        if isinstance(command, Toggle):
            command = TurnOff() if is_on else command.if_off
        if isinstance(command, Step):
            level = max(round(self.effects.seen(looks, self.now).max()), is_on)
            command = _stepped(command, level)
        if timing.switch_style and is_on == isinstance(command, TurnOff):
            delays, pace = patterns.wipe(
                timing.switch_style, SWITCH_WIPE_SECONDS, view.length
            )
            timing = Timing(max(pace, timing.transition), delays)
        return replace(request, command=command, timing=timing)

    def _scene(self, requests: Sequence[Request]) -> Steps[None]:
        """Apply a scene. An effect that goes on as it was keeps what is beneath it."""
        apart = measured_apart(requests, self.reached.shape[1])
        for _ in range(rounds_of(requests)):
            for together in overriding(self, requests):
                yield from self._together(together, apart)
            PixelState.tidied(self._kind, self.halves, self.effects, self.now)
        halves, before = self.halves, self.before.halves
        goes_on = (halves.effect != 0) & (halves.effect == before.effect)
        goes_on &= (halves.brightness == before.brightness) & (halves.lit == before.lit)
        halves.beneath.take_from(before.beneath, goes_on)

    def _together(
        self, requests: Sequence[Request], apart: Labels | None = None
    ) -> Steps[None]:
        """Apply the requests of lights that one call reaches."""
        if not requests:
            yield
            return
        sharing = Sharing(requests, self.halves.lit.shape[1])
        if apart is not None:
            sharing.split(apart)
        self.leads += sharing.leads
        by_basis: dict[Basis, list[Lead]] = {}
        for lead in sharing.leads:
            basis = _basis_of(lead.request.command) if self._is_fading else Basis.TARGET
            by_basis.setdefault(basis, []).append(lead)
        for basis, leads in by_basis.items():
            yield
            if basis is Basis.BOTH:
                yield from self._fade_on(leads, sharing)
                continue
            source = self._thawed() if basis is Basis.SHOWN else self.halves
            kept = self._kept(leads, sharing, source, self._showing)
            parts = yield from self._work(leads, sharing, kept, source, self.halves)
            for lead, part in parts:
                self._time(part, lead.request)
                yield

    def _work(
        self,
        leads: list[Lead],
        sharing: Sharing,
        kept: Kept | None,
        source: Halves,
        result: Halves,
    ) -> Steps[list[tuple[Lead, Part]]]:
        """Give the LEDs the looks of the widest lights, and then their brightness."""
        parts, errors = [], []
        to_scale, is_new = np.zeros((2, *result.lit.shape), bool)
        for lead in leads:
            part = Part(self._kind, self.effects, lead, source, sharing.widest)
            try:
                self._command(part, lead.request.command, sharing, kept)
            except StripError as err:
                errors.append(err)
                continue
            part.write_to(result)
            to_scale[part.where] = part.reached & part.needs_brightness
            is_new[part.where] = part.is_new
            parts.append((lead, part))
            yield
        if not parts:
            raise errors[0]
        if (given := to_scale & (sharing.given > 0)).any():
            # A new colour has no brightness yet to compare with a pattern's.
            result.scale(given, 2 * sharing.narrowest + is_new, sharing.given)
            loops = ~self.effects.are_one_shots(result.effect)
            result.scale_beneath(given & loops, sharing.narrowest, sharing.given)
        if kept and (to_scale := to_scale & ~given).any():
            sharing.scale_to_kept(result, to_scale, kept)
        return parts

    def _kept(
        self, leads: list[Lead], sharing: Sharing, source: Halves, counts: Mask | bool
    ) -> Kept | None:
        """Return the brightness that the lights have, if a command leaves it open."""
        for lead in leads:
            match lead.request.command:
                case StartEffect(brightness=None):
                    # A sunrise that is cut short gives back the brightness from before.
                    is_sun = self.effects.are_one_shots(source.effect)
                    before = source.beneath.brightness * source.beneath.last
                    levels = np.where(is_sun, before * source.lit_pixels, source.levels)
                    return sharing.kept(source, levels * counts)
                case TurnOn(color=None):
                    pass
                case (
                    TurnOn(brightness=None)
                    | Paint(brightness=None)
                    | Restore(brightness=None)
                ):
                    return sharing.kept(
                        source, self.effects.seen(source, self.now) * counts
                    )
        return None

    def _command(
        self, part: Part, command: Command, sharing: Sharing, kept: Kept | None
    ) -> None:
        match command:
            case TurnOn(is_unasked=True) if part.would_be_spoiled():
                part.reached[:] = False
            case TurnOn():
                part.turn_on(command, is_scene=self._call.is_scene)
                # On a layer, a picture's black covers too.
                part.reached |= self._call.layer is not None
            case TurnOff() | ClearLayer():
                part.turn_off(self.shown.halves[part.where])
                part.opacity = int(isinstance(command, TurnOff))
            case StartEffect():
                part.start_effect(command, partial(self._play, command))
            case AdjustEffect():
                part.adjust_effect(command, self.now, self._lag)
            case StopEffect(brightness):
                part.stop_effect(brightness)
            case Restore(mix, brightness):
                level = kept.widest[part.where].max() if kept else 0
                play = partial(self._play, command)
                part.restore(mix, brightness or level, play, self.before.whole)
            case Paint():
                part.paint(command)
            case Gauge():
                part.gauge(command, self.now)
            case Dim(DimDirection.STOP):
                part.stop_dim()
            case Dim(direction):
                share = 1.0
                if direction is DimDirection.DOWN:
                    # The same picture, asked for as dim as the limit has made it.
                    share = self._limited_to(self.shown.halves, sharing.widest > 0)
                part.dim(command, self.now, share)
        if self._call.layer and not isinstance(command, AdjustEffect | StopEffect):
            part.halves.opacity[:] = part.opacity

    def _play(self, command: StartEffect | Restore, effect: ActiveEffect) -> int:
        """Return the number of an effect that starts now, or of one that goes on."""
        started = self._starts.of(command, effect)
        return self.effects.add(self._kind.playing(effect, started))

    def _time(self, part: Part, request: Request) -> None:
        """Replace the fades of the pixels that a command has reached."""
        timing, reached = request.timing, self._mark(part)
        if isinstance(request.command, Dim):
            # That goes on from what shows, unless it has ended a sunrise.
            reached &= self.halves.effect != self.shown.halves.effect
            self._fade_shortly(reached, 0, timing.transition)
            return
        delays: Floats | float = 0
        if timing.delays:
            delays = np.zeros(reached.shape[1])
            delays[part.where[1]] = np.take(timing.delays, part.steps_along)
        if timing.transition + max(timing.delays or [0]) > LONGEST_SHORT_FADE:
            starts = self.now + delays
            ends = starts + timing.transition
            self.halves.begin_fades(
                reached, self.shown.halves, starts, ends, timing.fader
            )
        else:
            self._fade_shortly(reached, delays, timing.transition)
            if self._is_fading:
                self.halves.end_fades(reached)

    def _fade_on(self, leads: list[Lead], sharing: Sharing) -> Steps[None]:
        """Apply commands to both ends of the slow fades, which then go on."""
        now, old, lights = self.now, self.halves.copy(), sharing.widest
        ours = lights > 0
        ends = np.where(ours, old.ends, NEVER).max(axis=0)
        last_end = now + peaks(old.ends - now, lights)
        was_lit, will_be_lit = (either_half(x.lit & ours) for x in (old.origin, old))
        goes_dark = (ends > now) & was_lit & ~will_be_lit
        goal = old.copy()
        goal.lit |= goal.last & goes_dark
        # What a colour lights beside them goes dark with them.
        goes_dark = goes_dark | (peaks(old.lit, lights) == 0) & (last_end > now)

        origin = self._thawed()
        kept = self._kept(leads, sharing, origin, self._showing)
        yield from self._work(leads, sharing, kept, origin, origin)
        kept = self._kept(leads, sharing, goal, True)
        for lead, part in (
            yield from self._work(leads, sharing, kept, goal, self.halves)
        ):
            timing, reached = lead.request.timing, self._mark(part)
            if not (fades := reached & (last_end > now)).any():
                self._time(part, lead.request)
                continue
            self.halves.lit &= ~(reached & goes_dark)
            own_ends = np.where(ends > now, ends, last_end)
            self.halves.begin_fades(
                fades, origin, now, own_ends, peaks(old.fader, lights)
            )
            self._fade_shortly(reached, 0, min(timing.transition, LONGEST_SHORT_FADE))
            yield

    def _fade_shortly(
        self, where: Mask, delays: Floats | float, transition: float
    ) -> None:
        self.short.touched[where] = True
        np.copyto(self.short.delays, delays, where=where)
        self.short.transitions[where] = transition

    def _mark(self, part: Part) -> Mask:
        """Note and return the halves of the strip that a command has reached."""
        reached = np.zeros(self.reached.shape, bool)
        reached[part.where] = part.reached
        self.reached |= reached
        return reached

    @property
    def _showing(self) -> Mask:
        """Return a mask that leaves out the halves that a wipe has yet to light."""
        return either_half(self.shown.halves.lit) | self.reached

    def _thawed(self) -> Halves:
        """Return the halves as they show, or as they will if a wipe is yet to come."""
        thawed = self.shown.halves.copy()
        thawed.lit |= self.before.halves.lit
        thawed.take_from(self.halves, self.reached)
        return thawed

    def _undo(self, undo: Undo, timing: Timing) -> Steps[None]:
        for change in reversed(undo.changes):
            self.effects |= change.effects
            state = PixelState(self._kind, self.halves, self.effects)
            pixels = change.taken_back(state, undo.lights, self.now)
            changed = pixels.differs_from(self.halves[:, change.pixels])
            self.reached[:, change.pixels] |= either_half(changed)
            self.halves[:, change.pixels] = pixels
            yield
        self._fade_shortly(self.reached, 0, timing.transition)

    def _follow_other_half(self) -> None:
        """Do to the other half of a pixel what follows from a change to only one."""
        halves, before = self.halves, self.before.halves
        if not (alone := ~self.reached & self.reached[::-1]).any():
            return
        # Black on the colour LEDs must not wake whites that were turned off.
        blackened = alone[::-1] & halves.black & ~before.black
        halves.last = halves.last & ~blackened[::-1] | blackened
        if self._kind.calibration.warms_with_amber:
            # Amber that only waits for the white to be dimmed goes dark with it.
            is_idle = have_mode(halves.color[0], Mode.KELVIN) & alone[0]
            is_idle &= ~before[0].looks_unlike(before[1]) & ~halves.lit[1]
            halves.lit[0] &= ~is_idle
            for array in self.short:
                np.copyto(array[0], array[1], where=is_idle)


def finished[T](steps: Steps[T]) -> T:
    """Do some work without a pause, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value  # type: ignore[no-any-return]


def _widest_first(request: Request) -> tuple[object, ...]:
    """Break every tie, since Home Assistant calls the lights in no fixed order."""
    view = request.view
    return view.width_order, request.rank, view.reverse, view.bits


def _basis_of(command: Command) -> Basis:
    match command:
        case TurnOff() | ClearLayer() | TurnOn(None, None, ends_effects=False):
            return Basis.TARGET
        case TurnOn(brightness=None) | AdjustEffect(brightness=None) | StopEffect(None):
            return Basis.BOTH
    return Basis.SHOWN


def _stepped(step: Step, level: int) -> Command:
    """Return a command with a step added to a brightness, as Home Assistant adds it."""
    if step.is_percent:
        brightness = round((round(level / 255 * 100) + step.amount) / 100 * 255)
    else:
        brightness = round(level + step.amount)
    if brightness <= 0:
        return TurnOff()
    return replace(step.command, brightness=min(brightness, 255))
