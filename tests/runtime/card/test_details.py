"""What the card asks for beyond frames: details and previews."""

import asyncio
from base64 import b64decode
from itertools import batched

import pytest

from homeassistant.config_entries import ConfigSubentry
from tests.common import BLUE, segment
from tests.runtime.card.common import message

from .common import events


@pytest.fixture
async def ask(hass, hass_ws_client):
    async def send(*names, **fields):
        client = await hass_ws_client(hass)
        await client.send_json_auto_id(message(*names, **fields))
        return client, await client.receive_json()

    return send


@pytest.fixture
async def follow(ask):
    """Return a function that subscribes, and gives one that gets the news of a type."""

    async def subscribe(entity_id="light.desk"):
        client, _ = await ask("subscribe", entity_id)

        async def news(kind):
            return [event for event in await events(client) if event["type"] == kind]

        return news

    return subscribe


def gap(after, chips, past_joint=False):
    return {"after": after, "chips": chips, "past_joint": past_joint}


async def test_gaps_joints_and_pieces(hass, add_strip, add_leds, follow):
    ring = segment("Ring", 7, 8, reverse=True)
    ring["data"]["more"] = "1-3, 6-5"
    rig = await add_strip(chips=10)
    second = {"port": (await add_leds(7)).port, "chip_count": 7, "skip": "1-3, 7"}
    run = ConfigSubentry(
        subentry_type="run",
        title="Far",
        unique_id=None,
        data={**rig.entry.data, **second, "reverse": False},
    )
    hass.config_entries.async_add_subentry(rig.entry, run)
    first = {**rig.entry.data, "skip": "1, 4-5, 9-10"}
    hass.config_entries.async_update_entry(rig.entry, data=first)
    for part in ring, segment("Back", 5, 6, reverse=True):
        hass.config_entries.async_add_subentry(rig.entry, ConfigSubentry(**part))
    await rig.settle()

    # - 1 2 - - 3 4 5 - - | - - - 6 7 8 -
    (layout,) = await (await follow())("layout")
    assert layout["joints"] == [5]
    assert layout["gaps"] == [
        gap(0, 1),
        gap(2, 2),
        gap(5, 2),
        gap(5, 3, past_joint=True),
        gap(8, 1),
    ]
    assert layout["segments"][0]["pieces"] == [[7, 8], [1, 3], [6, 5]]

    # Reversed, its pixels are 5 - - | - - - 6, 3 - - 2 1, 8 7.
    (layout,) = await (await follow("light.ring"))("layout")
    assert layout["joints"] == [1]
    assert layout["gaps"] == [gap(1, 2), gap(1, 3, past_joint=True), gap(3, 2)]

    (layout,) = await (await follow("light.back"))("layout")
    assert layout["gaps"] == [gap(1, 3), gap(1, 2, past_joint=True)]
    assert layout["lights"] == ["light.desk", "light.ring", "light.back"]


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBWXX", "GRB", "WCX", "WXX"])
async def test_every_palette_on_offer_can_be_painted(add_strip, follow, wiring):
    rig = await add_strip(wiring=wiring)
    (layout,) = await (await follow())("layout")

    assert layout["palettes"]["daylight"] == ["2700K", "4000K", "6500K"]
    assert ("neon" in layout["palettes"]) == ("R" in wiring)
    for name, colors in layout["palettes"].items():
        await rig.call("paint", colors=name)
        by_name = rig.leds.data
        await rig.call("paint", colors=colors)
        assert rig.leds.data == by_name


@pytest.mark.slow
@pytest.mark.parametrize("wiring", ["CWXGRB", "RGBWXX", "GRB"])
@pytest.mark.parametrize(
    "colors", ["winter", ["red", "3000K", "white", [9, 8, 7, 6], [1, 2, 3, 4, 5]]]
)
async def test_the_reported_effect_starts_the_same(add_strip, follow, wiring, colors):
    rig = await add_strip(wiring=wiring, pure_white="white_leds")
    news = await follow()
    await rig.call("start_effect", effect="comet", speed=3, colors=colors)
    mix = rig.attributes()["effect"]
    effect = (await news("activity"))[-1]["effect"]
    assert (effect["name"], effect["speed"]) == ("comet", 3)
    assert (effect["colors"] == "winter") == (colors == "winter")

    await rig.on(effect="off")
    assert [event["effect"] for event in await news("activity")] == [None]
    await rig.call("start_effect", effect="comet", speed=3, colors=effect["colors"])
    assert rig.attributes()["effect"] == mix


