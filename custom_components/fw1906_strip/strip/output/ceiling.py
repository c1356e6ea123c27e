"""Keeps the current limit from making a steady light follow an effect."""

RISE = 0.1
"""The share by which the ceiling may rise in a second."""


class Ceiling:
    """The share of their brightness that all LEDs get while an effect runs."""

    def __init__(self) -> None:
        """Start at all of it."""
        self._lowest = self._share = 1.0
        self._time = 0.0

    def reconsider(self) -> None:
        """Forget what the effects have needed, since a command has changed them."""
        self._lowest = 1

    def lift(self) -> None:
        """Go back to all of it at once, since no effect runs."""
        self._lowest = self._share = 1

    def at(self, now: float) -> float:
        """Return the share for a frame."""
        risen = self._share * (1 + RISE * max(now - self._time, 0))
        self._share, self._time = min(risen, self._lowest), now
        return self._share

    def lower_to(self, needed: float) -> None:
        """Take note of the share that the effects have needed in a frame."""
        if needed < self._share:
            self._lowest = self._share = needed
