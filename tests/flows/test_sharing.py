"""The forms, where several strips or runs share a bridge or a receiver."""

import asyncio

import pytest

from tests.bridges import BLUE, OTHER_MAC, RED, enter_bridge, move
from tests.common import DOMAIN, Rig, reconfigure_to_strip, suggested
from tests.flows.common import answer, error_text, fields_of, finish, start_run
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.receiver import DdpReceiver
from tests.simulators.wled import Output, Settings, WledSimulator

WIRING = {"wiring": "cwxgrb", "lights": "none"}


@pytest.fixture(params=["esphome", "wled"])
async def two_outputs(request, serve):
    if request.param == "esphome":
        return await serve(EsphomeSimulator(outputs=2))
    outputs = [Output(len=20), Output(start=20, len=20)]
    return await serve(WledSimulator(settings=Settings(ins=outputs)))


def shown(bridge):
    if bridge.firmware == "esphome":
        return bridge.wires[1].leds + bridge.wires[2].leds
    return bridge.leds


async def add(hass, bridge, name, **fields):
    """Return the new strip, or the form that refuses it."""
    plain = not hasattr(bridge, "firmware")
    host = bridge.host if plain else bridge.address
    form = await enter_bridge(hass, host, bridge.port, send_only=plain)
    result = await answer(hass, form, {"name": name, "chip_count": 10, **fields})
    if result["errors"]:
        return result
    return Rig(hass, (await finish(hass, result, WIRING))["result"], bridge)


async def test_one_output_needs_no_further_fields(hass, bridge):
    form = await enter_bridge(hass, bridge.address, bridge.port)
    assert fields_of(form) == ["name", "chip", "chip_count", "max_current_ma", "skip"]


async def test_second_strip_on_another_output(hass, connect, two_outputs):
    bridge = two_outputs
    desk = await connect(bridge)
    form = await enter_bridge(hass, bridge.address, bridge.port)
    assert suggested(form)["output"] == 2
    for fields, error in [
        ({"output": None}, "output_taken"),
        ({"output": 1}, "output_taken"),
        ({"output": 3}, "no_such_output"),
        ({"output": 0}, "whole_number"),
    ]:
        result = await add(hass, bridge, "Shelf", **fields)
        assert result["errors"] == {"output": error}
        assert await error_text(hass, result)

    shelf = await add(hass, bridge, "Shelf", output=2)
    await desk.on(rgb_color=(255, 0, 0))
    await shelf.on(rgb_color=(0, 0, 255), transition=0)
    assert shown(bridge) == RED + BLUE
    full = await enter_bridge(hass, bridge.address, bridge.port)
    assert full["reason"] == "already_configured"


async def test_strips_keep_their_unique_ids(hass, two_outputs):
    desk = await add(hass, two_outputs, "Desk", output=2)
    shelf = await add(hass, two_outputs, "Shelf", output=1)
    kept = shelf.entry.unique_id
    assert desk.entry.unique_id == two_outputs.mac != kept

    strip = {"name": "Shelf", "chip_count": 10, "output": 2}
    form = await answer(hass, await reconfigure_to_strip(shelf), strip)
    assert "Desk already drives" in await error_text(hass, form)
    await hass.config_entries.async_remove(desk.entry.entry_id)
    form = await reconfigure_to_strip(shelf)
    assert (await answer(hass, form, strip, {}))["reason"] == "reconfigure_successful"
    assert (shelf.entry.unique_id, shelf.entry.data["output"]) == (kept, 2)


async def test_run_on_the_next_output_is_filled_in(hass, two_outputs):
    desk = await add(hass, two_outputs, "Desk", output=1)
    form = await answer(hass, await start_run(desk), {"next_step_id": "bridge"})
    form = await answer(hass, form, suggested(form))
    assert suggested(form)["output"] == 2
    await finish(hass, form, suggested(form) | {"chip_count": 10}, {"wiring": "cwxgrb"})
    await desk.on(rgb_color=(255, 0, 0), transition=0)
    assert shown(two_outputs) == RED + RED

    full = await enter_bridge(hass, two_outputs.address, two_outputs.port)
    assert full["reason"] == "already_configured"


async def test_strip_over_two_outputs_of_a_wled_has_both(hass, wled):
    wled.settings.ins = [Output(start=20 * n, len=20) for n in range(3)]
    desk = await add(hass, wled, "Desk", chip_count=20, output=None)
    result = await add(hass, wled, "Shelf", output=2)
    assert result["errors"] == {"output": "output_taken"}
    assert result["description_placeholders"]["free"] == "3"

    await add(hass, wled, "Shelf", output=3)
    longer = {"name": "Desk", "chip_count": 21}
    result = await answer(hass, await reconfigure_to_strip(desk), longer)
    assert result["errors"] == {"output": "output_taken"}


async def test_fw1906_output_is_offered_before_another_strips(hass, wled):
    wled.settings.ins = [Output(len=60), Output(start=60, len=50, type=28)]
    form = await enter_bridge(hass, wled.address, wled.port)
    assert suggested(form).items() >= {"output": 2, "chip_count": 50}.items()


async def test_stretches_of_a_plain_receiver(hass, serve):
    receiver = await serve(DdpReceiver())
    await add(hass, receiver, "Desk", start=30)
    # Ten FW1906 chips take 20 RGB pixels.
    for start in 11, 30, 49:
        result = await add(hass, receiver, "Shelf", start=start)
        assert "from start 30 up to 50" in await error_text(hass, result)
    await add(hass, receiver, "Shelf", start=10)

    form = await enter_bridge(hass, receiver.host, receiver.port, send_only=True)
    assert suggested(form)["start"] == 50
    await add(hass, receiver, "Stairs", start=50)
    assert {packet.header.offset for packet in receiver.packets} == {30, 90, 150}


