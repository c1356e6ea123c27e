"""The settings of WLED that alter our bytes, and that no sender can undo."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from ..base import BridgeIssue
from ..ddp_packet import MAX_PAYLOAD, triplets_for
from .models import BYTES_PER_LED, TYPE_FW1906, TYPE_WS281X, Config, Output

# WLED takes the sequence number of an eleventh packet for one of the frame before.
_MAX_BYTES_IN_SEQUENCE = 10 * MAX_PAYLOAD


def check_outputs(
    config: Config, frame_size: int, outputs_per_chip: int
) -> Iterator[BridgeIssue]:
    """Yield what is wrong with the outputs that drive the strip."""
    leds = triplets_for(frame_size)
    outputs = config.outputs_for(leds)
    sizes = {"needed": str(leds), "chips": str(frame_size // outputs_per_chip)}
    affected = {
        "wled_fw1906_output": [out for out in outputs if out.type == TYPE_FW1906],
        "wled_output_type": [
            out for out in outputs if out.type not in (TYPE_WS281X, TYPE_FW1906)
        ],
        "wled_outputs_overlap": [
            out for pair in combinations(outputs, 2) if _clash(*pair) for out in pair
        ],
        "wled_skip": [out for out in outputs if out.skip],
        "wled_limiter": [out for out in outputs if out.limited],
    }
    for key, wrong in affected.items():
        if wrong:
            yield BridgeIssue(key, {"outputs": _numbers(wrong), **sizes})
    if config.length < leds:
        yield BridgeIssue("wled_too_short", {"length": str(config.length), **sizes})


def check_settings(
    config: Config, sent_size: int, *, has_map: bool, live_override: bool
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
        "wled_dmx_address": config.dmx_address >= BYTES_PER_LED,
        "wled_sequence": (
            config.skip_out_of_sequence and sent_size > _MAX_BYTES_IN_SEQUENCE
        ),
        "wled_live_override": live_override,
    }
    yield from (BridgeIssue(key) for key, is_wrong in wrong.items() if is_wrong)
    if config.lit_at_boot:
        yield BridgeIssue("wled_lit_at_boot", advice_only=True)


def _clash(first: Output, second: Output) -> bool:
    """Return whether two outputs share LEDs and need them arranged differently."""
    if first.stop <= second.start or second.stop <= first.start:
        return False
    if first.order != second.order or first.reverse != second.reverse:
        return True
    return first.reverse and (first.start, first.stop) != (second.start, second.stop)


def _numbers(outputs: Iterable[Output]) -> str:
    return ", ".join(map(str, sorted({output.number for output in outputs})))
