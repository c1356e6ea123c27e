"""Checks that a run, its strip, its receiver and the options fit each other."""

from collections.abc import Iterable, Mapping
from math import ceil
from typing import Any

from ..const import (
    CONF_CHANNEL_CURRENT_MA,
    CONF_CHIP_COUNT,
    CONF_LIGHTS,
    CONF_MAX_CURRENT_MA,
    CONF_OUTPUT,
    CONF_SKIP,
    CONF_START,
    CONF_WIRING,
    MAX_PIXEL_LIGHTS,
    Lights,
)
from ..runtime.configuration import pixel_light_halves
from ..strip.errors import StripError
from ..strip.hardware.chips import Chip
from ..strip.hardware.layout import MAX_CHIPS, Layout, Run
from ..strip.hardware.wiring import UNUSED, Wiring, parse_wiring
from ..strip.transport.ddp_packet import TRIPLET
from .draft import Draft
from .forms import FormError, NumberBox, ranges_in
from .receiver import StoredRun

LIMIT_BOX = NumberBox(0, 1_000_000, unit="mA")
# Less would not light two LEDs, so it is a number of amperes.
MIN_LIMIT_MA = 25
EXAMPLE_CHIPS = 100


def wiring_in(text: str, chip: Chip) -> str:
    """Return the letters of a typed wiring, or raise FormError."""
    try:
        return parse_wiring(text, chip).letters
    except StripError as err:
        raise FormError(CONF_WIRING, err.key, **err.placeholders) from err


def current_at(level: float, runs: Iterable[Run], channel_ma: float | None) -> int:
    """Return the milliamperes that some runs draw with every LED at a level up to 1."""
    total = 0.0
    for run in runs:
        used = len(run.wiring.letters.replace(UNUSED, ""))
        leds = (run.chip_count - len(run.skip)) * used
        total += run.idle_ma + leds * level * (channel_ma or run.chip.output_ma)
    return ceil(total)


def describe_draw(draft: Draft, chip_count: int | None) -> dict[str, Any]:
    """Return the most that the strip draws, or an example until it is counted."""
    runs = draft.likely_runs(chip_count or EXAMPLE_CHIPS)
    most = current_at(1, runs, draft.stored_options.get(CONF_CHANNEL_CURRENT_MA))
    return {"all_chips": sum(run.chip_count for run in runs), "most_ma": most}


def check_limit(options: Mapping[str, Any], runs: Iterable[Run]) -> None:
    """Refuse a current limit under which some LEDs could not even glow."""
    glow = current_at(1 / 255, runs, options.get(CONF_CHANNEL_CURRENT_MA))
    limit, least = options.get(CONF_MAX_CURRENT_MA, 0), max(glow, MIN_LIMIT_MA)
    if 0 < limit < least:
        raise FormError(CONF_MAX_CURRENT_MA, "limit_too_low", least=least, limit=limit)


def check_place(draft: Draft) -> None:
    """Refuse an output that the bridge lacks, and LEDs that another run has."""
    receiver, output = draft.receiver, draft.fields.get(CONF_OUTPUT)
    if output and receiver.outputs and output not in receiver.outputs:
        numbers = ", ".join(map(str, receiver.outputs))
        raise FormError(CONF_OUTPUT, "no_such_output", output=output, numbers=numbers)
    if (other := draft.in_the_way()) is None:
        return
    own, taken = receiver.stretch(draft.data), receiver.stretch(other.data)
    if not (receiver.is_plain and own and taken):
        raise FormError(CONF_OUTPUT, "output_taken", other=other.title)
    values = {"other": other.title, "first": taken.start // TRIPLET}
    if draft.stays and own.start < taken.start:
        stop = own.stop // TRIPLET
        raise FormError(CONF_CHIP_COUNT, "stretch_reached", stop=stop, **values)
    raise FormError(CONF_START, "stretch_taken", stop=taken.stop // TRIPLET, **values)


def check_chips(draft: Draft) -> None:
    """Refuse a number of chips that is wrong for the strip whatever their wiring."""
    count = draft.fields.get(CONF_CHIP_COUNT)
    runs = draft.likely_runs(count or 1)
    if (total := sum(run.chip_count for run in runs)) > MAX_CHIPS:
        raise FormError(CONF_CHIP_COUNT, "too_many_chips", total=total, limit=MAX_CHIPS)
    check_limit(draft.stored_options, runs)
    if sum(map(len, ranges_in(draft.fields, CONF_SKIP, count or MAX_CHIPS))) == count:
        raise FormError(CONF_SKIP, "skip_all")


def unlike_run(draft: Draft) -> StoredRun | None:
    """Return one of the strip's runs that has other kinds of LED."""
    leds = Wiring(draft.fields[CONF_WIRING]).leds
    unlike = (r for r in draft.other_runs if Wiring(r.data[CONF_WIRING]).leds != leds)
    return next(unlike, None)


def check_wiring(draft: Draft) -> None:
    """Refuse too many lights, and LEDs unlike those of runs that stay as they are."""
    if (other := unlike_run(draft)) is None:
        check_lights(draft)
    elif not draft.rewires:
        wiring = other.data[CONF_WIRING]
        raise FormError(CONF_WIRING, "leds_differ", letters=draft.wiring, other=wiring)


def check_lights(draft: Draft) -> None:
    """Refuse more half or pixel lights than a strip may have."""
    layout = Layout(draft.likely_runs(draft.fields.get(CONF_CHIP_COUNT, 1)))
    first = draft.data if draft.is_first else draft.other_runs[0].data
    halves = pixel_light_halves(Lights(first[CONF_LIGHTS]), layout)
    if (count := layout.pixel_count * len(halves)) > MAX_PIXEL_LIGHTS:
        raise FormError(
            CONF_LIGHTS, "too_many_lights", count=count, limit=MAX_PIXEL_LIGHTS
        )