async def test_lengthening_the_first_strip_advises_moving_the_second(hass, serve):
    receiver = await serve(DdpReceiver())
    desk, shelf = await add(hass, receiver, "Desk"), await add(hass, receiver, "Shelf")
    form = await answer(hass, await reconfigure_to_strip(desk), {"chip_count": 15})
    assert list(form["errors"]) == ["chip_count"]
    assert "reconfigure Shelf to start at 30 or later" in await error_text(hass, form)

    await answer(hass, await reconfigure_to_strip(shelf), {"start": 30}, {})
    assert (await answer(hass, form, {}, {}))["reason"] == "reconfigure_successful"


async def test_assistant_stays_out_of_the_next_stretch(hass, serve):
    receiver = await serve(DdpReceiver())
    await add(hass, receiver, "Desk", start=30)
    form = await enter_bridge(hass, receiver.host, receiver.port, send_only=True)
    form = await answer(hass, form, {"name": "Shelf", "start": 0}, WIRING)
    form = await answer(hass, form, {"spots": 1}, {"spots": 2}, {"chip_count": 16})
    assert form["errors"] == {"base": "stretch_taken"}
    ours = [packet for packet in receiver.packets if packet.header.offset == 0]
    assert max(len(packet.data) for packet in ours) == 90


async def test_abandoned_assistant_leaves_the_hold_to_the_other_strip(hass, wled):
    wled.settings.ins = [Output(len=20), Output(start=20, len=20)]
    await add(hass, wled, "Desk", output=1)
    form = await enter_bridge(hass, wled.address, wled.port)
    form = await answer(hass, form, suggested(form), {"wiring": "detect"})
    hass.config_entries.flow.async_abort(form["flow_id"])
    await hass.async_block_till_done()
    assert wled.held


async def change_address(rig, **bridge):
    """Return the strip form of a strip whose bridge step was changed."""
    context = {"source": "reconfigure", "entry_id": rig.entry.entry_id}
    menu = await rig.hass.config_entries.flow.async_init(DOMAIN, context=context)
    form = await answer(rig.hass, menu, {"next_step_id": "bridge"})
    return await answer(rig.hass, form, suggested(form) | bridge)


def lit_at(receiver):
    """Return what each place of a plain receiver was last sent, by its start."""
    return {packet.header.offset // 3: packet.data for packet in receiver.packets}


@pytest.fixture
async def two_strips(hass, serve):
    """Return a red strip at start 0, a blue one at 24, and their receiver."""
    receiver = await serve(DdpReceiver())
    desk = await add(hass, receiver, "Desk", start=0)
    shelf = await add(hass, receiver, "Shelf", start=24)
    await desk.on(rgb_color=(255, 0, 0), transition=0)
    await shelf.on(rgb_color=(0, 0, 255), transition=0)
    return desk, shelf, receiver


@pytest.mark.parametrize(("which", "start"), [(0, 0), (1, 24)])
async def test_strips_of_a_plain_receiver_move_together(
    hass, serve, two_strips, which, start
):
    new = await serve(DdpReceiver())
    form = await change_address(two_strips[which], port=new.port)
    assert form["data_schema"]({"name": "A"})["start"] == start
    assert form["description_placeholders"]["others"] == ("Shelf", "Desk")[which]
    clash = await answer(hass, form, suggested(form) | {"start": 12})
    assert clash["errors"] == {"start": "stretch_taken"}
    assert new.packets == []

    await answer(hass, form, suggested(form), {})
    assert lit_at(new) == {0: RED, 24: BLUE}


async def test_strip_can_leave_a_plain_receiver_alone(hass, serve, two_strips):
    _, shelf, old = two_strips
    new = await serve(DdpReceiver())
    form = await change_address(shelf, port=new.port)
    await answer(hass, form, suggested(form) | {"move_together": False, "start": 0}, {})
    assert (lit_at(old), lit_at(new)) == ({0: RED, 24: bytes(60)}, {0: BLUE})


async def test_strip_joins_another_receiver_alone(hass, serve, two_strips):
    desk, shelf, _ = two_strips
    other = await serve(DdpReceiver())
    await add(hass, other, "Stairs")
    for rig, start in (desk, 20), (shelf, 24):
        form = await change_address(rig, port=other.port)
        assert "move_together" not in fields_of(form)
        assert suggested(form)["start"] == start


async def test_strips_of_a_bridge_follow_its_typed_address(hass, two_outputs):
    desk = await add(hass, two_outputs, "Desk", output=1)
    shelf = await add(hass, two_outputs, "Shelf", output=2)
    await move(two_outputs, "127.0.0.2")
    form = await change_address(shelf, host=two_outputs.address)
    await answer(hass, form, suggested(form), {})
    await asyncio.sleep(2)
    await desk.on(rgb_color=(255, 0, 0), transition=0)
    await shelf.on(rgb_color=(0, 0, 255), transition=0)
    assert shown(two_outputs) == RED + BLUE


async def test_output_is_kept_on_another_bridge(hass, serve):
    old = await serve(EsphomeSimulator(outputs=2))
    new = await serve(EsphomeSimulator(outputs=2, mac=OTHER_MAC))
    shelf = await add(hass, old, "Shelf", output=2)
    form = await change_address(shelf, host=new.address, port=new.port)
    assert suggested(form)["output"] == 2
