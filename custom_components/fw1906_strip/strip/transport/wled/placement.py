"""Which of WLED's LEDs a run takes."""

from collections.abc import Collection
from dataclasses import dataclass

from ..ddp_packet import TRIPLET, triplets_for
from .models import Config, Output, reach


@dataclass(frozen=True, kw_only=True)
class WledRun:
    """The size of a run on a WLED, and the output that it is set to."""

    frame_size: int
    chip_size: int
    """The bytes of one chip."""
    output: int | None
    dark_size: int
    """The bytes of the skipped chips with which every frame begins."""


class Placement:
    """A run's place among WLED's LEDs, which all outputs count together."""

    def __init__(self, config: Config, run: WledRun, taken: Collection[int]) -> None:
        """Place a run on its output, or from the first LED up to a taken output."""
        if run.output is None:
            outputs, start = config.outputs, config.first_led
            limits = [o.start for o in outputs if o.number in taken and o.start > start]
        else:
            outputs = [out for out in config.outputs if out.number == run.output]
            start = outputs[0].start if outputs else 0
            limits = [reach(outputs, start)]
        skipped = next((out.skip for out in outputs if out.start == start), 0)
        self.start: int = start
        self.dropped: int = min(skipped * TRIPLET, run.dark_size)
        """The first bytes of a frame, for which WLED's own skipped LEDs stand in."""
        self.needed: int = triplets_for(run.frame_size - self.dropped)
        """The LEDs that the whole run takes."""
        self.stop: int = min([start + self.needed, *limits])
        """Where it ends, or is cut so that it stays out of another strip."""
        self.length: int = min([reach(outputs, start), *limits]) - start
        """The LEDs that are driven from the start on, without a gap."""
        self.outputs: list[Output] = [out for out in outputs if out.start < self.stop]
        ends = (output.stop for output in self.outputs if output.reverse)
        self.sent: range = range(start, max([self.stop, *ends]))
        """The LEDs to send. A reversed output begins at its far end."""
