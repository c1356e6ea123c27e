"""Every action, option and kind of target, mixed at random and held to some laws.

The desk and its twin get the same calls, so where a law says that two ways end alike,
each goes one of them. A friend has an equal strip, which gets only scenes.

FW1906_ENDURANCE=20 runs twenty times as many strips, from another seed.
"""

import asyncio
from itertools import pairwise
import os

from hypothesis import HealthCheck, Phase, seed, settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)
import pytest

from custom_components.fw1906_strip.runtime.connections.lamp import RunLamp
from custom_components.fw1906_strip.runtime.storage.state_file import (
    read_state,
    state_fields,
)
from demo.strip import decode
from homeassistant.core import Context

from . import strategies as some
from .house import House

ENDURANCE = int(os.environ.get("FW1906_ENDURANCE", "1"))
PAIR = "desk", "twin"
GROUPS = [f"light.{name}" for name in some.GROUPS]
CHANNELS = {"all": slice(5), "color": slice(3), "white": slice(3, 5)}
UNDOABLE = "paint", "start_effect", "light.turn_on", "light.turn_off"
SETTLE = 0.15
ROUNDING = 5
"""Each of a pixel's LEDs may be dithered up by one."""
LONGEST_SHORT_FADE = 5
"""A flash, or a short wipe and then its last pixel's fade."""

# Half and pixel lights are picked by their place among those that a strip has.
lights = st.sampled_from(some.WIDE) | st.integers(0, 19)
targets = st.one_of(
    st.just(some.STRIP),
    lights,
    st.sampled_from([*some.ROOMS, *GROUPS]),
    st.just(some.WIDE),
    st.lists(lights | st.just(GROUPS[0]), min_size=2, max_size=4),
)
timed_calls = st.tuples(some.calls, some.fade).map(
    lambda pair: pair[0] if pair[0][0] == "dim" else (pair[0][0], pair[0][1] | pair[1])
)


def reads_a_groups_state(call, light):
    """Return whether a light group works a call out from what it last reported."""
    action, fields = call
    has_group = any(
        one in GROUPS for one in (light if isinstance(light, list) else [light])
    )
    return has_group and (action == "light.toggle" or "brightness_step_pct" in fields)


