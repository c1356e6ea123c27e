"""Strips, options and calls for Hypothesis to choose from."""

from hypothesis import strategies as st

from custom_components.fw1906_strip.strip.color.palettes import PALETTES
from tests.random_use import WIRINGS
from tests.watching import ALL

SEGMENTS = ["light.{}_part_0", "light.{}_part_1", "light.{}_part_2"]
"""Here and below, the braces stand for the name of a strip."""
STRIP = "light.{}"
WIDE = [STRIP, *SEGMENTS]
GROUPS = {"{}_pair": SEGMENTS[:2], "{}_everything": ["light.{}_pair", STRIP]}
ROOMS = {"{}_room": WIDE[:2], "{}_nook": WIDE[2:]}
LAYERS = ["low", "high"]
IDLE_MA = {6: 3, 3: 2}

values = st.sampled_from([0, 255]) | st.integers(0, 255)
brightnesses = st.sampled_from([1, 2, 30, 255]) | st.integers(1, 255)
kelvins = st.integers(1500, 7000)
transitions = st.sampled_from([0, 0.3, 2, 70])
directions = st.sampled_from(["forward", "backward", "inward", "outward"])
colors = st.one_of(
    st.sampled_from(["black", "red", "white", "warm white", "#202020"]),
    kelvins.map("{}K".format),
    *(st.lists(values, min_size=size, max_size=size) for size in (3, 4, 5)),
)
color_lists = st.lists(colors, min_size=1, max_size=4) | st.sampled_from([*PALETTES])


def fields(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


def merged(*parts):
    return st.tuples(*parts).map(
        lambda all_: {k: v for d in all_ for k, v in d.items()}
    )


def action(name, *parts):
    return st.tuples(st.just(name), merged(*parts))


options = fields(
    default_transition=st.sampled_from([0, 0.3]),
    gamma=st.sampled_from([1, 2.2, 2.8]),
    warm_kelvin=st.sampled_from([2200, 2700]),
    lowest_kelvin=st.just(1800),
    white_balance=st.just([255, 220, 180]),
    reverse=st.booleans(),
    dimming=st.sampled_from(["even", "blend", "deep"]),
    dim_to_warm=st.booleans(),
    pure_white=st.sampled_from(["rgb", "white_leds"]),
    switch_style=st.just("fade") | directions,
    after_restart=st.sampled_from(["restore", "off", "on"]),
    power_on=st.sampled_from(["previous", "off", "on"]),
)


@st.composite
def strips(draw):
    """Return the arguments of `strip_entry`, but for the segments' names."""
    wiring, chips = draw(st.sampled_from(WIRINGS)), draw(st.integers(2, 5))
    pixels = chips * (2 if sorted(wiring[:3]) == sorted(wiring[3:]) else 1)
    kinds = ["all"]
    if "R" in wiring and {"C", "W"} & set(wiring):
        kinds += ["color", "white"]
    segments = []
    for _ in SEGMENTS:
        ends = sorted(draw(st.integers(1, pixels)) for _ in range(2))
        leds, reverse = draw(st.sampled_from(kinds)), draw(st.booleans())
        segments.append((*ends, leds, reverse))
    limit = chips * IDLE_MA[len(wiring)] + pixels * 12
    return draw(options) | {
        "wiring": wiring,
        "chips": chips,
        "segments": segments,
        "lights": draw(st.sampled_from(["halves", "pixels"])),
        "channel_current_ma": 10,
        "max_current_ma": draw(st.sampled_from([0, limit])),
    }


level = fields(brightness=brightnesses)
fade = fields(transition=transitions)
light_colors = st.one_of(
    st.just({}),
    fields({"color_temp_kelvin": kelvins}),
    fields({"white": brightnesses}),
    fields({"hs_color": st.tuples(st.integers(0, 360), st.integers(0, 100))}),
    *(
        fields({f"{mode}_color": st.tuples(*[values] * len(mode))})
        for mode in ("rgb", "rgbw", "rgbww")
    ),
)
effects = st.sampled_from(["off", "rainbow", "breathe", "sunrise", "sunset", *ALL])
layered = st.one_of(
    fields({"layer": st.just("low")}, priority=st.integers(0, 50)),
    fields({"layer": st.just("high")}, priority=st.integers(0, 100)),
    fields({"expires": st.sampled_from([0, 1, 5])}, layer=st.sampled_from(LAYERS)),
)

turn_ons = action("light.turn_on", light_colors, level)
paints = action(
    "paint",
    fields(
        {"colors": color_lists},
        mode=st.sampled_from(["gradient", "blocks", "repeat"]),
        first=st.integers(1, 2),
        last=st.integers(1, 3),
    ),
    level,
)
gauges = action(
    "gauge",
    fields(
        {"value": st.integers(-10, 110)},
        color=colors,
        background=colors | st.just("transparent"),
    ),
    fields(brightness_pct=st.integers(0, 100)),
)
drawings = st.one_of(
    paints,
    gauges,
    action(
        "wipe",
        fields(
            direction=directions,
            duration=st.sampled_from([0, 1, 70]),
            state=st.booleans(),
            color=colors,
            steps=st.sampled_from([2, "1, 2"]),
        ),
        level,
    ),
    action(
        "start_effect",
        fields(
            effect=effects,
            speed=st.sampled_from([1, 20]),
            colors=color_lists | st.just("own"),
        ),
        level,
    ),
)
calls = st.one_of(
    turn_ons,
    drawings,
    action("light.turn_on", fields({"effect": effects}), level),
    action("light.turn_on", fields({"brightness_step_pct": st.integers(-50, 50)})),
    action("light.turn_on", fields({"flash": st.just("short")}), light_colors),
    action("light.turn_off"),
    action("light.toggle", light_colors),
    action("dim", fields({"direction": st.sampled_from(["up", "down", "stop"])})),
)
scene_states = st.just({"state": "off"}) | merged(
    st.just({"state": "on"}),
    level,
    st.just({})
    | fields({"color_temp_kelvin": kelvins})
    | fields({"rgb_color": st.tuples(values, values, values)}),
    fields(effect=st.sampled_from(["off", "breathe"])),
)
