"""What a run takes over from a WLED, and what it leaves dark."""

from collections.abc import Iterable, Iterator

import numpy as np

from homeassistant.config_entries import ConfigSubentryData

from ..const import (
    CONF_FIRST,
    CONF_LEDS,
    CONF_OUTPUT,
    CONF_REVERSE,
    SUBENTRY_SEGMENT,
    SegmentLeds,
)
from ..runtime.configuration import run_of
from ..runtime.segments import numbers_of
from ..runtime.texts import is_visible
from ..strip.hardware.layout import Layout, Numbers
from ..strip.hardware.ranges import range_from
from ..strip.transport.base import BridgeSegment
from .draft import Draft


def outputs_left_dark(draft: Draft) -> list[int]:
    """Return the outputs that no run has, which show nothing in WLED's live mode."""
    receiver, runs = draft.receiver, [draft.data, *(r.data for r in draft.neighbors)]
    numbers = range(1, receiver.status.output_count + 1) if receiver.status else ()
    return [
        number
        for number in numbers
        if not any(receiver.overlap(run, {**run, CONF_OUTPUT: number}) for run in runs)
    ]


def segments_to_import(
    draft: Draft, segments: Iterable[BridgeSegment]
) -> list[ConfigSubentryData]:
    """Return those of WLED's segments that have pixels of a new strip, as ours."""
    layout, ours = Layout((run_of(draft.data),)), []
    for segment in segments:
        data = numbers_of(_pixels_of(segment, draft, layout))
        if data[CONF_FIRST] and is_visible(segment.name):
            data |= {CONF_LEDS: SegmentLeds.ALL.value, CONF_REVERSE: segment.reverse}
            ours.append(
                ConfigSubentryData(
                    subentry_type=SUBENTRY_SEGMENT,
                    title=segment.name,
                    unique_id=None,
                    data=data,
                )
            )
    return ours


def _pixels_of(
    segment: BridgeSegment, draft: Draft, layout: Layout
) -> Iterator[Numbers]:
    (run,), own = layout.runs, draft.output
    pixel_size = len(run.wiring.pixels[0])
    for number, first, last in segment.pieces:
        output = draft.receiver.outputs.get(number)
        if own and output and draft.fields.get(CONF_OUTPUT, number) == number:
            before = (output.start or 0) - (own.start or 0) + draft.skipped_by_bridge
            ends = ((before + byte) // pixel_size for byte in (first, last))
            yield layout.pixels_at(run.key, np.array(range_from(*ends)))
