"""Follows the LEDs when a change to the runs gives their pixels other numbers."""

from .layout import Layout


def moved_pixels(old: Layout, new: Layout) -> list[int | None]:
    """Return each old pixel's new index, or None if its LEDs are gone."""
    return [new.pixel_at.get(place) for place in old.places]
