"""Random strips and random things to ask of them, for the seeded tests."""

from .common import segment

WIRINGS = (
    *("CWXGRB", "GRBCWX", "WXGRBC", "GRBWCX", "RGBCWX", "RGBWXX", "RGBRGB", "GRBGRB"),
    *("RGB", "GRB", "WCX", "CWXCWX", "XWX", "BCRXXG"),
)


def random_strip(rng):
    """Return the arguments of `add_strip`."""
    wiring, chips = rng.choice(WIRINGS), rng.randint(2, 12)
    pixels = chips * (2 if sorted(wiring[:3]) == sorted(wiring[3:]) else 1)
    kinds = ["all"]
    if "R" in wiring and {"C", "W"} & set(wiring):
        kinds += ["color", "white"]
    segments = []
    for number in range(rng.randint(1, 4)):
        first, last = sorted(rng.choices(range(1, pixels + 1), k=2))
        segments.append(
            segment(
                f"Part {number}", first, last, rng.choice(kinds), rng.random() < 0.4
            )
        )
    return {
        "wiring": wiring,
        "chips": chips,
        "segments": segments,
        "lights": rng.choice(["halves", "pixels"]),
        "gamma": rng.choice([1, 2.2, 2.8]),
    }


def random_values(rng, count):
    return [rng.choice([0, 255, rng.randint(0, 255)]) for _ in range(count)]


def random_color(rng, has_rgb):
    choices = [f"{rng.randint(2000, 7000)}K", "black"]
    if has_rgb:
        choices += [random_values(rng, 3), random_values(rng, 3), random_values(rng, 5)]
    return rng.choice(choices)


def random_call(rng, lights, *, moving=False):
    """Return an action, a target and fields. Only `moving` ones last for a time."""
    wide = [light for light in lights if "pixel_count" in light.attributes]
    light = rng.choice(rng.choice([lights, wide]))
    has_rgb = "rgb" in light.attributes["supported_color_modes"]
    count = light.attributes.get("pixel_count", 1)
    first, last = sorted(rng.choices(range(1, count + 1), k=2))
    colors = [random_color(rng, has_rgb) for _ in range(rng.randint(1, 4))]
    calls = [
        ("light.turn_off", {}),
        ("light.toggle", {}),
        ("light.turn_on", {}),
        ("light.turn_on", {"rgb_color": random_values(rng, 3)}),
        ("light.turn_on", {"rgbww_color": random_values(rng, 5)}),
        ("light.turn_on", {"rgbw_color": random_values(rng, 4)}),
        ("light.turn_on", {"color_temp_kelvin": rng.randint(2000, 7000)}),
        ("light.turn_on", {"white": rng.randint(1, 255)}),
        ("paint", {"colors": colors, "first": first, "last": last}),
        ("gauge", {"value": rng.uniform(-10, 110), "color": colors[0]}),
        ("wipe", {"duration": rng.choice([0, 0.5]) if moving else 0}),
    ]
    if moving:
        calls.append(("light.turn_on", {"flash": "short"}))
        calls.append(("paint", {"colors": [*colors, "transparent"], "expires": 1}))
        calls.append(("wipe", {"layer": "wiped", "expires": 2}))
        if effects := light.attributes.get("effect_list"):
            calls.append(("light.turn_on", {"effect": rng.choice(effects)}))
            calls.append(("start_effect", {"effect": rng.choice(effects), "speed": 20}))
    action, fields = rng.choice(calls)
    if action != "light.turn_off" and rng.random() < 0.5:
        fields["brightness"] = rng.choice([1, 255, rng.randint(1, 255)])
    if moving and rng.random() < 0.3:
        fields["transition"] = rng.choice([0.1, 1])
    return action, light.entity_id, fields


async def scramble(rig, rng, count, **options):
    """Call some random actions."""
    for _ in range(count):
        lights = sorted(rig.hass.states.async_all("light"), key=lambda s: s.entity_id)
        action, target, fields = random_call(rng, lights, **options)
        await rig.call(action, target, **fields)
