"""Checks that a run, its strip, the segments and the options fit each other."""

from collections.abc import Iterable, Iterator, Mapping
from math import ceil
from typing import Any

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_NAME

from ..const import (
    CONF_CHANNEL_CURRENT_MA,
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_LAST,
    CONF_LIGHTS,
    CONF_MAX_CURRENT_MA,
    CONF_MORE,
    CONF_OUTPUT,
    CONF_SKIP,
    CONF_START,
    CONF_WIRING,
    MAX_PIXEL_LIGHTS,
    Lights,
)
from ..runtime.configuration import (
    layout_of,
    pixel_light_halves,
    run_of,
    segment_view,
    segments_of,
)
from ..strip.errors import StripError
from ..strip.hardware.chips import CHIPS, Chip
from ..strip.hardware.layout import MAX_CHIPS, Layout
from ..strip.hardware.ranges import parse_ranges
from ..strip.hardware.wiring import Wiring, parse_wiring
from ..strip.transport.ddp_packet import TRIPLET
from .draft import Draft
from .fields import FormError, NumberBox, ranges_in
from .receiver import RunData, StoredRun

LIMIT_BOX = NumberBox(0, 1_000_000, unit="mA")
# Less would not light two LEDs, so it is a number of amperes.
MIN_LIMIT_MA = 25


def name_in(fields: Mapping[str, Any]) -> str:
    """Return a form's name, or raise FormError."""
    if not (name := " ".join(fields[CONF_NAME].split())):
        raise FormError(CONF_NAME, "name_empty")
    return name


def wiring_in(text: str, chip: Chip) -> str:
    """Return the letters of a typed wiring, or raise FormError."""
    try:
        return parse_wiring(text, chip).letters
    except StripError as err:
        raise FormError(CONF_WIRING, err.key, **err.placeholders) from err


def least_limit(runs: Iterable[RunData], channel_ma: float | None) -> int:
    """Return the current for the chips themselves, and every LED's lowest level."""
    total = 0.0
    for run in runs:
        chip = CHIPS[run[CONF_CHIP]]
        glow_ma = chip.outputs * (channel_ma or chip.output_ma) / 255
        total += run.get(CONF_CHIP_COUNT, 0) * (chip.idle_ma + glow_ma)
    return max(ceil(total), MIN_LIMIT_MA)


def checked_limit(limit: float, least: int) -> int:
    """Return a current limit under which the strip can light, or raise FormError."""
    if 0 < limit < least:
        raise FormError(CONF_MAX_CURRENT_MA, "limit_too_low", least=least)
    return round(limit)


def check_place(draft: Draft) -> None:
    """Refuse an output that the bridge lacks, and LEDs that another run has."""
    receiver, output = draft.receiver, draft.fields.get(CONF_OUTPUT)
    if output and receiver.outputs and output not in receiver.outputs:
        numbers = ", ".join(map(str, receiver.outputs))
        raise FormError(CONF_OUTPUT, "no_such_output", output=output, numbers=numbers)
    if (other := draft.in_the_way()) is None:
        return
    if receiver.is_plain and (taken := receiver.stretch(other.data)):
        first, stop = taken.start // TRIPLET, taken.stop // TRIPLET
        raise FormError(
            CONF_START, "stretch_taken", other=other.title, first=first, stop=stop
        )
    raise FormError(CONF_OUTPUT, "output_taken", other=other.title)


def check_chips(draft: Draft) -> None:
    """Refuse a number of chips that is wrong for the strip whatever their wiring."""
    runs = [draft.data, *draft.siblings]
    count = draft.fields.get(CONF_CHIP_COUNT)
    if (total := sum(run.get(CONF_CHIP_COUNT, 0) for run in runs)) > MAX_CHIPS:
        raise FormError(CONF_CHIP_COUNT, "too_many_chips", total=total, limit=MAX_CHIPS)
    _check_limit(draft, least_limit(runs, draft.option(CONF_CHANNEL_CURRENT_MA, None)))
    skipped = set().union(*ranges_in(draft.fields, CONF_SKIP, count or MAX_CHIPS))
    if count is None:
        return
    if len(skipped) == count:
        raise FormError(CONF_SKIP, "skip_all")
    wirings = [draft.wiring] if draft.wiring else draft.chip.wirings
    per_chip = max(len(Wiring(letters).pixels) for letters in wirings)
    others = sum(run_of(run).pixel_count for run in draft.siblings)
    _check_segments_fit(
        draft, others + (count - len(skipped)) * per_chip, CONF_CHIP_COUNT
    )


def unlike_run(draft: Draft) -> StoredRun | None:
    """Return one of the strip's runs that has other kinds of LED."""
    leds = Wiring(draft.fields[CONF_WIRING]).leds
    unlike = (r for r in draft.other_runs if Wiring(r.data[CONF_WIRING]).leds != leds)
    return next(unlike, None)


def check_wiring(draft: Draft) -> None:
    """Refuse LEDs unlike the other runs' or a segment's, and too many lights."""
    if other := unlike_run(draft):
        if draft.rewires:
            # The rest is checked once the other runs have their new wirings.
            return
        raise FormError(
            CONF_WIRING,
            "leds_differ",
            letters=draft.fields[CONF_WIRING],
            other=other.data[CONF_WIRING],
        )
    if CONF_CHIP_COUNT not in draft.fields:
        return
    layout = Layout(tuple(map(run_of, [draft.data, *draft.siblings])))
    check_lights(draft, layout)
    _check_segments_fit(draft, layout.pixel_count, CONF_WIRING)
    for segment in _whole_segments(draft):
        if segment_view(segment.data, layout) is None:
            raise FormError(CONF_WIRING, "segment_leds_lost", segment=segment.title)


def check_lights(draft: Draft, layout: Layout) -> None:
    """Refuse more half or pixel lights than a strip may have."""
    first = draft.data if draft.is_first else draft.siblings[0]
    halves = pixel_light_halves(Lights(first[CONF_LIGHTS]), layout)
    if (count := layout.pixel_count * len(halves)) > MAX_PIXEL_LIGHTS:
        raise FormError(
            CONF_LIGHTS, "too_many_lights", count=count, limit=MAX_PIXEL_LIGHTS
        )


def _check_limit(draft: Draft, least: int) -> None:
    limit = draft.option(CONF_MAX_CURRENT_MA, 0)
    if draft.entry is None or limit != draft.entry.options.get(CONF_MAX_CURRENT_MA, 0):
        draft.options[CONF_MAX_CURRENT_MA] = checked_limit(limit, least)
    elif 0 < limit < least:
        raise FormError(
            CONF_CHIP_COUNT, "limit_outgrown", least=least, limit=round(limit)
        )


def _check_segments_fit(draft: Draft, pixel_count: int, field: str) -> None:
    for segment in _whole_segments(draft):
        pieces = parse_ranges(segment.data.get(CONF_MORE, ""), 2 * MAX_CHIPS)
        last = max([segment.data[CONF_LAST], *(max(piece) + 1 for piece in pieces)])
        if last > pixel_count:
            raise FormError(
                field,
                "segment_cut",
                segment=segment.title,
                last=last,
                count=pixel_count,
            )


def _whole_segments(draft: Draft) -> Iterator[ConfigSubentry]:
    """Yield the segments that fit now: one that a deleted run cut blocks nothing."""
    if (entry := draft.entry) is None:
        return
    layout = layout_of(entry)
    for segment in segments_of(entry):
        if segment_view(segment.data, layout) is not None:
            yield segment
