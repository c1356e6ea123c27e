"""What a WLED answered, and what that means for its own switch and slider."""

from dataclasses import dataclass, replace

from .client import WledClient
from .models import FULL_BRIGHTNESS, Config, Info, OwnState, State


@dataclass(frozen=True)
class Sighting:
    """What a WLED replied at one time."""

    client: WledClient
    info: Info
    state: State
    config: Config

    @property
    def shows_own_colors(self) -> bool:
        """Return whether its own light shows even in live mode, and so is not ours."""
        return self.state.live_override or self.config.main_segment_only

    @property
    def save_dims(self) -> bool:
        """Return whether saving the LED settings applies its own brightness."""
        return not self.info.version.startswith("0.14")

    def lit_state(self, own: OwnState) -> OwnState:
        """Return the nearest own state that is on, and in which a save dims nothing."""
        if self.save_dims and self.config.force_max_brightness:
            return OwnState(on=True, brightness=FULL_BRIGHTNESS)
        return replace(own, on=True)

    @property
    def state_before_hold(self) -> OwnState:
        """Return its own state, or how it boots if an earlier hold replaced that."""
        own = self.state.own
        raised = self.config.force_max_brightness and own.brightness == FULL_BRIGHTNESS
        return self.config.boot if raised and self.info.live else own
