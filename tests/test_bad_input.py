"""Random and truncated input gets a refusal, never a traceback."""

from copy import deepcopy
import json
from pathlib import Path
import random

import pytest

from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import ServiceValidationError

from .common import DOMAIN, RED, flow_to_wiring, segment, submit

ODD_VALUES = [None, True, -1, 0, 1, 2, 3, 1e308, 10**400, 0.5, "", "x", [], {}, [[]]]


def mangle(rng, text):
    """Cut a text, or change, insert or repeat a part of it."""
    start, stop = sorted(rng.choices(range(len(text) + 1), k=2))
    noise = rng.randbytes(rng.randint(1, 8)).decode(rng.choice(["latin-1", "cp437"]))
    middle = rng.choice(["", noise, text[start:stop] * 2, rng.choice(text), "٣", "²"])
    return text[:start] + middle + rng.choice(["", text[stop:], text[stop:]])


def replace_a_leaf(rng, value):
    if isinstance(value, list) and value and rng.random() < 0.9:
        index = rng.randrange(len(value))
        return [*value[:index], replace_a_leaf(rng, value[index]), *value[index + 1 :]]
    return rng.choice(ODD_VALUES)


@pytest.mark.slow
async def test_wirings(hass, add_leds):
    rng, leds = random.Random(1), await add_leds(1)
    result, refusals = await flow_to_wiring(hass, leds), set()
    for _ in range(500):
        typed = mangle(rng, rng.choice(["CWXGRB", "r,g,b r,g,b"]))
        if result["step_id"] == "wiring":
            result = await submit(hass.config_entries.flow, result, {"wiring": "other"})
        result = await submit(hass.config_entries.flow, result, {"wiring": typed})
        if result["type"] is FlowResultType.CREATE_ENTRY:
            assert set(result["data"]["wiring"]) <= set("RGBCWX")
            await hass.config_entries.async_remove(result["result"].entry_id)
            result = await flow_to_wiring(hass, leds)
        else:
            refusals.add(result["errors"]["wiring"])
    assert refusals >= {"wiring_letter", "wiring_length", "wiring_repeat"}


@pytest.mark.slow
async def test_colors(add_strip):
    rng, rig, refusals = random.Random(2), await add_strip(chips=3), set()
    texts = ["red, #ff8800", "2700K", "rgb(1, 2, 3), [1,2,3,4,5]", "255 0 0"]
    for _ in range(1500):
        colors = rng.choice(
            [mangle(rng, rng.choice(texts)), replace_a_leaf(rng, [[1, 2, 3], "red"])]
        )
        try:
            await rig.call("paint", colors=colors)
        except ServiceValidationError as err:
            refusals.add(err.translation_key)
    assert refusals == {"invalid_color", "invalid_kelvin", "color_count"}


@pytest.mark.parametrize(
    "text",
    ["(" * 300_000, "1" * 300_000 + "x", "red," * 300_000],
    ids=lambda text: text[:4],
)
async def test_huge_colors(add_strip, text):
    rig = await add_strip()
    with pytest.raises(ServiceValidationError):
        await rig.call("paint", colors=text)


@pytest.mark.slow
async def test_saved_state_of_version_1(add_strip, hass_storage, caplog):
    rng = random.Random(3)
    rig = await add_strip(chips=4, segments=[segment("Left", 1, 2)])
    await rig.stop()
    key, mix = f"{DOMAIN}.{rig.entry.entry_id}", "Mix b202abf83f"
    good = json.loads((Path(__file__).parent / "fixtures/1/state.json").read_text())

    for _ in range(150):
        hass_storage.pop(f"{DOMAIN}.named_mixes", None)
        hass_storage[key] = deepcopy(good)
        data = hass_storage[key]["data"]
        holder, field = rng.choice(
            [(data, "pixels"), (data, "effects"), (data["mixes"], mix)]
        )
        text = holder[field]
        odd = json.dumps(replace_a_leaf(rng, json.loads(text)))
        holder[field] = rng.choice([mangle(rng, text), odd, odd, odd])
        await rig.start()
        await rig.on(effect=mix, brightness=200)
        await rig.on(effect="off", rgb_color=RED, brightness=255)
        assert rig.leds.data.hex() == "00000000ff00" * 4
        await rig.stop()
    assert "could not read all of" in caplog.text
    assert "Traceback" not in caplog.text
