"""The state's rules: slow fades, lights that share LEDs, scenes and undo."""

from itertools import permutations

import pytest

from custom_components.fw1906_strip.strip.color.color import BLACK
from custom_components.fw1906_strip.strip.errors import StripError
from custom_components.fw1906_strip.strip.hardware.leds import BOTH, COLOR, WHITE
from custom_components.fw1906_strip.strip.hardware.view import View
from custom_components.fw1906_strip.strip.state.commands import (
    AdjustEffect,
    Dim,
    DimDirection,
    Gauge,
    Keep,
    Rank,
    Request,
    StartEffect,
    Step,
    StopEffect,
    Timing,
    Toggle,
    TurnOff,
    TurnOn,
    Undo,
)
from custom_components.fw1906_strip.strip.state.undo import Change

from .strips import BLUE, GREEN, RED, Strip, kelvin

WHOLE, LEFT, RIGHT = View.of(0, 4, BOTH), View.of(0, 2, BOTH), View.of(2, 4, BOTH)
SLOWLY = Timing(100)


def whole(command, timing=Timing()):  # noqa: B008
    return Request(WHOLE, command, timing)


def segment(view, command):
    return Request(view, command, rank=Rank.SEGMENT)


def shown(strip):
    """Return each pixel's colour and brightness, or None for a dark one."""
    reports = (strip.reporter.pixel(View.of(x, x + 1, BOTH)) for x in range(4))
    return [report and report[:2] for report in reports]


def change_by(strip, request):
    before = strip.state
    return Change(before, strip.call(request).state)


@pytest.fixture
def strip():
    return Strip(4).do(TurnOn(RED, 200))


@pytest.fixture
def half_faded_out(strip):
    strip.call(whole(TurnOff(), SLOWLY)).now = 50
    return strip


def test_slow_fade_is_read_from_the_state_at_any_time(strip):
    strip.call(whole(TurnOn(None, 100), SLOWLY))
    # Reading changes nothing, so the times may come in any order.
    for strip.now, brightness in (75, 125), (0, 200), (500, 100), (50, 150):
        assert shown(strip) == [(RED, brightness)] * 4


def test_slow_fade_is_never_brighter_than_its_ends():
    strip = Strip(4).do(TurnOn(RED, 255)).call(whole(TurnOn(BLUE, 255), SLOWLY))
    assert strip.state.at(0).halves.levels.max() == 255


def test_dark_light_that_a_scene_skips_stays_dark():
    skipped = Request(View.of(1, 2, BOTH), Keep(), rank=Rank.PIXEL)
    whites = segment(View.of(0, 3, WHITE), TurnOn(None, 30))
    strip = Strip(4).call(skipped, whites, is_scene=True)
    assert [pixel and pixel[1] for pixel in shown(strip)] == [30, None, 30, None]


def test_pixels_stay_lit_however_often_they_are_dimmed_beside_others(strip):
    for _ in range(200):
        strip.call(segment(LEFT, TurnOn(None, 255))).do(TurnOn(None, 1))
    strip.call(segment(RIGHT, TurnOn(None, 90)))
    assert shown(strip) == [(RED, 1)] * 2 + [(RED, 90)] * 2


def test_short_fade_leaves_only_its_target_in_the_state(strip):
    assert shown(strip.call(whole(TurnOff(), Timing(60)))) == [None] * 4


def test_color_keeps_a_slow_fade(half_faded_out):
    strip = half_faded_out.do(TurnOn(BLUE))
    for strip.now, pixel in (50, (BLUE, 100)), (75, (BLUE, 50)), (100, None):
        assert shown(strip) == [pixel] * 4


def test_brightness_replaces_a_slow_fade_only_on_its_own_pixels(half_faded_out):
    strip = half_faded_out.call(segment(LEFT, TurnOn(None, 30)))
    strip.now = 100
    assert shown(strip) == [(RED, 30)] * 2 + [None] * 2


@pytest.mark.parametrize(
    ("command", "pixel"),
    [
        (Toggle(TurnOn()), None),
        (Step(TurnOn(), 20, is_percent=False), (RED, 120)),
        (Gauge(1, None, BLACK), (RED, 100)),
    ],
)
def test_commands_start_from_what_a_slow_fade_shows(half_faded_out, command, pixel):
    assert shown(half_faded_out.do(command)) == [pixel] * 4


def test_stop_freezes_a_dim_and_no_other_fade(strip):
    strip.do(TurnOn(None, 255)).do(Dim(DimDirection.DOWN, 10)).now = 5
    strip.do(Dim(DimDirection.STOP, 10)).now = 20
    assert shown(strip) == [(RED, 128)] * 4
    strip.call(whole(TurnOff(), SLOWLY)).now = 70
    strip.do(Dim(DimDirection.STOP, 10)).now = 120
    assert shown(strip) == [None] * 4


