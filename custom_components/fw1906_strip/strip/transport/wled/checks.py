"""The settings of WLED that alter our bytes, and that no sender can undo."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np

from ..base import BridgeIssue
from ..ddp_packet import MAX_PAYLOAD, TRIPLET
from .compensation import arrange
from .models import MAX_LEDS_PER_OUTPUT, TYPE_FW1906, TYPE_WS281X, Config, Info, Output
from .placement import Placement, WledRun

# WLED takes the sequence number of an eleventh packet for one of the frame before.
_MAX_BYTES_IN_SEQUENCE = 10 * MAX_PAYLOAD
# These put white, which is dark, in a colour's place. The next swaps the two whites.
_COLOR_SWAPS = (1, 2, 3)


def check_outputs(
    info: Info,
    config: Config,
    run: WledRun,
    placement: Placement,
    taken: Collection[int],
) -> Iterator[BridgeIssue]:
    """Yield what is wrong with the outputs that drive the run."""
    outputs = placement.outputs
    if run.output is not None and not outputs:
        yield BridgeIssue("wled_no_output", {"outputs": str(run.output)})
        return
    started = config.started(info.led_count)
    too_long = placement.start + placement.needed > info.max_leds
    if too_long or any(out.number > started for out in outputs):
        yield BridgeIssue("wled_no_memory", {"limit": str(info.max_leds)})
    # An output of another type may well belong to another strip.
    mixed = len({out.type for out in outputs}) > 1
    mistyped = [out for out in outputs if out.type != TYPE_WS281X and not mixed]
    sizes = {
        "needed": str(placement.needed),
        "chips": str(run.frame_size // run.chip_size),
    }
    affected = {
        "wled_which_output": outputs if mixed else (),
        "wled_fw1906_output": [out for out in mistyped if out.type == TYPE_FW1906],
        "wled_output_type": [out for out in mistyped if out.type != TYPE_FW1906],
        "wled_outputs_overlap": list(_overlapping(config, placement, taken)),
        "wled_skip": [out for out in outputs if _splits_a_chip(out, run, placement)],
        "wled_white_swap": [o for o in outputs if _swaps_white(config, o, placement)],
        "wled_limiter": [out for out in outputs if out.limited],
    }
    for key, wrong in affected.items():
        if wrong:
            yield BridgeIssue(key, {"outputs": _numbers(wrong), **sizes})
    # The advice for a wrong type names the length too.
    if placement.length < placement.needed and not (mistyped or too_long):
        first = min(outputs or config.outputs, key=lambda o: o.start, default=None)
        place = {
            "outputs": str(first.number if first else 1),
            "start": str(placement.start),
            "length": str(placement.length),
            "limit": str(min(info.max_leds, MAX_LEDS_PER_OUTPUT)),
        }
        yield BridgeIssue("wled_too_short", place | sizes)


def check_settings(
    config: Config, sent: range, *, has_map: bool
) -> Iterator[BridgeIssue]:
    """Yield what is wrong with the settings that apply to every output."""
    wrong = {
        "wled_max_brightness": not config.force_max_brightness,
        "wled_brightness_factor": config.brightness_factor != 100,
        "wled_gamma": config.realtime_gamma,
        "wled_white_balance": config.white_balance,
        "wled_map": config.respect_maps and has_map,
        "wled_matrix": config.respect_maps and config.matrix,
        "wled_main_segment": config.main_segment_only,
        "wled_offset": config.offset != 0,
        "wled_dmx_address": config.dmx_address >= TRIPLET,
        "wled_sequence": (
            config.skip_out_of_sequence and len(sent) * TRIPLET > _MAX_BYTES_IN_SEQUENCE
        ),
        "wled_clock": bool(common(config.clock_leds, sent)),
    }
    yield from (BridgeIssue(key) for key, is_wrong in wrong.items() if is_wrong)
    if config.boot.on or config.boot_preset:
        yield BridgeIssue("wled_lit_at_boot", advice_only=True)


def _splits_a_chip(output: Output, run: WledRun, placement: Placement) -> bool:
    """Return whether an output's skipped LEDs end in the middle of a chip."""
    dropped = placement.dropped if output.start == placement.start else 0
    return (output.skip * TRIPLET - dropped) % run.chip_size != 0


def _swaps_white(config: Config, output: Output, placement: Placement) -> bool:
    positions, _, white_swaps = arrange(config, output)
    return bool(np.isin(white_swaps[positions < placement.stop], _COLOR_SWAPS).any())


def _overlapping(
    config: Config, placement: Placement, taken: Collection[int]
) -> Iterator[Output]:
    """Yield the outputs that share the run's LEDs, unless they simply mirror them."""
    receiving = [out for out in config.outputs if common(out.leds, placement.sent)]
    arranged = {out: np.stack(arrange(config, out)) for out in receiving}

    def part(output: Output, leds: range) -> bytes:
        first = leds.start - output.start
        return arranged[output][:, first : first + len(leds)].tobytes()

    for ours in placement.outputs:
        for other in receiving:
            shared = common(ours.leds, other.leds)
            if other is ours or not shared:
                continue
            if other.number in taken or part(ours, shared) != part(other, shared):
                yield from (ours, other)


def common(first: range, second: range) -> range:
    """Return the LEDs that two ranges share."""
    return range(max(first.start, second.start), min(first.stop, second.stop))


def _numbers(outputs: Iterable[Output]) -> str:
    return ", ".join(map(str, sorted({output.number for output in outputs})))
