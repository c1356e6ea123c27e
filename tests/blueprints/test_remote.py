"""The blueprint that dims while a button is held."""

import asyncio

import pytest

from demo.strip import Pixel

from ..common import RED, curve
from .common import events, fire, notifications

pytestmark = pytest.mark.blueprints


@pytest.mark.parametrize(
    ("press", "release", "brightness"),
    [
        ("up", "let_go", 128 + 51),
        ("second_up", "second_let_go", 128 + 51),
        ("down", "let_go", 128 - 51),
    ],
)
async def test_a_remote_dims_while_it_is_held(
    hass, rig, automate, press, release, brightness
):
    await automate(
        "hold_to_dim",
        up=events("up", "second_up"),
        down=events("down")[0],
        release=events("let_go", "second_let_go"),
        duration=10,
    )
    await rig.on(rgb_color=RED, brightness=128)

    await fire(hass, press, wait=2)
    await fire(hass, release, wait=10)

    reached = rig.attributes()["brightness"]
    assert reached == pytest.approx(brightness, abs=2)
    assert rig.leds.pixels == [Pixel(red=curve(reached))] * 20


@pytest.fixture
async def hold(hass, rig, automate):
    """Return a function that holds the one button, and returns the brightness."""
    await automate(
        "hold_to_dim", up_and_down=events("hold"), release=events("let_go"), duration=10
    )

    async def press(seconds, repeats=1):
        for _ in range(repeats):
            await fire(hass, "hold", wait=seconds / repeats)
        await fire(hass, "let_go", wait=1)
        return pytest.approx(rig.attributes()["brightness"], abs=3)

    return press


@pytest.mark.slow
@pytest.mark.parametrize("repeats", [1, 4])
@pytest.mark.parametrize(("start", "other"), [(60, 111), (200, 149)])
async def test_one_button_dims_in_turns(rig, hold, start, other, repeats):
    await rig.on(rgb_color=RED, brightness=start)
    assert [await hold(2, repeats) for _ in range(4)] == [other, start] * 2


async def test_one_button_turns_round_at_the_ends(rig, hold):
    assert await hold(2) == 52
    await rig.off()
    assert await hold(2) == 52
    assert await hold(11) == 1
    assert await hold(2) == 52
    assert await hold(1) == 27
    await rig.on(brightness=255)
    assert await hold(2) == 204


async def test_after_a_pause_one_button_heads_for_the_far_end(rig, hold):
    await rig.on(brightness=30)
    assert await hold(2) == 81
    await asyncio.sleep(301)
    assert await hold(2) == 132


@pytest.mark.slow
@pytest.mark.parametrize("button", ["up", "up_and_down"])
@pytest.mark.parametrize("start", [0, 100])
async def test_a_release_right_behind_its_press(hass, rig, automate, button, start):
    await automate("hold_to_dim", release=events("let_go"), **{button: events("hold")})
    await rig.on(brightness=start)
    hass.bus.async_fire("hold")
    await fire(hass, "let_go", wait=6)
    assert rig.attributes()["brightness"] == pytest.approx(start, abs=2)


async def test_a_dimmer_without_a_button_says_so(hass, automate):
    await automate("hold_to_dim", up=events("up"), release=events("let_go"))
    assert not notifications(hass)
    await automate("hold_to_dim", release=events("let_go"))
    assert "add triggers for **Brighter**" in notifications(hass)
