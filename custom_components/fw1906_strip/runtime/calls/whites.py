"""Recognises the RGB colours in which Home Assistant writes a white.

HomeKit, light profiles and a light's own `rgb_color` all give a temperature that way.
"""

from functools import lru_cache

import numpy as np

from homeassistant.util.color import color_temperature_to_rgb, color_xy_to_RGB

from ...strip.color.calibration import Calibration
from ...strip.color.color import FULL_RGB, FULL_WHITE, Color, Mode

TOLERANCE = 2
# From 2000 K to Home Assistant's coldest, in steps that move no value by more than 1.
KELVINS = [round(1e6 / mireds) for mireds in np.arange(500, 24.9, -0.5).tolist()]


def _black_body_xy(kelvin: int) -> tuple[float, float]:
    """Return the colour of a black body, by Krystek's approximation."""
    t = min(kelvin, 15_000)
    u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t**2) / (
        1 + 8.42420235e-4 * t + 7.08145163e-7 * t**2
    )
    v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t**2) / (
        1 - 2.89741816e-5 * t + 1.61456053e-7 * t**2
    )
    return 3 * u / (2 * u - 8 * v + 4), 2 * v / (2 * u - 8 * v + 4)


CURVES = np.array(
    [
        *(color_temperature_to_rgb(kelvin) for kelvin in KELVINS),
        *(color_xy_to_RGB(*_black_body_xy(kelvin)) for kelvin in KELVINS),
    ],
    np.float32,
).T.copy()


def as_meant(color: Color, calibration: Calibration, halves: int) -> Color:
    """Return a colour of `light.turn_on` as the white that it stands for, if any."""
    if color.mode is Mode.RGB:
        return _white_for(color.value, calibration, halves) or color
    is_rgb = color.mode is Mode.RGBW and not color.value[3]
    if is_rgb and _white_for(color.value[:3], calibration, halves):
        return Color(Mode.RGB, color.value[:3])
    return color


def as_reported(color: Color, calibration: Calibration, halves: int) -> Color:
    """Return a colour in a form that `as_meant` gives back unchanged."""
    if color.mode is Mode.RGB and _white_for(color.value, calibration, halves):
        return Color(Mode.RGBW, (*color.value, 0))
    return color


def _white_for(
    rgb: tuple[int, ...], calibration: Calibration, halves: int
) -> Color | None:
    # Every white has a value of 255, which spares most colours the search.
    if max(rgb) < 255 - TOLERANCE or calibration.pure_white(halves) == FULL_RGB:
        return None
    return FULL_WHITE if rgb == FULL_RGB.value else _temperature_of(rgb)


@lru_cache(256)
def _temperature_of(rgb: tuple[int, ...]) -> Color | None:
    errors = abs(CURVES - np.array(rgb, np.float32)[:, None])
    distances = (errors * errors).sum(axis=0)
    distances[errors.max(axis=0) > TOLERANCE] = np.inf
    nearest = int(distances.argmin())
    kelvin = KELVINS[nearest % len(KELVINS)]
    return Color(Mode.KELVIN, (kelvin,)) if distances[nearest] < np.inf else None
