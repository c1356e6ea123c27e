"""What a light reports about its pixels."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..color.calibration import Calibration
from ..color.codes import code_of, color_of
from ..color.color import Color, Mode
from ..hardware.leds import BOTH, COLOR, WHITE
from ..hardware.view import View
from .effects import ActiveEffect
from .halves import Looks, either_half
from .mix import Mix
from .pixel_state import PixelState

REPORT_SECONDS = 5
REPORTS_PER_FADE = 100


class Report(NamedTuple):
    """The attributes of a light that is on."""

    color: Color
    brightness: int
    effect: str | None = None


class Reporter:
    """Reads a state whose halves are as they show at a time. It changes nothing."""

    def __init__(self, state: PixelState, now: float) -> None:
        """Take what `PixelState.at` gave for that time."""
        self.state = state
        self.now = now
        self.is_fading = state.fades_end > now
        self._calibration = state.kind.calibration

    @cached_property
    def _lists(self) -> list[list[int]]:
        # Thousands of pixel lights read these, and NumPy is slow for single items.
        halves = self.state.halves
        plays = (halves.effect * halves.lit).max(axis=0)
        return [*halves.color.tolist(), *halves.levels.tolist(), plays.tolist()]

    def pixel(self, view: View) -> Report | None:
        """Return the colour and brightness of one pixel, or None if it is dark."""
        colors, whites, color_levels, white_levels, effects = self._lists
        index, halves = view.indices[0], view.halves
        return _describe(
            self._calibration,
            (colors[index], color_levels[index] if halves & COLOR else 0),
            (whites[index], white_levels[index] if halves & WHITE else 0),
            halves,
            effects[index],
        )

    def light(self, view: View) -> tuple[Report | None, Mix | None]:
        """Return a light's attributes, and its mix if they would not restore it."""
        looks = Looks.of(a[view.rows, view.columns] for a in self.state.halves.arrays())
        if (report := brightest(self._calibration, looks, view.halves)) is None:
            return None, None
        excess = float(looks.levels.max()) - report.brightness
        if (
            self.is_fading
            and (self.state.halves.ends[view.rows, view.columns] > self.now).any()
        ):
            # A fade is between two steps nearly all the time, and that makes no mix.
            excess = 0
        if not (excess or looks.looks_unlike(looks[:, :1]).any()):
            effect = self.effect_on(view)
            is_usual = effect is None or effect == ActiveEffect(effect.name, view)
            if is_usual and self._is_set_by(report, looks[:, :1], view):
                return report._replace(effect=effect and effect.name), None
        mix = Mix.of(looks, view.rows, self.state.effects, excess)
        lacking = self.state.kind.lack_color_half(mix.looks)
        return report, mix._replace(is_whole=not lacking.any())

    def effect_on(self, view: View) -> ActiveEffect | None:
        """Return the effect that most pixels of a view show, if any shows one."""
        if not (effects := self.state.effects):
            return None
        halves, where = self.state.halves, (view.rows, view.columns)
        shown = (halves.effect[where] * halves.lit[where]).max(axis=0)
        numbers, counts = np.unique(shown[shown != 0], return_counts=True)
        return effects[numbers[counts.argmax()]].effect if len(numbers) else None

    def next_report(self, view: View, *, shows_progress: bool) -> float | None:
        """Return when a light in a slow fade is to report again."""
        halves, where = self.state.halves, (view.rows, view.columns)
        if not (fading := halves.ends[where] > self.now).any():
            return None
        starts, ends = halves.starts[where][fading], halves.ends[where][fading]
        times = [ends.max()]
        if not (lit := halves.lit[where]).any():
            times.append(starts.min())
        elif (lit <= fading).all():
            times.append(halves.ends[where][lit].max())
        if shows_progress:
            interval = (ends.max() - starts.min()) / REPORTS_PER_FADE
            times.append(self.now + max(interval, REPORT_SECONDS))
        return float(min(times))

    def _is_set_by(self, report: Report, pixel: Looks, view: View) -> bool:
        """Return whether a turn-on with a report's colour gives a pixel exactly."""
        kind, effects, rows = self.state.kind, self.state.effects, view.rows
        own, asked = Looks.blank(1), Looks.blank(1)
        own[rows] = pixel
        asked.color[:], asked.brightness[:] = code_of(report.color), own.levels.max()
        asked.effect[:] = (own.effect * own.lit).max()
        asked.lit[rows] = kind.can_show(asked, effects)[rows]
        asked.opacity = own.opacity
        if not own.looks_unlike(asked).any():
            return True
        # A half may hold a colour for the whole pixel, and show only its own part.
        alike = asked.copy()
        alike.color = own.color
        if own.looks_unlike(alike).any():
            return False
        (duties, floor), (wanted, wanted_floor) = (
            kind.shade(looks, report.brightness) for looks in (own, asked)
        )
        channels = np.repeat(np.eye(2, dtype=bool), [3, 2], axis=0)[:, own.lit[:, 0]]
        return bool(
            (duties == wanted)[channels].all() and (floor == wanted_floor).all()
        )


def brightest(calibration: Calibration, looks: Looks, halves: int) -> Report | None:
    """Describe the first of a light's brightest pixels, or return None if it is off."""
    levels = looks.levels
    if not either_half(looks.lit).any():
        return None
    index = levels.max(axis=0).argmax()
    parts = [
        *zip(looks.color[:, index].tolist(), levels[:, index].tolist(), strict=True)
    ]
    color = parts[0] if halves & COLOR else (0, 0)
    white = parts[-1] if halves & WHITE else (0, 0)
    effect = (looks.effect[:, index] * looks.lit[:, index]).max()
    return _describe(calibration, color, white, halves, effect)


def _describe(
    calibration: Calibration,
    color_half: tuple[int, float],
    white_half: tuple[int, float],
    halves: int,
    effect: int,
) -> Report | None:
    """Describe a pixel by the colour's code and the level of each half."""
    (code, level), (white_code, white_level) = color_half, white_half
    if not (peak := max(level, white_level)):
        return None
    color = color_of(code if level else white_code)
    if not white_level and color.mode is Mode.RGB:
        return Report(color, round(peak) or 1)
    lit = (COLOR if level else 0) | (WHITE if white_level else 0)
    are_alike = lit != BOTH or color_half == white_half
    # An effect lights the halves that it needs, whatever the light's colour.
    if halves != BOTH or (are_alike and (effect or calibration.halves(color) == lit)):
        seen = _seen_from(calibration, color, halves)
    elif lit == BOTH:
        parts = (code, level, slice(3)), (white_code, white_level, slice(3, 5))
        duties = [
            duty * (own_level / peak) ** calibration.gamma
            for own_code, own_level, channels in parts
            for duty in calibration.duties(color_of(own_code))[channels]
        ]
        seen = calibration.fit(calibration.color_of(duties), BOTH)
    else:
        seen = calibration.fit(_seen_from(calibration, color, lit), BOTH)
    return Report(seen, round(peak) or 1)


def _seen_from(calibration: Calibration, color: Color, halves: int) -> Color:
    """Return the part of a colour that some halves show."""
    if halves == COLOR != calibration.leds.halves and color.mode is not Mode.RGB:
        rgb = calibration.color_of(calibration.duties(color)).value[:3]
        if any(rgb):
            return Color(Mode.RGB, rgb)
    return calibration.fit(color, halves)
