"""The state of every pixel: the one truth that all lights report from."""

from collections.abc import Callable, Iterable

from ..hardware.layout import View
from .mixes import Mixes
from .pixel import LitHalves, Pixel, stretches
from .pixel_type import PixelType
from .report import Report, brightest, describe, reproducible


class PixelState:
    """The pixels of a strip."""

    def __init__(self, kind: PixelType, pixel_count: int, mixes: Mixes) -> None:
        """Start dark."""
        self.kind = kind
        self.mixes = mixes
        self.pixels = [kind.blank] * pixel_count

    @property
    def is_lit(self) -> bool:
        """Return whether any pixel is on."""
        return any(pixel.lit for pixel in self.pixels)

    def load(self, pixels: Iterable[Pixel]) -> None:
        """Take saved pixels, which may be from another length or wiring."""
        count = len(self.pixels)
        fitted: dict[Pixel, Pixel] = {}
        for index, pixel in zip(range(count), pixels, strict=False):
            if pixel not in fitted or pixel.color.effect or pixel.white.effect:
                fitted[pixel] = self.kind.refit(pixel, index, count)
            self.pixels[index] = fitted[pixel]

    def change(self, view: View, change: Callable[[Pixel], Pixel]) -> None:
        """Put the pixels of a view through a function."""
        changed: list[Pixel] = []
        for count, pixel in stretches(self.pixels[view.start : view.stop]):
            changed += [change(pixel)] * count
        self.pixels[view.start : view.stop] = changed

    def shown(self, view: View) -> list[tuple[int, LitHalves]]:
        """Return what the pixels of a view show, in stretches."""
        pixels, halves = stretches(self.pixels[view.start : view.stop]), view.halves
        return [(count, pixel.lit_halves(halves)) for count, pixel in pixels]

    def shown_when_on(self, view: View) -> list[tuple[int, LitHalves]]:
        """Return the same, with dark pixels as they last were."""
        pixels, halves = stretches(self.pixels[view.start : view.stop]), view.halves
        return [(n, pixel.resumed(halves).lit_halves(halves)) for n, pixel in pixels]

    def report(self, view: View) -> Report | None:
        """Return a view's colour and brightness, or None if it is dark."""
        start, stop, halves, _ = view
        if stop - start == 1:
            return describe(self.kind, self.pixels[start].lit_halves(halves), halves)
        return self._describe(self.shown(view), view)

    def report_when_on(self, view: View) -> Report:
        """Return a view's colour and brightness, or those that it would resume."""
        report = self.report(view) or self._describe(self.shown_when_on(view), view)
        assert report
        return report

    def exact_report(self, view: View) -> Report | None:
        """Return attributes that restore a view exactly, through a mix if need be."""
        shown = self.shown(view)
        if (report := self._describe(shown, view)) is None:
            return None
        exact = reproducible(self.kind, [lit for _, lit in shown], view, report)
        return exact or report._replace(effect=self.mixes.remember(shown))

    def _describe(
        self, shown: list[tuple[int, LitHalves]], view: View
    ) -> Report | None:
        return describe(self.kind, brightest(lit for _, lit in shown), view.halves)
