"""The subscription that feeds the card."""

import asyncio
from base64 import b64decode

import pytest

from tests.common import RED, segment
from tests.runtime.card.common import events

SEGMENTS = [segment("<b>x</b>", 1, 2, "white", reverse=True)]


@pytest.fixture
async def subscribe(hass, hass_ws_client):
    async def start(entity_id):
        client = await hass_ws_client(hass)
        await client.send_json(
            {"id": 1, "type": "fw1906_strip/subscribe", "entity_id": entity_id}
        )
        return client, await client.receive_json()

    return start


async def test_layout_then_the_real_frame(add_strip, subscribe):
    rig = await add_strip(chips=2, segments=SEGMENTS, max_current_ma=24)
    await rig.on(rgb_color=RED)
    client, _ = await subscribe("light.desk")
    layout, frame, activity = await events(client)
    assert activity == {"type": "activity", "effect": None, "layers": []}
    assert "lagoon" in layout.pop("palettes")
    assert layout == {
        "type": "layout",
        "pixel_count": 2,
        "leds": {"rgb": True, "cold": True, "warm": True},
        "warm_kelvin": 2700,
        "cold_kelvin": 6500,
        "gamma": 2.2,
        "segments": [{"name": "<b>x</b>", "pieces": [[1, 2]]}],
        "lights": ["light.desk", "light.b_x_b"],
        "joints": [],
        "gaps": [],
        "read_only": False,
    }
    assert list(b64decode(frame["pixels"])) == [127, 0, 0, 0, 0] * 2
    assert await events(client) == []


async def test_segment_sees_its_own_leds_in_its_own_order(add_strip, subscribe):
    rig = await add_strip(chips=3, segments=SEGMENTS, gamma=1)
    await rig.call("paint", colors=[[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]], mode="repeat")
    client, _ = await subscribe("light.b_x_b")
    _, frame, _ = await events(client)
    assert list(b64decode(frame["pixels"])) == [0, 0, 0, 9, 10, 0, 0, 0, 4, 5]


async def test_throttled_and_ends_on_the_last_frame(add_strip, subscribe):
    rig = await add_strip(chips=1, gamma=1)
    client, _ = await subscribe("light.desk")
    await events(client)
    await rig.on(rgb_color=RED, transition=0.95)
    frames = await events(client)
    assert 9 <= len(frames) <= 11
    assert b64decode(frames[-1]["pixels"])[0] == 255


async def test_survives_a_reload_and_stops_on_request(add_strip, subscribe):
    rig = await add_strip(chips=1)
    await rig.on(rgb_color=RED)
    client, _ = await subscribe("light.desk")
    await events(client)
    await rig.reload()
    received = await events(client)
    kinds = [event["type"] for event in received]
    assert kinds == ["unloaded", "layout", "frame", "activity"]
    assert b64decode(received[2]["pixels"])[0] == 255

    message_id = int(rig.hass.loop.time()) + 1
    await client.send_json(
        {"id": message_id, "type": "unsubscribe_events", "subscription": 1}
    )
    assert (await client.receive_json())["success"]
    await asyncio.sleep(1)
    await rig.on(effect="fire")
    assert await events(client) == []


@pytest.mark.parametrize(
    "entity_id", ["light.other", "light.desk_pixel_1", "sensor.desk_estimated_power"]
)
async def test_only_strips_and_segments(add_strip, subscribe, entity_id):
    await add_strip(chips=1, lights="pixels")
    _, reply = await subscribe(entity_id)
    assert reply["error"]["code"] == "not_found"


async def test_permissions(add_strip, subscribe, hass_admin_user):
    await add_strip(segments=SEGMENTS)
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {"light.desk": True}}})
    _, reply = await subscribe("light.b_x_b")
    assert reply["error"]["code"] == "unauthorized"
    client, _ = await subscribe("light.desk")
    assert (await events(client))[0]["segments"] == []
