"""A mix's text is short, exact and safe to read, whatever was done to it."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
import json
import random
import re
import tracemalloc
import zlib

import numpy as np
import pytest

from custom_components.fw1906_strip.strip.color.color import (
    BLACK,
    FULL_WHITE,
    Color,
    Mode,
)
from custom_components.fw1906_strip.strip.hardware.leds import BOTH, COLOR, WHITE
from custom_components.fw1906_strip.strip.hardware.view import View
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.state import codec
from custom_components.fw1906_strip.strip.state.commands import (
    Restore,
    StartEffect,
    TurnOff,
    TurnOn,
)
from custom_components.fw1906_strip.strip.state.mix import Mix
from custom_components.fw1906_strip.strip.state.saved import SavedPixels

from .strips import BLUE, GREEN, LEDS, RED, Strip, kelvin, rgb

PREFIX = "Mix v1"
ODD_VALUES = [None, True, -1, 0, 1, 2, 3, 8191, 1e308, 10**400, 0.5, "", "x", [], {}]


def gradients(rng, leds):
    """Yield three colours: the usual kinds, and then random ones."""
    has_rgb = LEDS[leds].rgb
    hue = RED if has_rgb else rgb(90, 90, 90)
    yield kelvin(1800), kelvin(6500), kelvin(1800)
    yield kelvin(2700), BLACK, kelvin(6500)
    yield BLACK, hue, BLACK
    yield kelvin(3000), hue, FULL_WHITE
    yield rgb(40, 40, 40), rgb(200, 200, 200), rgb(90, 90, 90)

    def values(count):
        return tuple(rng.choice([0, 255, *rng.randbytes(2)]) for _ in range(count))

    def color():
        colors = [kelvin(rng.randint(1800, 6500)), BLACK, FULL_WHITE]
        if has_rgb:
            colors += [rgb(*values(3)), rgb(*values(3)), Color(Mode.RGBWW, values(5))]
        return rng.choice([*colors, rgb(*[rng.randint(1, 255)] * 3)])

    if has_rgb:
        yield RED, GREEN, BLUE
        yield rgb(0, 128, 128), kelvin(4000), rgb(255, 192, 203)
    for _ in range(12):
        yield color(), color(), color()


@pytest.mark.slow
@pytest.mark.parametrize("leds", LEDS)
@pytest.mark.parametrize(("length", "limit"), [(300, 500), (4096, 1500)])
def test_gradient_is_short_and_exact_and_dimming_keeps_its_text(leds, length, limit):
    rng = random.Random(1)
    for colors in gradients(rng, leds):
        strip = Strip(length, leds).paint(colors, rng.choice([None, 255, 77, 20]))
        brightness, text = strip.report()
        assert len(text) <= limit, colors
        if text:
            assert re.fullmatch("Mix v1[A-Za-z0-9_-]+", text)
            other = Strip(length, leds).do(Restore(Mix.read(text), brightness))
            assert other.report() == (brightness, text)
            assert other.frame() == strip.frame()
            for level in 1, rng.randint(2, 254), 255:
                assert strip.do(TurnOn(brightness=level)).report() == (level, text)


def test_the_busiest_picture_is_within_the_limits():
    rng, length = random.Random(2), codec.MAX_PIXELS
    colors = [Color(Mode.RGBWW, tuple(rng.randbytes(5))) for _ in range(length)]
    strip = Strip(length).paint(colors)
    strip.state.halves.brightness *= np.random.default_rng(2).random((2, length))
    brightness, text = strip.report()
    assert (
        Strip(length).do(Restore(Mix.read(text), brightness)).frame() == strip.frame()
    )


@pytest.mark.slow
def test_effects_on_all_segments_are_within_the_limits():
    strip, palette = Strip(512), tuple(rgb(red, 9, 200) for red in range(256))
    for start in range(0, 512, 2):
        effect = StartEffect("comet", speed=1 + start / 100, colors=palette)
        strip.do(effect, View.of(start, start + 2, BOTH))
    effects = Mix.read(strip.report()[1]).effects
    assert [effect.colors for effect in effects] == [palette] * 256


def packed(data):
    return PREFIX + urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


def unpacked(text):
    data = zlib.decompress(urlsafe_b64decode(text.removeprefix(PREFIX) + "=="))
    line, _, body = data.partition(b"\n")
    return json.loads(line), body


def busy_text():
    """Return a text with a gradient, two effects, dark pixels and lone halves."""
    strip = Strip(12).paint([RED, kelvin(3000), BLACK, BLUE], 200)
    strip.do(StartEffect("comet", speed=2, colors=(RED, BLUE)), View.of(0, 3, BOTH))
    strip.do(StartEffect("sunrise"), View((range(11, 9, -1), range(5, 6)), BOTH))
    strip.do(TurnOff(), View.of(2, 4, BOTH))
    return strip.do(TurnOn(kelvin(5000), 9), View.of(8, 9, WHITE)).report()[1]


def test_line_breaks_from_pasting_do_no_harm():
    text = busy_text()
    assert Mix.read(f"{text[:40]}\n  {text[40:80]} {text[80:]}\n").text() == text


def test_text_that_is_cut_anywhere_or_of_another_version_is_refused():
    text = busy_text()
    others = [text.replace(PREFIX, other) for other in ("Mix v2", "Mix v10", "Mix ")]
    for bad in *(text[:cut] for cut in range(len(text))), text + "AAAA", *others:
        with pytest.raises(ValueError):  # noqa: PT011
            Mix.read(bad)


def test_changed_letter_never_gives_another_pattern():
    rng, text, refused = random.Random(3), busy_text(), 0
    for _ in range(2000):
        at = rng.randrange(len(text))
        new = rng.choice([rng.choice(text), rng.choice(text) * 2, "", "é", "=", "\0"])
        try:
            mix = Mix.read(text[:at] + new + text[at + 1 :])
        except ValueError:
            refused += 1
        else:
            assert mix.text() == text
    assert refused > 1900


@pytest.mark.parametrize(
    "make",
    [
        lambda: b"[1,0,0,[],[]]\n" + bytes(30_000_000),
        lambda: b"[" * 90_000,
        lambda: b"[1,0,0,[" + b"[]," * 100_000 + b"[]],[]]\n\0\0",
        lambda: b"[99999999,0,0,[],[]]\n\0\0",
        lambda: b"[1,0,0,[],[]]\n" + b"\xff" * 20 + b"\0\0",
    ],
    ids=["endless", "deep", "long header", "many pixels", "long number"],
)
def test_small_text_that_unpacks_to_much_is_refused_within_a_bound(make):
    text = packed(make())
    tracemalloc.start()
    try:
        with pytest.raises(ValueError):  # noqa: PT011
            Mix.read(text)
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


def with_an_odd_leaf(rng, value):
    if isinstance(value, list) and value and rng.random() < 0.95:
        at = rng.randrange(len(value))
        return [*value[:at], with_an_odd_leaf(rng, value[at]), *value[at + 1 :]]
    return rng.choice([*EFFECTS] if value in [*EFFECTS] else ODD_VALUES)


def hostile_text(rng, good):
    """Return a text with a sound checksum, that no light would report."""
    if rng.random() < 0.5:
        header, body = unpacked(good)
        if rng.random() < 0.5:
            header = with_an_odd_leaf(rng, header)
        else:
            at = rng.randrange(len(body))
            body = body[:at] + rng.randbytes(rng.choice([0, 1, 1, 1])) + body[at + 1 :]
        return packed(json.dumps(header).encode() + b"\n" + body)
    looks, effects, *_ = Mix.read(good)
    for array in looks.color, looks.lit, looks.black, looks.effect:
        array.flat = rng.choices([*array.flat, 0], k=array.size)
    looks.last |= looks.lit
    looks.brightness.flat = rng.choices([0, 1e-9, 0.5, 1], k=looks.lit.size)
    effects = [
        effect._replace(
            name=rng.choice([*EFFECTS, "later"]),
            view=rng.choice(
                [
                    View.of(0, rng.choice([1, 12, 8192]), rng.randint(COLOR, BOTH)),
                    View((range(40, 2, -1), range(1)), BOTH, reverse=True),
                ]
            ),
            colors=rng.choice([(), (BLACK,), (kelvin(1), RED), (FULL_WHITE,)]),
        )
        for effect in effects
    ]
    return Mix(looks, effects, rng.choice([0, 0.5, -1]), rng.random() < 0.5).text()


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("leds", LEDS)
def test_hostile_text_is_refused_or_shows_and_can_be_saved_again(leds):
    rng, good, shown = random.Random(leds), busy_text(), 0
    for _ in range(300):
        try:
            mix = Mix.read(hostile_text(rng, good))
        except ValueError:
            continue
        strip = Strip(rng.choice([1, 12, 30]), leds)
        whole = strip.state.whole
        halves = rng.choice([COLOR, WHITE, BOTH]) & whole.halves or whole.halves
        view = View.of(rng.choice([0, whole.length // 2]), whole.length, halves)
        for command in Restore(mix, rng.choice([None, 1, 255])), TurnOn():
            strip.do(command, view).frame(rng.choice([0, 1, 300]))
            if text := strip.report(view)[1]:
                Mix.read(text)
            SavedPixels.read(*codec.unpack(SavedPixels.of(strip.state).packed()))
        shown += 1
    assert 100 < shown < 250
