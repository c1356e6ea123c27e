"""The state of every pixel: the one truth that all lights report from."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy

from ..hardware.view import View
from .pixel import ActiveEffect, LitHalves, Mix, Pixel, spread, stretches
from .pixel_type import PixelType
from .report import Report, brightest, describe, reproducible


class PixelState:
    """The pixels of a strip, or of a layer."""

    def __init__(
        self, kind: PixelType, pixel_count: int, saved: Sequence[Pixel] = ()
    ) -> None:
        """Take saved pixels, which may be from another length or wiring."""
        self.kind = kind
        self.pixels = [kind.blank] * pixel_count
        self.whole = View.of(0, pixel_count, kind.calibration.leds.halves)
        if kept := saved[:pixel_count]:
            view = View.of(0, len(kept), self.whole.halves)
            view.put(self.pixels, kind.refit(kept, view, self.whole))

    def copy(self) -> PixelState:
        """Return a state that can be changed without changing this one."""
        other = copy(self)
        other.pixels = self.pixels.copy()
        return other

    def change(self, view: View, change: Callable[[Pixel], Pixel]) -> None:
        """Put the pixels of a view through a function."""
        if view.length == 1:
            index = view.indices[0]
            self.pixels[index] = change(self.pixels[index])
            return
        alike = stretches(view.take(self.pixels))
        view.put(self.pixels, spread((count, change(pixel)) for count, pixel in alike))

    def combine[T](
        self, view: View, values: Iterable[T], change: Callable[[Pixel, T], Pixel]
    ) -> None:
        """Put the pixels of a view through a function, each with a value."""
        alike = stretches(zip(view.take(self.pixels), values, strict=True))
        view.put(self.pixels, spread((count, change(*pair)) for count, pair in alike))

    def is_on(self, view: View) -> bool:
        """Return whether any pixel of a view is lit."""
        return any(pixel.lit & view.halves for pixel in view.take(self.pixels))

    def part(self, view: View, *, lit: bool) -> View:
        """Return the view of a view's lit pixels, or of its dark ones."""
        pixels, halves = self.pixels, view.halves
        found = [i for i in view.indices if bool(pixels[i].lit & halves) is lit]
        return view if len(found) == view.length else view.only(found)

    def shown(self, view: View) -> list[tuple[int, LitHalves]]:
        """Return what the pixels of a view show, in stretches."""
        pixels, halves = stretches(view.take(self.pixels)), view.halves
        return [(count, pixel.lit_halves(halves)) for count, pixel in pixels]

    def shown_when_on(self, view: View) -> list[tuple[int, LitHalves]]:
        """Return the same, as it would be after a turn-on without a colour."""
        pixels, resume = stretches(view.take(self.pixels)), self.resumer(view)
        return [(n, resume(pixel).lit_halves(view.halves)) for n, pixel in pixels]

    def resumer(
        self, view: View, *, may_stay_dark: bool = False
    ) -> Callable[[Pixel], Pixel]:
        """Return what lights a view's pixels as they last were.

        A picture keeps its black, unless the view would then show nothing.
        """
        halves = view.halves
        if may_stay_dark or any(
            pixel.resumed(halves).lit & halves for pixel in view.take(self.pixels)
        ):
            return lambda pixel: pixel.resumed(halves)
        return lambda pixel: pixel.without_black(halves).resumed(halves)

    def effect_on(self, view: View) -> ActiveEffect | None:
        """Return the effect that most pixels of a view show, if any shows one."""
        playing = [
            p for p in view.take(self.pixels) if p.color.effect or p.white.effect
        ]
        counts: dict[ActiveEffect, int] = {}
        for count, pixel in stretches(playing):
            for effect in dict.fromkeys(pixel.effects(view.halves)):
                counts[effect] = counts.get(effect, 0) + count
        return max(counts, key=counts.__getitem__, default=None)

    def report(self, view: View) -> Report | None:
        """Return a view's colour and brightness, or None if it is dark."""
        if view.length == 1:
            shown = self.pixels[view.indices[0]].lit_halves(view.halves)
        else:
            shown = brightest(self.shown(view))
        return describe(self.kind, shown, view.halves)

    def report_when_on(self, view: View) -> Report:
        """Return a view's colour and brightness, or those that it would resume."""
        report = self.report(view) or describe(
            self.kind, brightest(self.shown_when_on(view)), view.halves
        )
        assert report
        return report

    def exact_report(self, view: View) -> tuple[Report | None, Mix | None]:
        """Return a view's attributes, and its mix if they would not restore it."""
        mix = Mix.of(view.take(self.pixels), view.halves)
        if (report := describe(self.kind, brightest(mix.shown()), view.halves)) is None:
            return None, None
        exact = reproducible(self.kind, mix, view, report)
        return (exact, None) if exact else (report, mix)
