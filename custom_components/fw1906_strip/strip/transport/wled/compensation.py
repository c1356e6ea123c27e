"""Rearranges a frame so that WLED's own rearranging restores it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..ddp_packet import TRIPLET
from .models import Config, Output
from .placement import Placement

# Where on the wire each order puts red, green and blue. An unknown one acts as GRB.
_ORDERS = ("GRB", "RGB", "BRG", "RBG", "BGR", "GBR", *["GRB"] * 10)
_PLACES = np.array([[order.index(color) for color in "RGB"] for order in _ORDERS])


class Arrangement(NamedTuple):
    """What an output does to each of its LEDs."""

    positions: NDArray[np.intp]
    """The LED that it becomes, counted along the wire from the output's start."""
    orders: NDArray[np.intp]
    white_swaps: NDArray[np.intp]


def arrange(config: Config, output: Output) -> Arrangement:
    """Return an output's reversal and colour orders, with the overrides."""
    leds = np.arange(output.start, output.stop)
    positions = leds[::-1] if output.reverse else leds
    looked_up = leds if config.buffered else positions + output.skip
    orders = np.full_like(leds, output.order)
    white_swaps = np.full_like(leds, output.white_swap)
    # The first override that matches wins.
    for override in reversed(config.overrides):
        matches = (override.start <= looked_up) & (looked_up < override.stop)
        orders[matches] = override.order
        white_swaps[matches] = override.white_swap or output.white_swap
    return Arrangement(positions, orders, white_swaps)


class Compensation:
    """Undoes each output's colour order and reversal, and the order overrides."""

    def __init__(self, config: Config, placement: Placement, frame_size: int) -> None:
        """Work out, once, which byte of a frame goes to each place."""
        start = placement.start
        positions = np.array(placement.sent, dtype=np.intp)
        places = np.tile(np.arange(TRIPLET), (len(positions), 1))
        for output in placement.outputs:
            arrangement = arrange(config, output)
            span = slice(output.start - start, output.stop - start)
            count = len(positions[span])
            positions[span] = arrangement.positions[:count]
            places[span] = _PLACES[arrangement.orders[:count]]
        firsts = (positions - start) * TRIPLET + placement.dropped
        # Index frame_size is the zero that apply() appends.
        self._sources = np.minimum(firsts[:, np.newaxis] + places, frame_size).ravel()
        self.size: int = len(self._sources)
        """The bytes that are sent for a frame."""

    def apply(self, frame: bytes) -> bytes:
        """Return what to send so that the LEDs receive the frame."""
        return np.frombuffer(frame + b"\0", np.uint8).take(self._sources).tobytes()
