"""Follows the LEDs when a change to the runs gives their pixels other numbers."""

from .layout import NO_PIXEL, Layout


def moved_pixels(old: Layout, new: Layout) -> list[int | None]:
    """Return each old pixel's new index, or None if its LEDs are gone."""
    moved = (new.pixels_at(run.key, run.places).tolist() for run in old.runs)
    return [None if pixel == NO_PIXEL else pixel for run in moved for pixel in run]