def test_widest_light_gives_the_color_and_the_narrowest_the_brightness():
    requests = (
        whole(TurnOn(BLUE, 200)),
        segment(LEFT, TurnOn(GREEN, 40)),
        Request(View.of(3, 4, WHITE), TurnOn(kelvin(3000), 9), rank=Rank.PIXEL),
    )
    for order in permutations(requests):
        assert shown(Strip(4).call(*order)) == [(BLUE, 40)] * 2 + [(BLUE, 200)] * 2


def test_each_segment_keeps_its_brightness_if_a_call_gives_none(strip):
    strip.call(segment(LEFT, TurnOn(None, 15)))
    blue = TurnOn(BLUE)
    strip.call(whole(blue), segment(LEFT, blue), segment(RIGHT, blue))
    assert shown(strip) == [(BLUE, 15)] * 2 + [(BLUE, 200)] * 2


def test_light_with_both_halves_is_wider_than_a_longer_one_with_one():
    strip = Strip(4).call(
        segment(View.of(0, 4, COLOR), TurnOn(GREEN, 50)),
        segment(LEFT, TurnOn(BLUE, 50)),
    )
    assert shown(strip) == [(BLUE, 50)] * 2 + [(GREEN, 50)] * 2


@pytest.mark.parametrize(
    ("command", "left"),
    [(TurnOff(), None), (TurnOn(GREEN, 9), (GREEN, 9)), (Keep(), (RED, 200))],
)
def test_narrower_light_overrides_in_a_scene(strip, command, left):
    for _ in range(2):
        strip.call(segment(LEFT, command), whole(TurnOn(BLUE, 90)), is_scene=True)
        assert shown(strip) == [left] * 2 + [(BLUE, 90)] * 2


def test_refused_call_leaves_the_state(strip):
    before = strip.state.halves.copy()
    with pytest.raises(StripError) as refusal:
        strip.do(AdjustEffect(speed=2))
    assert refusal.value.key == "no_running_effect"
    assert not strip.state.halves.differs_from(before).any()


def test_stopping_an_effect_brings_back_what_was_beneath(strip):
    strip.call(segment(LEFT, TurnOff())).do(StartEffect("fire"))
    assert all(shown(strip))
    assert shown(strip.do(StopEffect())) == [None] * 2 + [(RED, 200)] * 2


def test_undo_lets_a_slow_fade_go_on_as_if_nothing_had_happened(half_faded_out):
    strip = half_faded_out
    change = change_by(strip, segment(LEFT, TurnOn(BLUE, 255)))
    strip.now = 75
    assert shown(strip.do(Undo([change], [WHOLE]))) == [(RED, 50)] * 4


def test_undo_leaves_what_was_set_since(strip):
    change = change_by(strip, whole(TurnOn(BLUE)))
    strip.call(segment(LEFT, TurnOn(GREEN))).do(Undo([change], [WHOLE]))
    assert shown(strip) == [(GREEN, 200)] * 2 + [(RED, 200)] * 2


def test_undone_color_half_leaves_a_dark_pixel_to_come_on_white():
    strip = Strip(4).do(TurnOn(kelvin(3000), 90)).do(TurnOff())
    change = change_by(strip, segment(View.of(0, 4, COLOR), TurnOn(RED, 200)))
    strip.do(TurnOn(None, 100)).do(Undo([change], [WHOLE])).do(TurnOn())
    assert [color for color, _ in shown(strip)] == [kelvin(3000)] * 4


@pytest.mark.parametrize(
    "scene",
    [
        [
            whole(TurnOn()),
            Request(View.of(2, 3, BOTH), TurnOn(kelvin(6500)), rank=Rank.PIXEL),
            segment(View.of(0, 3, COLOR), TurnOn(None, 39)),
        ],
        [
            whole(StartEffect("breathe", kelvin(3000), 2)),
            Request(View.of(1, 2, COLOR), TurnOn(), rank=Rank.PIXEL),
        ],
        [
            whole(TurnOff()),
            segment(View.of(0, 3, BOTH), StartEffect("breathe", RED, 10)),
            segment(LEFT, TurnOn(GREEN, 159)),
        ],
    ],
)
def test_hand_written_scene_has_nothing_left_to_change(scene):
    once, twice = (Strip(4).call(*scene, is_scene=True) for _ in range(2))
    twice.call(*scene, is_scene=True)
    assert shown(once) == shown(twice)
    for strip in once, twice:
        strip.do(StopEffect()).do(TurnOn())
    assert shown(once) == shown(twice)
