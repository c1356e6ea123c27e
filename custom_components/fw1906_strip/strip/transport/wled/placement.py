"""Which of WLED's LEDs a run takes."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from ..ddp_packet import TRIPLET, triplets_for
from .models import Config, Output, reach


@dataclass(frozen=True, kw_only=True)
class WledRun:
    """What WLED is asked to carry."""

    frame_size: int
    chip_size: int
    """The bytes of one chip."""
    output: int | None
    dark_size: int
    """The bytes of the skipped chips with which every frame begins."""


@dataclass(frozen=True, kw_only=True)
class Placement:
    """A run's place among WLED's LEDs, which all outputs count together."""

    start: int
    needed: int
    """The LEDs that the whole run takes."""
    stop: int
    """Where it ends, or is cut so that it stays out of another strip."""
    length: int
    """The LEDs that are driven from the start on, without a gap."""
    outputs: tuple[Output, ...]
    dropped: int
    """The first bytes of a frame, for which WLED's own skipped LEDs stand in."""

    @property
    def sent(self) -> range:
        """Return the LEDs to send. A reversed output begins at its far end."""
        ends = (output.stop for output in self.outputs if output.reverse)
        return range(self.start, max([self.stop, *ends]))

    @classmethod
    def find(cls, config: Config, run: WledRun, taken: Collection[int]) -> Self:
        """Place a run on its output, or from the first LED up to a taken output."""
        if run.output is None:
            outputs, start = list(config.outputs), config.first_led
            limits = [o.start for o in outputs if o.number in taken and o.start > start]
        else:
            outputs = [out for out in config.outputs if out.number == run.output]
            start = outputs[0].start if outputs else 0
            limits = [reach(outputs, start)]
        skipped = next((out.skip for out in outputs if out.start == start), 0)
        dropped = min(skipped * TRIPLET, run.dark_size)
        needed = triplets_for(run.frame_size - dropped)
        stop = min([start + needed, *limits])
        return cls(
            start=start,
            needed=needed,
            stop=stop,
            length=min([reach(outputs, start), *limits]) - start,
            outputs=tuple(out for out in outputs if out.start < stop),
            dropped=dropped,
        )
