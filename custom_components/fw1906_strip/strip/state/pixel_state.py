"""The state of every pixel: the one truth that all lights report from."""

from collections.abc import Iterable

from ..color.calibration import Mixer
from ..hardware.layout import View
from .fitting import blank_pixel, refit
from .mixes import Mixes
from .pixel import Look, Pixel
from .report import Summary, reproducible, summarize, summarize_one


class PixelState:
    """The pixels of a strip."""

    def __init__(self, mixer: Mixer, pixel_count: int, mixes: Mixes) -> None:
        """Start dark."""
        self.mixer = mixer
        self.mixes = mixes
        self.pixels = [blank_pixel(mixer)] * pixel_count

    @property
    def is_lit(self) -> bool:
        """Return whether any pixel is on."""
        return any(pixel.lit for pixel in self.pixels)

    def load(self, pixels: Iterable[Pixel]) -> None:
        """Take saved pixels, which may be from another length or wiring."""
        count = len(self.pixels)
        fitted: dict[Pixel, Pixel] = {}
        for index, pixel in zip(range(count), pixels, strict=False):
            if pixel not in fitted or pixel.color.run or pixel.white.run:
                fitted[pixel] = refit(self.mixer, pixel, index, count)
            self.pixels[index] = fitted[pixel]

    def looks(self, view: View) -> list[Look]:
        """Return what the pixels of a view show."""
        halves = view.halves
        return [pixel.look(halves) for pixel in self.pixels[view.start : view.stop]]

    def looks_when_on(self, view: View) -> list[Look]:
        """Return what the pixels of a view show, or last showed if they are dark."""
        halves = view.halves
        pixels = self.pixels[view.start : view.stop]
        return [pixel.resumed(halves).look(halves) for pixel in pixels]

    def summary(self, view: View) -> Summary | None:
        """Return a view's colour and brightness, or None if it is dark."""
        start, stop, halves, _ = view
        if stop - start == 1:
            return summarize_one(self.mixer, self.pixels[start].look(halves), halves)
        return summarize(self.mixer, self.looks(view), halves)

    def summary_when_on(self, view: View) -> Summary:
        """Return a view's colour and brightness, or those that it would resume."""
        if summary := self.summary(view):
            return summary
        summary = summarize(self.mixer, self.looks_when_on(view), view.halves)
        assert summary
        return summary

    def exact_summary(self, view: View) -> Summary | None:
        """Return attributes that restore a view exactly, through a mix if need be."""
        looks = self.looks(view)
        if (summary := summarize(self.mixer, looks, view.halves)) is None:
            return None
        distinct = looks[:1] if looks.count(looks[0]) == len(looks) else looks
        return reproducible(self.mixer, distinct, view, summary) or summary._replace(
            effect=self.mixes.remember(looks)
        )
