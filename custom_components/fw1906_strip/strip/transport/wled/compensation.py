"""Rearranges a frame so that WLED's own rearranging restores it."""

import numpy as np

from ..ddp_packet import triplets_for
from .models import BYTES_PER_LED, Config


class Compensation:
    """Undoes each output's colour order and reversal, and the order overrides."""

    def __init__(self, config: Config, frame_size: int) -> None:
        """Work out, once, which byte of a frame goes to each place."""
        leds = triplets_for(frame_size)
        outputs = config.outputs_for(leds)
        # A reversed output starts at its far end, which may lie beyond the frame.
        sent = max([leds, *(output.stop for output in outputs if output.reverse)])

        places = np.tile(_places("RGB"), (leds, 1))
        for output in outputs:
            places[output.start : output.stop] = _places(output.order)
        # Overrides count LEDs along the wire, and the first that matches wins.
        for override in reversed(config.overrides):
            places[override.start : override.stop] = _places(override.order)

        # Index frame_size is the zero that apply() appends.
        along_wire = np.full((sent, BYTES_PER_LED), frame_size, dtype=np.intp)
        along_wire[:leds] = np.arange(leds)[:, np.newaxis] * BYTES_PER_LED + places
        sources = along_wire.copy()
        for output in outputs:
            if output.reverse:
                span = slice(output.start, output.stop)
                sources[span] = along_wire[span][::-1]
        self._sources = np.minimum(sources.ravel(), frame_size)

    @property
    def size(self) -> int:
        """Return the bytes sent for a frame."""
        return len(self._sources)

    def apply(self, frame: bytes) -> bytes:
        """Return what to send so that the LEDs receive the frame."""
        return np.frombuffer(frame + b"\0", np.uint8).take(self._sources).tobytes()


def _places(order: str) -> list[int]:
    """Return where on the wire an order puts red, green and blue."""
    return [order.index(color) for color in "RGB"]