async def test_layers_on_the_light_until_they_end(add_strip, follow):
    rig = await add_strip(segments=[segment("Lamp", 1, 5)])
    await rig.call("paint", colors="red", first=6, layer="washer", priority=70)
    strip, lamp = await follow(), await follow("light.lamp")
    # Black on a dark strip changes no byte.
    await rig.call("paint", colors="black", last=1, layer="doorbell", expires=10)

    washer = {"name": "washer", "seconds_left": None}
    left = pytest.approx(10, abs=0.2)
    doorbell = {"name": "doorbell", "seconds_left": left}
    assert [e["layers"] for e in await strip("activity")] == [
        [washer],
        [washer, doorbell],
    ]
    assert [e["layers"] for e in await lamp("activity")] == [[], [doorbell]]
    await asyncio.sleep(10)
    assert [e["layers"] for e in await strip("activity")] == [[washer]]


def frames_of(result, effect):
    pixels = batched(b64decode(result["clips"][effect]), 5, strict=True)
    frames = list(batched(pixels, result["length"], strict=True))
    assert len(frames) == result["frame_count"]
    return frames


@pytest.mark.slow
async def test_previews(add_strip, ask):
    rig = await add_strip()
    await rig.on(rgb_color=BLUE, brightness=3)
    before = rig.attributes()
    usual = (await ask("preview"))[1]["result"]
    fast = (await ask("preview", speed="2,0x"))[1]["result"]
    green = (await ask("preview", colors=["lime"]))[1]["result"]

    assert ["off", *usual["clips"]] == before["effect_list"]
    for effect in usual["clips"]:
        assert len(set(frames_of(usual, effect))) > 1, effect
    assert frames_of(fast, "rainbow")[:50] == frames_of(usual, "rainbow")[::2]
    assert max(map(max, frames_of(usual, "breathe"))) == (0, 0, 255, 0, 0)
    assert max(map(max, frames_of(green, "breathe"))) == (0, 255, 0, 0, 0)
    for result in (usual, fast):
        sunrise = frames_of(result, "sunrise")
        assert max(map(sum, sunrise[0])) < 5
        assert min(cold for *_, cold, _ in sunrise[-1]) > 200
    assert rig.attributes() == before


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"colors": "blurple"}, "blurple"),
        ({"colors": "neon"}, "light.desk"),
        ({"speed": 0}, "at least 0.05"),
        ({"speed": "nan"}, "speed"),
    ],
)
async def test_previews_refuse_what_the_action_would(add_strip, ask, fields, complaint):
    await add_strip(wiring="WCX")
    _, reply = await ask("preview", **fields)
    assert complaint in reply["error"]["message"]


async def test_a_flood_of_previews_is_bounded_and_ends_with_its_connection(
    hass, add_strip, ask, hass_ws_client, hass_read_only_access_token, monkeypatch
):
    await add_strip()
    # Each clip waits here, where it would have gone to a thread.
    clips = []

    def hold(*job):
        clips.append(hass.loop.create_future())
        return clips[-1]

    client = await hass_ws_client(hass, hass_read_only_access_token)
    with monkeypatch.context() as patch:
        patch.setattr(hass, "async_add_executor_job", hold)
        for number in range(100):
            await client.send_json_auto_id(message("preview", speed=1 + number / 100))
        replies = [await client.receive_json() for _ in range(96)]
        assert {reply["error"]["code"] for reply in replies} == {"busy"}
        await client.close()
        await asyncio.sleep(1)

    assert [clip.cancelled() for clip in clips] == [True]
    client = await hass_ws_client(hass, hass_read_only_access_token)
    await client.send_json_auto_id(message("preview"))
    assert (await client.receive_json())["success"]


async def test_needs_a_running_light_that_the_user_may_read(
    add_strip, ask, hass_admin_user
):
    rig = await add_strip(lights="pixels")
    assert (await ask("preview", "light.desk_pixel_1"))[1]["error"][
        "code"
    ] == "not_found"
    await rig.stop()
    assert (await ask("preview"))[1]["error"]["code"] == "not_found"
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {}}})
    assert (await ask("preview"))[1]["error"]["code"] == "unauthorized"
