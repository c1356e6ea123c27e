"""The share of the event loop that rendering may take."""

import asyncio

import pytest

from custom_components.fw1906_strip.strip.render.effects import EFFECTS

COST = 0.05


@pytest.fixture
async def spent(hass, virtual_time, monkeypatch):
    """Make each frame of fire take longer than the time between frames."""
    spent, clock, render = [0], hass.loop.time, EFFECTS["fire"].render

    def costly(effect, time):
        spent[0] += COST
        return render(effect, time)

    monkeypatch.setattr(EFFECTS["fire"], "render", costly)
    monkeypatch.setattr(hass.loop, "time", lambda: clock() + spent[0])
    return spent


@pytest.mark.parametrize("count", [1, 3])
async def test_costly_strips_together_take_under_half(hass, add_strip, spent, count):
    cheap = await add_strip()
    costly = [await add_strip(name=f"Fire{number}") for number in range(count)]
    await cheap.on(effect="rainbow")
    await cheap.on([rig.light for rig in costly], effect="fire")
    await asyncio.sleep(2)
    marks = [len(rig.leds.frames) for rig in (cheap, *costly)]
    began, before = hass.loop.time(), spent[0]
    await asyncio.sleep(10)
    assert 0.15 < (spent[0] - before) / (hass.loop.time() - began) <= 0.5
    first, *others = (
        len(rig.leds.changes(mark))
        for rig, mark in zip((cheap, *costly), marks, strict=True)
    )
    assert first > 300
    assert min(others) >= 20


async def test_strip_obeys_while_its_frames_are_costly(add_strip, spent):
    rig = await add_strip()
    await rig.call("start_effect", effect="fire", layer="a")
    await rig.call("clear_layer")
    assert rig.leds.lit == []
