"""A colour that is a white lights the white LEDs, and none is colder than asked."""

import numpy as np
import pytest

from demo.strip import Pixel
from homeassistant.util.color import color_temperature_to_rgb, color_xy_to_RGB
from tests.common import add_groups, segment
from tests.home import DESK, new_strip

from .assistants import HomeKit

# Points of the Planckian locus, for the CIE 1931 observer.
BLACK_BODY = {
    2000: (0.5267, 0.4133),
    2500: (0.4770, 0.4137),
    2700: (0.4599, 0.4106),
    3000: (0.4369, 0.4041),
    3500: (0.4053, 0.3907),
    4000: (0.3805, 0.3768),
    5000: (0.3451, 0.3516),
    6000: (0.3221, 0.3318),
    6500: (0.3135, 0.3237),
    10000: (0.2807, 0.2884),
}
WARM_KELVIN, COLD_KELVIN = 2700, 6500


def kelvin_of(pixel):
    """Return the temperature of some white LEDs. Their light adds up in mireds."""
    assert pixel[:3] == (0, 0, 0)
    mireds = pixel.warm / WARM_KELVIN + pixel.cold / COLD_KELVIN
    return (pixel.warm + pixel.cold) / mireds


def shown_for(kelvin):
    return pytest.approx(np.clip(kelvin, WARM_KELVIN, COLD_KELVIN), rel=0.03)


@pytest.fixture
async def rig(hass, add_strip):
    await add_groups(hass)
    return await new_strip(add_strip, chips=2)


async def test_warm_white_from_homekit(rig):
    await HomeKit(rig, DESK).write(hue=28, saturation=55)
    assert 2900 < kelvin_of(rig.leds.pixels[0]) < 3300
    assert rig.attributes()["color_mode"] == "color_temp"


@pytest.mark.parametrize(("profile", "kelvin"), [("reading", 2890), ("energize", 4300)])
async def test_home_assistants_own_profiles(rig, profile, kelvin):
    await rig.on(profile=profile)
    assert kelvin_of(rig.leds.pixels[0]) == shown_for(kelvin)


@pytest.mark.parametrize("attribute", ["rgb_color", "hs_color", "xy_color"])
async def test_a_script_sends_back_the_lights_own_color(rig, attribute):
    for kelvin in range(WARM_KELVIN, COLD_KELVIN + 1, 200):
        await rig.on(color_temp_kelvin=kelvin, transition=0)
        await rig.on(**{attribute: rig.attributes()[attribute]}, transition=0)
        assert kelvin_of(rig.leds.pixels[0]) == shown_for(kelvin)


async def test_all_along_home_assistants_two_curves(rig):
    whites = [(x, color_temperature_to_rgb(x)) for x in range(2000, 12000, 45)]
    whites += [(x, color_xy_to_RGB(*xy)) for x, xy in BLACK_BODY.items()]
    for kelvin, rgb in whites:
        await rig.on(rgb_color=[int(value) for value in rgb], transition=0)
        if rgb != (255, 255, 255):
            assert kelvin_of(rig.leds.pixels[0]) == shown_for(kelvin)


@pytest.mark.parametrize(
    ("rgb", "is_white"),
    [
        ((255, 177, 110), True),
        ((254, 179, 109), True),
        ((252, 177, 110), False),
        ((255, 160, 140), False),
        ((255, 121, 0), False),
    ],
    ids=["3000 K", "within 2", "3 off", "pink", "1700 K"],
)
async def test_only_a_color_close_to_a_curve_is_a_white(rig, rgb, is_white):
    await rig.on(rgb_color=rgb)
    pixel = rig.leds.pixels[0]
    assert (any(pixel[:3]), any(pixel[3:])) == (not is_white, is_white)


async def test_full_rgb_is_plain_white(rig):
    await rig.on(rgb_color=(255, 255, 255))
    assert rig.leds.pixels == [Pixel(cold=255, warm=255)] * 2


@pytest.mark.parametrize(
    ("light", "options"), [("light.hues", {}), (DESK, {"pure_white": "rgb"})]
)
async def test_without_white_leds_to_use_it_is_mixed(add_strip, light, options):
    rig = await new_strip(
        add_strip, segments=[segment("Hues", 1, 4, "color")], **options
    )
    await rig.on(light, rgb_color=(255, 177, 110))
    assert rig.leds.pixels == [Pixel(255, 114, 40)] * 4


@pytest.mark.parametrize("colors", [["#ffb16e"], ["#ffb16e", "#ffd1a3"]])
@pytest.mark.parametrize("lights", [slice(1), slice(1, None), slice(None)])
async def test_a_scene_restores_a_pale_painting_exactly(hass, rig, colors, lights):
    await rig.call("paint", colors=colors, brightness=200)
    painted = rig.leds.pixels
    assert painted[0].red
    await rig.snapshot(hass.states.async_entity_ids("light")[lights])
    await rig.on(color_temp_kelvin=3000)
    await rig.restore()
    assert rig.leds.pixels == painted


@pytest.mark.parametrize("kelvin", [2700, 3000, 3500, 4000, 4500, 5000, 6000, 6500])
async def test_rounding_makes_no_white_colder_than_asked(rig, kelvin):
    for percent in range(1, 26):
        await rig.on(color_temp_kelvin=kelvin, brightness_pct=percent, transition=0)
        (pixel,) = set(rig.leds.pixels)
        assert kelvin_of(pixel) <= kelvin + 300


@pytest.mark.parametrize(
    ("kelvin", "pixel"),
    [(4000, Pixel(warm=1)), (5500, Pixel(warm=1)), (6300, Pixel(cold=1))],
)
async def test_one_step_alone_is_warm_but_near_the_cold_end(rig, kelvin, pixel):
    await rig.on(color_temp_kelvin=kelvin, brightness_pct=1)
    assert rig.leds.pixels == [pixel] * 2
