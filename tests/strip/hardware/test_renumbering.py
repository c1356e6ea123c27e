"""Where each pixel goes when the runs change."""

from dataclasses import replace
from itertools import chain
import random

import pytest

from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from custom_components.fw1906_strip.strip.hardware.layout import Layout, Run
from custom_components.fw1906_strip.strip.hardware.ranges import (
    format_ranges,
    parse_numbers,
    parse_ranges,
    ranges_of,
)
from custom_components.fw1906_strip.strip.hardware.renumbering import moved_pixels
from custom_components.fw1906_strip.strip.hardware.wiring import Wiring

NEAR = Run(CHIPS["fw1906"], Wiring("CWXGRB"), 3, key="near")
FAR = replace(NEAR, chip_count=2, key="far")


@pytest.mark.parametrize(
    ("runs", "moved"),
    [
        ((NEAR, FAR), [0, 1, 2, 3, 4]),
        ((NEAR,), [0, 1, 2, None, None]),
        ((FAR,), [None, None, None, 0, 1]),
        ((replace(NEAR, chip_count=5), FAR), [0, 1, 2, 5, 6]),
        ((replace(NEAR, chip_count=1), FAR), [0, None, None, 1, 2]),
        ((replace(NEAR, reverse=True), FAR), [2, 1, 0, 3, 4]),
        ((replace(NEAR, reverse=True, chip_count=4), FAR), [3, 2, 1, 4, 5]),
        ((replace(NEAR, skip=frozenset({1})), FAR), [0, None, 1, 2, 3]),
        ((replace(NEAR, wiring=Wiring("GRBCWX")), FAR), [0, 1, 2, 3, 4]),
    ],
)
def test_moved_pixels(runs, moved):
    assert moved_pixels(Layout((NEAR, FAR)), Layout(runs)) == moved


def test_a_chip_with_two_pixels_is_skipped_whole():
    old = replace(NEAR, wiring=Wiring("RGBRGB"))
    new = replace(old, skip=frozenset({0}), reverse=True)
    assert moved_pixels(Layout((old,)), Layout((new,))) == [None, None, 3, 2, 1, 0]


def test_numbers_survive_being_written_as_ranges():
    rng = random.Random(1)
    for _ in range(500):
        pixels = [rng.randrange(6) for _ in range(rng.randrange(9))]
        text = format_ranges(ranges_of(pixels))
        assert [*chain(*parse_ranges(text, 6))] == pixels
        assert parse_numbers(text, 6) == set(pixels)
    assert format_ranges(ranges_of([0, 1, 2, 1, 0, 4])) == "1-3, 2-1, 5"
