"""Every action, option and kind of target, mixed at random and held to some laws.

FW1906_ENDURANCE=20 runs twenty times as many strips, from another seed.
"""

import asyncio
import os

from hypothesis import HealthCheck, seed, settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)
import pytest

from . import strategies as some
from .house import House, is_refusal

ENDURANCE = int(os.environ.get("FW1906_ENDURANCE", "1"))
LONGEST_FADE = 145
"""A long wipe, and then its last pixel's long fade."""

GROUPS = [f"light.{name}" for name in some.GROUPS]
# Half and pixel lights are picked by their place among those that a strip has.
lights = st.sampled_from(some.WIDE) | st.integers(0, 19)
targets = st.one_of(
    st.just("light.desk"),
    lights,
    st.just(some.WIDE),
    st.sampled_from(GROUPS),
    st.lists(lights | st.just("light.pair"), min_size=2, max_size=4),
)


class Everything(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.house = House()
        self.busy_until = 0

    def teardown(self):
        self.house.close()

    @initialize(strip=some.strips())
    def add_strip(self, strip):
        self.house.run(self.house.open(strip))
        self.rig, self.leds = self.house.rig, self.house.rig.leds
        self.is_tangled = some.is_tangled(strip["segments"])
        self.small = sorted(self.house.states().keys() - set(some.WIDE))

    def named(self, light):
        if isinstance(light, list):
            return list(dict.fromkeys(map(self.named, light)))
        return self.small[light % len(self.small)] if isinstance(light, int) else light

    def call(self, action, light="light.desk", **fields):
        lasts = 2 + fields.get("transition", 1) + fields.get("duration", 0)
        self.busy_until = max(self.busy_until, self.rig.hass.loop.time() + lasts)
        return self.house.call(action, self.named(light), **fields)

    def has_effect(self):
        return self.rig.attributes()["running_effect"] is not None

    def come_to_rest(self):
        """End the layers and the effects, and wait for the fades."""
        self.house.call("clear_layer", transition=0)
        if self.rig.state() == "off" or not self.has_effect():
            self.house.wait(max(self.busy_until - self.rig.hass.loop.time(), 1.5))
        if self.has_effect():
            self.call("light.turn_on", effect="off", transition=0)
            self.come_to_rest()

    def look(self):
        return self.leds.data, self.house.states()

    @rule(call=some.calls, fade=some.fade, light=targets)
    def call_anything(self, call, fade, light):
        self.call(call[0], light, **call[1], **fade)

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

    @rule(direction=st.sampled_from(["up", "down", "stop"]), light=targets)
    def dim(self, direction, light):
        self.call("dim", light, direction=direction, duration=5)

    @rule(calls=st.lists(st.tuples(some.calls, targets), min_size=2, max_size=3))
    def call_several_at_once(self, calls):
        async def together():
            return await asyncio.gather(
                *(self.rig.call(a, self.named(t), **f) for (a, f), t in calls),
                return_exceptions=True,
            )

        self.busy_until = self.rig.hass.loop.time() + LONGEST_FADE
        for error in filter(None, self.house.run(together())):
            assert is_refusal(error)

    @rule(seconds=st.sampled_from([0.2, 3, 12]))
    def wait(self, seconds):
        self.house.wait(seconds)

    @rule(options=some.options, reports=some.fade_reports)
    def change_options(self, options, reports):
        self.house.run(self.rig.set_options(**options, fade_reports=reports))

    @rule(how=st.sampled_from(["reload", "restart"]))
    def start_again(self, how):
        self.house.run(getattr(self.rig, how)())

    @rule(how=st.sampled_from(["reload", "restart"]))
    def a_still_strip_comes_back_the_same(self, how):
        self.house.run(self.rig.set_options(after_restart="restore"))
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

    @rule()
    def a_light_that_shows_is_on(self):
        self.come_to_rest()
        assert any(self.leds.data) == (self.rig.state() == "on")
        states = self.house.states()
        for number, pixel in enumerate(self.pixels(), 1):
            for half, duties in (
                ("_color", pixel[:3]),
                ("_white", pixel[3:]),
                ("", pixel),
            ):
                state, _ = states.get(f"light.desk_pixel_{number}{half}", ("on", None))
                assert state == "on" or not any(duties)

    def pixels(self):
        return self.leds.pixels[:: -1 if self.rig.entry.options.get("reverse") else 1]

    @rule(call=some.gauges, light=st.sampled_from(some.WIDE))
    def repeating_a_gauge_changes_nothing(self, call, light):
        self.repeating_a_call_changes_nothing(call, light)

    @rule(call=some.turn_ons | some.paints, light=targets)
    def repeating_a_call_changes_nothing(self, call, light):
        self.come_to_rest()
        looks = []
        if self.is_tangled and (isinstance(light, list) or light in GROUPS):
            # Lights that share only some LEDs cannot each keep their own brightness.
            call = call[0], {"brightness": 99} | call[1]
        for _ in range(2):
            self.call(call[0], light, **call[1], transition=0)
            looks.append(self.look())
        assert self.has_effect() or looks[0] == looks[1]

    @rule(
        more=st.sampled_from(["none", "segments", "groups", "all"]),
        between=st.lists(st.tuples(some.calls, targets), min_size=1, max_size=3),
    )
    def a_scene_restores_the_frame_and_what_off_and_on_gives(self, more, between):
        def off_and_on():
            self.call("light.turn_off", transition=0)
            self.call("light.turn_on", transition=0)
            return None if self.has_effect() else self.leds.data

        def restore():
            self.call("scene.turn_on", "scene.before", transition=0)
            self.come_to_rest()
            assert self.leds.data == frame

        self.come_to_rest()
        frame, was_on = self.leds.data, self.rig.state() == "on"
        groups = [*some.WIDE, *GROUPS]
        kept = {"none": some.WIDE[:1], "segments": some.WIDE, "groups": groups}
        self.house.run(self.rig.snapshot(kept.get(more, [*groups, *self.small])))
        again = off_and_on()
        for (action, fields), light in between:
            self.call(action, light, **fields)
        self.come_to_rest()
        restore()
        assert not was_on or off_and_on() == again

    @rule(light=targets, seconds=st.sampled_from([0.2, 2, 6]))
    def dimming_down_never_brightens(self, light, seconds):
        self.come_to_rest()
        since = len(self.leds.frames) - 1
        before = self.house.states()
        self.call("dim", light, direction="down", duration=5)
        self.house.wait(seconds)
        self.call("dim", light, direction="stop")
        for name, (state, attributes) in self.house.states().items():
            assert state == before[name][0]
            assert (attributes["brightness"] or 0) <= (
                before[name][1]["brightness"] or 0
            )
        options = self.rig.entry.options
        # The limit gives others what these leave, and warming moves the light.
        if not (options["max_current_ma"] or options.get("dim_to_warm")):
            first, *later = (frame.data for frame in self.leds.frames[since:])
            for frame in later:
                assert all(b <= a + 1 for a, b in zip(first, frame, strict=True))

    @rule(call=some.drawings, how=some.layered, light=targets)
    def a_layer_leaves_no_trace(self, call, how, light):
        self.come_to_rest()
        before = self.look()
        self.call(call[0], light, **call[1], **how)
        assert self.house.states() == before[1]
        if "expires" not in how:
            self.call("clear_layer")
        self.house.wait(6)
        assert self.look() == before

    @invariant()
    def nothing_crashes(self):
        assert not [record.getMessage() for record in self.house.errors.buffer]

    @invariant()
    def the_limit_holds_in_every_frame(self):
        if limit := self.rig.entry.options["max_current_ma"]:
            idle = self.leds.chip_count * some.IDLE_MA[len(self.leds.wiring)]
            most = max(sum(frame.data) for frame in self.leds.frames)
            assert idle + most * 10 / 255 <= limit + 1e-6
        del self.leds.frames[:-1]


@pytest.mark.slow
@pytest.mark.timeout(600 * ENDURANCE)
def test_everything_together(socket_enabled):
    run_state_machine_as_test(
        seed(ENDURANCE)(Everything),
        settings=settings(
            max_examples=25 * ENDURANCE,
            stateful_step_count=25,
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
