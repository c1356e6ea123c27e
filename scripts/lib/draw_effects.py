"""Draw the frames that each effect sends, with time to the right and pixel 1 lowest."""

import argparse
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from custom_components.fw1906_strip.strip.color.calibration import Calibration
from custom_components.fw1906_strip.strip.color.color import Color, Mode
from custom_components.fw1906_strip.strip.errors import StripError
from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from custom_components.fw1906_strip.strip.hardware.layout import Layout, Run
from custom_components.fw1906_strip.strip.hardware.wiring import parse_wiring
from custom_components.fw1906_strip.strip.output.preview import preview
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.state.commands import StartEffect
from homeassistant.util.color import color_temperature_to_rgb

IMAGES = Path(__file__).parents[2] / "docs" / "images"
WIDTH, HEIGHT = 720, 120
SCREEN_GAMMA = 2.2
CALIBRATION = partial(
    Calibration,
    gamma=2.2,
    warm_kelvin=2700,
    cold_kelvin=6500,
    white_balance=(255, 255, 255),
    kelvin_to_rgb=color_temperature_to_rgb,
)
# The light that red, green, blue, cold and warm LEDs give, as a screen's linear RGB.
GLOW = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.84, 0.92, 1], [1, 0.6, 0.24]])

type Rgb = tuple[int, int, int]


class Shot(NamedTuple):
    """What one picture shows."""

    effect: str
    seconds: float = 10
    color: Rgb = (255, 255, 255)
    colors: tuple[Rgb, ...] = ()


SHOTS = {name: Shot(name) for name in EFFECTS} | {
    "rainbow": Shot("rainbow", 30),
    "color_loop": Shot("color_loop", 30),
    "breathe": Shot("breathe", 20, (0, 190, 255)),
    "comet": Shot("comet", 12, (120, 200, 255)),
    "twinkle": Shot("twinkle", 40, (255, 215, 130)),
    "candle": Shot("candle", 20),
    "fire": Shot("fire", 10),
    "white_drift": Shot("white_drift", 120),
    "sunrise": Shot("sunrise", 600),
    "sunset": Shot("sunset", 600),
    "aurora": Shot("aurora", 60),
    "ocean": Shot("ocean", 30),
    "forest": Shot("forest", 40),
    "lava": Shot("lava", 90),
    "storm": Shot("storm", 30),
    "chase": Shot("chase", 4, (255, 190, 60)),
    "scanner": Shot("scanner", 12, (255, 0, 0)),
    "fireworks": Shot("fireworks", 15),
    "tv": Shot("tv", 120),
    "fire_colors": Shot("fire", 10, colors=((0, 0, 255), (0, 255, 255))),
}


def record(layout: Layout, shot: Shot) -> NDArray[np.uint8]:
    """Play an effect, and return its duties shaped (moments, channels, pixels)."""
    command = StartEffect(
        shot.effect,
        Color(Mode.RGB, shot.color),
        brightness=255,
        colors=tuple(Color(Mode.RGB, color) for color in shot.colors),
    )
    moments = np.linspace(0, shot.seconds, WIDTH).tolist()
    leds = layout.leds
    return preview(
        CALIBRATION(leds=leds), leds.halves, layout.pixel_count, command, moments
    )


def draw(duties: NDArray[np.uint8]) -> Image.Image:
    """Turn recorded duties into a small picture."""
    light = duties.transpose(2, 0, 1)[::-1] / 255 @ GLOW
    light /= np.maximum(1, light.max(axis=2, keepdims=True))
    image = Image.fromarray(np.rint(255 * light ** (1 / SCREEN_GAMMA)).astype(np.uint8))
    return image.resize((WIDTH, HEIGHT), Image.Resampling.BOX)


def main() -> None:
    """Write one picture for each shot that the LEDs can show."""
    parser = argparse.ArgumentParser(prog="draw-effects", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=IMAGES)
    parser.add_argument("--chips", type=int, default=60, help="how many FW1906 chips")
    parser.add_argument("--wiring", default="CWXGRB", help="six letters")
    args = parser.parse_args()
    if args.chips < 1:
        parser.error("--chips must be at least 1")
    chip = CHIPS["fw1906"]
    try:
        layout = Layout((Run(chip, parse_wiring(args.wiring, chip), args.chips),))
    except StripError as error:
        parser.error(str(error))
    args.folder.mkdir(parents=True, exist_ok=True)
    for name, shot in SHOTS.items():
        if EFFECTS[shot.effect].suits(layout.leds):
            path = args.folder / f"effect-{name.replace('_', '-')}.png"
            # 256 colours are enough for the eye, and make a far smaller file.
            picture = draw(record(layout, shot)).quantize(dither=Image.Dither.NONE)
            picture.save(path, optimize=True)
            print(path)


if __name__ == "__main__":
    main()
