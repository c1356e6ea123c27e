"""Estimates what a strip draws from the frames that it is sent."""

import asyncio


class Meter:
    """Current, power and energy."""

    def __init__(self, voltage: float) -> None:
        """Start at nothing."""
        self._voltage = voltage
        self._time = asyncio.get_running_loop().time
        self._since = self._time()
        self._joules = 0.0
        self.current_ma = 0.0
        self.limited = False

    @property
    def power_w(self) -> float:
        """Return the power now."""
        return self.current_ma / 1000 * self._voltage

    @property
    def energy_kwh(self) -> float:
        """Return the energy since set-up."""
        return self._joules_at(self._time()) / 3_600_000

    def record(self, current_ma: float, limited: bool) -> None:
        """Note what the strip draws from now on."""
        now = self._time()
        self._joules, self._since = self._joules_at(now), now
        self.current_ma = current_ma
        self.limited = limited

    def _joules_at(self, now: float) -> float:
        return self._joules + self.power_w * (now - self._since)