class Everything(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.house = House()
        self.busy_until = self.short_until = 0

    def teardown(self):
        self.house.close()

    @initialize(strip=some.strips())
    def add_strips(self, strip):
        self.house.run(self.house.open(strip))
        self.rig = self.house.rigs["desk"]
        self.small = sorted(self.house.states("desk").keys() - set(some.WIDE))

    @property
    def leds_of(self):
        """Return each light's pixels and channels. Reversing renumbers the segments."""
        leds_of = {some.STRIP: (range(len(self.rig.leds.pixels)), CHANNELS["all"])}
        segments = self.rig.entry.subentries.values()
        for light, segment in zip(some.SEGMENTS, segments, strict=True):
            first, last = sorted(segment.data[end] for end in ("first", "last"))
            leds_of[light] = range(first - 1, last), CHANNELS[segment.data["leds"]]
        for light in self.small:
            number, _, half = light.partition("pixel_")[2].partition("_")
            leds_of[light] = [int(number) - 1], CHANNELS[half or "all"]
        return leds_of

    @property
    def now(self):
        return self.house.hass.loop.time()

    def named(self, light):
        return self.small[light % len(self.small)] if isinstance(light, int) else light

    def target(self, light, name):
        if isinstance(light, list):
            named = (self.named(one).format(name) for one in light)
            return {"entity_id": list(dict.fromkeys(named))}
        key = "area_id" if light in some.ROOMS else "entity_id"
        return {key: self.named(light).format(name)}

    def expect(self, fields):
        """Note for how long a call may keep the LEDs moving."""
        lasts = 6 + fields.get("transition", 1) + fields.get("duration", 0)
        # A colour in a slow fade comes in by a short one of its own.
        is_in_slow_fade = self.busy_until > self.now + 10
        short = 61 if lasts > 60 and is_in_slow_fade else LONGEST_SHORT_FADE
        self.short_until = max(self.short_until, self.now + short)
        self.busy_until = max(self.busy_until, self.now + lasts)

    async def send(self, name, action, light, fields, context=None):
        return await self.house.call(action, self.target(light, name) | fields, context)

    def call(self, action, light=some.STRIP, names=PAIR, **fields):
        """Call both strips at the same moment, and return whether that was accepted."""
        self.expect(fields)
        accepted = [self.house.run(self.send(x, action, light, fields)) for x in names]
        self.house.wait(SETTLE)
        return all(accepted)

    def on_all(self, method, **arguments):
        async def together():
            rigs = self.house.rigs.values()
            await asyncio.gather(*(getattr(rig, method)(**arguments) for rig in rigs))

        self.house.run(together())

    def lamp(self, name):
        strip = self.house.rigs[name].entry.runtime_data
        return RunLamp(strip.engine, 0, strip.options)

    def has_effect(self, name="desk"):
        return self.house.states(name)[some.STRIP]["running_effect"] is not None

    def come_to_rest(self):
        """End the layers and the effects, and wait for the fades."""
        self.call("clear_layer", transition=0)
        self.house.wait(SETTLE)
        if self.has_effect():
            self.call("start_effect", effect="off", transition=0)
        self.house.wait(max(self.busy_until - self.now, 1.5))
        if self.has_effect():
            self.come_to_rest()

    def look(self, name="desk"):
        return self.house.rigs[name].leds.data, self.house.states(name)

    def duties(self, light, pixels=None):
        """Return the sum of the duties of a light's LEDs, for each of its pixels."""
        pixels = pixels or self.rig.leds.pixels
        pixels = pixels[:: -1 if self.rig.entry.options.get("reverse") else 1]
        indices, channels = self.leds_of[light]
        return [sum(pixels[index][channels]) for index in indices]

    def assert_twins_go_on_alike(self):
        """Compare them in the middle of what is under way, and again at its end."""
        self.call("clear_layer", transition=0)
        self.house.wait(self.short_until - self.now)
        (frame, states), (twins_frame, twins_states) = map(self.look, PAIR)
        for light in some.WIDE:
            for key in "running_effect", "effect_speed", "effect_palette", "state":
                assert states[light][key] == twins_states[light][key]
        if not self.has_effect():
            assert list(frame) == pytest.approx(list(twins_frame), abs=3)
        self.come_to_rest()
        assert self.look() == self.look("twin")
        self.call("light.turn_off", transition=0)
        self.call("light.turn_on", transition=0)
        assert self.look()[1] == self.look("twin")[1]

    @rule(call=timed_calls, light=targets)
    def call_anything(self, call, light):
        self.call(call[0], light, **call[1])

    @rule(call=some.calls, light=targets)
    def begin_a_slow_fade(self, call, light):
        self.call(
            call[0],
            light,
            **call[1],
            **({} if call[0] == "dim" else {"transition": 70}),
        )

    @rule(call=some.drawings, how=some.merged(some.layered, some.fade), light=targets)
    def draw_on_a_layer(self, call, how, light):
        self.call(call[0], light, **call[1], **how)

    @rule(
        how=some.fields(layer=st.sampled_from(some.LAYERS)),
        fade=some.fade,
        light=targets,
    )
    def clear_layer(self, how, fade, light):
        self.call("clear_layer", light, **how, **fade)

    @rule(speed=st.sampled_from([0.5, 1, 20]))
    def slide_the_speed(self, speed):
        self.call("number.set_value", "number.{}_effect_speed", value=speed)

    @rule(palette=st.sampled_from(["own", "daylight"]))
    def select_a_palette(self, palette):
        self.call("select.select_option", "select.{}_effect_palette", option=palette)

    @rule()
    def press_the_bridges_button(self):
        async def press():
            for lamp in map(self.lamp, PAIR):
                lamp.switch(not lamp.lit)
            await asyncio.sleep(SETTLE)

        self.expect({})
        self.house.run(press())

    @rule(seconds=st.sampled_from([0.2, 3, 6, 12]))
    def wait(self, seconds):
        self.house.wait(seconds)

    @rule(options=some.options)
    def change_options(self, options):
        self.on_all("set_options", **options)

    @rule(how=st.sampled_from(["reload", "restart"]))
    def start_again(self, how):
        self.on_all(how)

    @rule(how=st.sampled_from(["reload", "restart"]))
    def a_still_strip_comes_back_the_same(self, how):
        self.on_all("set_options", after_restart="restore")
        self.come_to_rest()
        before = self.look()
        self.start_again(how)
        assert self.look() == before

    @rule(call=some.drawings, how=st.just({}) | some.layered, light=targets)
    def a_refused_call_changes_nothing(self, call, how, light):
        self.come_to_rest()
        before = self.look()
        if not self.call(call[0], light, **call[1], **how):
            assert self.look() == before
            assert self.rig.state("sensor.desk_layers") == "0"

    @rule(calls=st.lists(st.tuples(timed_calls, targets), min_size=2, max_size=3))
    def law_1_calls_at_once_end_as_one_after_the_other(self, calls):
        count_as_one = any(one[0] == other[0] for one, other in pairwise(calls))
        if count_as_one or any(reads_a_groups_state(*call) for call in calls):
            return

        async def both_ways():
            context = Context()
            await asyncio.gather(
                *(self.send("desk", a, t, f, context) for (a, f), t in calls)
            )
            for (action, fields), light in calls:
                await self.send("twin", action, light, fields)

        for (_, fields), _ in calls:
            self.expect(fields)
        self.house.run(both_ways())
        self.assert_twins_go_on_alike()

    @rule(call=some.turn_ons | some.paints | some.gauges, light=targets)
    def law_2_a_repeated_call_changes_nothing(self, call, light):
        fields = call[1] | {"transition": 0}
        self.house.run(self.send("desk", call[0], light, fields))
        self.call(call[0], light, **fields)
        self.assert_twins_go_on_alike()

    @invariant()
    def law_3_a_light_that_shows_is_on(self):
        if self.now < self.short_until or self.rig.entry.runtime_data.engine.layers:
            return
        showing = [light for light in self.leds_of if any(self.duties(light))]
        self.house.wait(SETTLE)
        states = self.house.states("desk")
        for light in showing:
            assert states[light]["state"] == "on" or not any(self.duties(light))
        assert self.lamp("desk").lit or not any(self.rig.leds.data)

    @rule()
    def a_light_that_is_on_shows(self):
        self.come_to_rest()
        assert (
            any(self.rig.leds.data)
            == (self.rig.state() == "on")
            == self.lamp("desk").lit
        )

    @rule(chosen=st.lists(lights, min_size=1, max_size=4))
    def law_4_a_scene_gives_the_same_frame_in_another_home(self, chosen):
        self.come_to_rest()
        states, friend = self.house.states("desk"), self.house.rigs["friend"]
        # A pixel light holds no mix, so only a wider light makes it exact.
        wide = [light for light in chosen if light in some.WIDE] or [some.STRIP]
        inside = [
            light
            for light in map(self.named, chosen)
            if light in wide or some.STRIP in wide
        ]
        entities = {light.format("friend"): states[light] for light in [*wide, *inside]}
        self.house.run(
            self.house.call("scene.apply", {"entities": entities, "transition": 0})
        )
        self.house.wait(SETTLE)
        theirs = self.house.states("friend")
        if some.STRIP in wide:
            assert friend.leds.data == self.rig.leds.data
        for light in wide:
            for key in "state", "brightness", "rgb_color":
                assert theirs[light].get(key) == states[light].get(key)

    @rule(
        more=st.sampled_from(["none", "segments", "groups", "all"]),
        between=st.lists(st.tuples(timed_calls, targets), min_size=1, max_size=3),
    )
    def a_scene_restores_the_frame_and_what_off_and_on_gives(self, more, between):
        def off_and_on():
            self.call("light.turn_off", transition=0)
            self.call("light.turn_on", transition=0)
            return None if self.has_effect() else self.rig.leds.data

        self.come_to_rest()
        frame, was_on = self.rig.leds.data, self.rig.state() == "on"
        groups = [*some.WIDE, *GROUPS]
        kept = {"none": some.WIDE[:1], "segments": some.WIDE, "groups": groups}
        for name in PAIR:
            saved = [x.format(name) for x in kept.get(more, [*groups, *self.small])]
            self.house.run(self.rig.snapshot(saved, name))
        again = off_and_on()
        for (action, fields), light in between:
            self.call(action, light, **fields)
        self.come_to_rest()
        self.call("scene.turn_on", "scene.{}", transition=0)
        self.come_to_rest()
        assert self.rig.leds.data == frame
        assert not was_on or off_and_on() == again

    @rule(scene=st.lists(st.tuples(lights, some.scene_states), min_size=1, max_size=4))
    def law_5_activating_a_scene_again_changes_nothing(self, scene):
        async def activate(*names):
            for name in names:
                entities = {self.named(x).format(name): state for x, state in scene}
                await self.house.call(
                    "scene.apply", {"entities": entities, "transition": 0}
                )

        self.expect({})
        self.house.run(activate("desk", "desk", "twin"))
        self.assert_twins_go_on_alike()

    @rule(
        light=st.sampled_from([*some.WIDE, *some.ROOMS]),
        call=st.sampled_from(
            [
                ("light.turn_off", {}),
                ("light.turn_on", {"brightness": 0}),
                ("wipe", {"state": False, "duration": 0}),
            ]
        ),
    )
    def law_6_off_means_dark(self, light, call):
        self.call("clear_layer", layer="high", transition=0)
        self.call(call[0], light, **call[1], transition=0)
        for one in some.ROOMS.get(light, [light]):
            assert not any(self.duties(one))

    @rule(
        call=timed_calls.filter(lambda call: call[0] in UNDOABLE),
        light=st.sampled_from(some.WIDE),
        pause=st.sampled_from([0, 2]),
    )
    def law_7_a_call_and_its_undo_leave_no_trace(self, call, light, pause):
        action = call[0] if "." in call[0] else f"fw1906_strip.{call[0]}"
        step = {"entity_id": light.format("desk"), "step": str(self.now)}
        self.expect(call[1])
        self.house.run(self.house.ask("change", action=action, data=call[1], **step))
        self.house.wait(pause)
        assert self.house.run(self.house.ask("undo", **step))["success"]
        self.assert_twins_go_on_alike()

    @rule(light=targets, seconds=st.sampled_from([0.2, 2, 6]))
    def dimming_down_never_brightens(self, light, seconds):
        self.come_to_rest()
        leds, before = self.rig.leds, self.house.states("desk")
        members = (
            dict(zip(GROUPS, (some.SEGMENTS[:2], some.WIDE), strict=True)) | some.ROOMS
        )
        named = map(self.named, light if isinstance(light, list) else [light])
        dimmed = [one for name in named for one in members.get(name, [name])]
        first, since = leds.pixels, len(leds.frames)
        self.call("dim", light, direction="down", duration=5)
        self.house.wait(seconds)
        self.call("dim", light, direction="stop")
        for name, state in self.house.states("desk").items():
            assert state["state"] == before[name]["state"]
            assert (state["brightness"] or 0) <= (before[name]["brightness"] or 0)
        # A limit gives other LEDs what these leave, and warming moves light among them.
        for frame in leds.frames[since:]:
            for one in dimmed:
                shown = self.duties(one, decode(frame.data, leds.wiring))
                for duty, was in zip(shown, self.duties(one, first), strict=True):
                    assert duty <= was + ROUNDING or self.is_warmed_into(one)

    def is_warmed_into(self, light):
        """Return whether dimming a white can move its light to a light's LEDs."""
        is_color_only = self.leds_of[light][1] == CHANNELS["color"]
        return is_color_only and self.rig.entry.options.get("dim_to_warm")

    @rule(call=some.drawings, how=some.layered, light=targets)
    def a_layer_leaves_no_trace(self, call, how, light):
        self.come_to_rest()
        before = self.look()
        self.call(call[0], light, **call[1], **how)
        assert self.house.states("desk") == before[1]
        if "expires" not in how:
            self.call("clear_layer")
        self.house.wait(6)
        assert self.look() == before

    @invariant()
    def the_state_could_be_read_back_from_its_file(self):
        engine = self.rig.entry.runtime_data.engine
        _, is_sound = read_state(state_fields(engine.save()), engine.calibration)
        assert is_sound

    @invariant()
    def nothing_crashes(self):
        assert not [record.getMessage() for record in self.house.errors.buffer]

    @invariant()
    def the_limit_holds_in_every_frame(self):
        leds = self.rig.leds
        if limit := self.rig.entry.options["max_current_ma"]:
            idle = leds.chip_count * some.IDLE_MA[len(leds.wiring)]
            most = max(sum(frame.data) for frame in leds.frames)
            assert idle + most * 10 / 255 <= limit + 1e-6
        for rig in self.house.rigs.values():
            del rig.leds.frames[:-1]


@pytest.mark.slow
@pytest.mark.timeout(600 * ENDURANCE)
def test_everything_together(socket_enabled):
    run_state_machine_as_test(
        seed(ENDURANCE)(Everything),
        settings=settings(
            max_examples=20 * ENDURANCE,
            stateful_step_count=20,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
            # Shrinking a failure takes many minutes.
            phases=[Phase.generate],
        ),
    )
