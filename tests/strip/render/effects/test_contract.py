"""What the player relies on, for every effect on every kind and length of strip."""

import numpy as np
import pytest

from custom_components.fw1906_strip.strip.hardware.leds import COLOR, WHITE, Leds
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.render.effects.base import Canvas

KINDS = [
    Leds(rgb, cold, warm)
    for rgb in (False, True)
    for cold in (False, True)
    for warm in (False, True)
    if rgb or cold or warm
]
MOMENTS = [0, 0.001, 0.7, 2.9, 17.3, 299, 600, 4e8]


def canvas(leds, length, gamma, colors):
    present = np.float32([[leds.rgb]] * 3 + [[leds.cold], [leds.warm]])
    white = present * np.float32([[leds.halves == COLOR]] * 3 + [[1]] * 2)
    palette = np.random.default_rng(colors).random((5, colors * 4), np.float32)
    return Canvas(
        length=length,
        leds=leds,
        gamma=gamma,
        warm_kelvin=2700,
        cold_kelvin=6500,
        white=lambda kelvin: white.copy(),
        palette=palette * present if colors else None,
        palette_colors=colors or 1,
    )


def draw(effect, time):
    level, duties = effect.render(time)
    length = effect.canvas.length
    tint = np.zeros((5, 1)) if duties is None else duties
    return np.vstack([np.broadcast_to(tint, (5, length)), np.full(length, level)])


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", EFFECTS)
@pytest.mark.parametrize(
    ("length", "gamma", "colors"),
    [(1, 2.2, 0), (2, 1, 1), (3, 3, 0), (10, 2.2, 256), (1000, 2.2, 0), (777, 2.2, 3)],
)
def test_a_frame_is_in_range_and_depends_only_on_the_time(name, length, gamma, colors):
    kind = EFFECTS[name]
    times = [time for time in MOMENTS if time <= (kind.duration or time)]
    for leds in filter(kind.suits, KINDS):
        effect, twin = (kind(canvas(leds, length, gamma, colors)) for _ in range(2))
        frames = np.array([draw(effect, time) for time in times])

        assert np.array_equal(frames[::-1], [draw(twin, time) for time in times[::-1]])
        assert 0 <= frames.min() <= frames.max() <= 1 + 1e-6
        used = COLOR * frames[:, :3].any() | WHITE * frames[:, 3:5].any()
        if colors:
            assert used == leds.halves
        else:
            assert not used & ~kind.paints(leds)
            assert bool(used) == bool(kind.paints(leds))


def test_no_two_effects_answer_to_one_name():
    names = [
        name.lower().replace(" ", "_")
        for effect in EFFECTS.values()
        for name in (effect.name, *effect.aliases)
    ]
    assert len(names) == len(set(names))
