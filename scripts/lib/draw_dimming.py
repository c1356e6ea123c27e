"""Draw the frames of a warm white strip at its lowest percents, in each mode."""

import argparse
import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from custom_components.fw1906_strip.strip.color.color import Color, Mode
from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from custom_components.fw1906_strip.strip.hardware.layout import Layout, Run
from custom_components.fw1906_strip.strip.hardware.wiring import Wiring
from custom_components.fw1906_strip.strip.output.dimming import Dimmer, Dimming
from custom_components.fw1906_strip.strip.output.frame import Framer
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.render.renderer import Renderer
from custom_components.fw1906_strip.strip.state.commands import Call, Request, TurnOn
from custom_components.fw1906_strip.strip.state.edit import Edit, finished
from custom_components.fw1906_strip.strip.state.pixel_state import PixelState
from custom_components.fw1906_strip.strip.state.pixel_type import PixelType
from scripts.lib.draw_effects import CALIBRATION, GLOW, IMAGES, SCREEN_GAMMA, WIDTH

TEXTS = (
    Path(__file__).parents[2] / "custom_components/fw1906_strip/translations/en.json"
)
PIXELS = 60
LAYOUT = Layout((Run(CHIPS["fw1906"], Wiring("RGBCWX"), PIXELS),))
PERCENTS = 1, 3, 5, 7, 9, 11, 13, 15
FULL_ON_SCREEN = 5
"""The duty that is drawn as the screen's brightest."""
MARGIN, LABEL, PITCH, ROW, HEADING = 14, 88, 9, 17, 46
PANEL = HEADING + len(PERCENTS) * ROW
NOTE = (
    f"Each row is a strip of {PIXELS} pixels in warm white, drawn brighter than it is."
)


def record(dimming: Dimming, percent: int) -> NDArray[np.uint8]:
    """Return the bytes that are sent at rest, shaped (pixels, channels)."""
    calibration = CALIBRATION(leds=LAYOUT.leds)
    dimmer = Dimmer(calibration, dimming, PIXELS)
    kind = PixelType(calibration, EFFECTS, dimmer.floor)
    command = TurnOn(Color(Mode.KELVIN, (2700,)), round(255 * percent / 100))
    edit = Edit(PixelState(kind, kind.blank(PIXELS)), now=0)
    state = finished(edit.apply(Call([Request(LAYOUT.whole, command)])))
    (data,) = Framer(LAYOUT, dimmer).at_rest(Renderer(state).first_picture()).data
    return np.frombuffer(data, np.uint8).reshape(PIXELS, -1)[:, :5]


def draw_row(pen: ImageDraw.ImageDraw, duties: NDArray[np.uint8], middle: int) -> None:
    """Draw a square for each pixel."""
    light = np.minimum(duties / FULL_ON_SCREEN @ GLOW, 1)
    colors = np.rint(255 * light ** (1 / SCREEN_GAMMA)).astype(int).tolist()
    for pixel, color in enumerate(colors):
        left = LABEL + pixel * PITCH
        box = left, middle - 5, left + PITCH - 3, middle + 5
        pen.rectangle(box, tuple(color), None if any(color) else "#2c2c2c")


def main() -> None:
    """Write one picture, with a panel for each mode under its name in the form."""
    parser = argparse.ArgumentParser(prog="draw-dimming", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=IMAGES)
    folder = parser.parse_args().folder
    names = json.loads(TEXTS.read_text())["selector"]["dimming"]["options"]
    sheet = Image.new("RGB", (WIDTH, len(Dimming) * PANEL + HEADING), "#111")
    pen, right = ImageDraw.Draw(sheet), WIDTH - MARGIN
    large, small = ImageFont.load_default(17), ImageFont.load_default(13)
    for index, dimming in enumerate(Dimming):
        top = index * PANEL + HEADING
        pen.text((LABEL, top - 8), names[dimming], "#eee", large, anchor="ls")
        pen.text((LABEL - MARGIN, top - 8), "Brightness", "#aaa", small, anchor="rs")
        pen.text((right, top - 8), "Of full light", "#aaa", small, anchor="rs")
        for row, percent in enumerate(PERCENTS):
            duties, y = record(dimming, percent), top + row * ROW + ROW // 2
            share = f"{duties.sum() / (255 * PIXELS):.2%}"
            pen.text((LABEL - MARGIN, y), f"{percent}%", "#eee", small, anchor="rm")
            draw_row(pen, duties, y)
            pen.text((right, y), share, "#eee", small, anchor="rm")
    pen.text((LABEL, sheet.height - MARGIN), NOTE, "#aaa", small, anchor="ls")
    folder.mkdir(parents=True, exist_ok=True)
    sheet.save(path := folder / "dimming.png", optimize=True)
    print(path)


if __name__ == "__main__":
    main()
