"""Draw the colours of each palette, as a pixel with RGB and both whites shows them."""

import argparse
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from custom_components.fw1906_strip.strip.color.palettes import PALETTES
from custom_components.fw1906_strip.strip.hardware.leds import Leds
from scripts.lib.draw_effects import CALIBRATION, IMAGES, WIDTH, draw

COLUMNS = 2
ROW, LABEL, MARGIN = 34, 100, 8
BAR = (WIDTH // COLUMNS - LABEL - MARGIN, ROW - MARGIN)


def main() -> None:
    """Write one picture, with a labelled bar for each palette."""
    parser = argparse.ArgumentParser(prog="draw-palettes", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=IMAGES)
    folder = parser.parse_args().folder
    calibration = CALIBRATION(leds=Leds(rgb=True, cold=True, warm=True))
    rows = -(-len(PALETTES) // COLUMNS)
    sheet = Image.new("RGB", (WIDTH, rows * ROW + MARGIN), "#111")
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(15)
    for index, (name, colors) in enumerate(PALETTES.items()):
        left, top = index // rows * WIDTH // COLUMNS, index % rows * ROW + MARGIN
        pen.text((left + MARGIN, top + BAR[1] / 2), name, "#eee", font, anchor="lm")
        duties = np.rint(255 * np.array([calibration.duties(c) for c in colors]))
        bar = draw(duties.astype(np.uint8)[:, :, None])
        sheet.paste(bar.resize(BAR, Image.Resampling.NEAREST), (left + LABEL, top))
    folder.mkdir(parents=True, exist_ok=True)
    sheet.save(path := folder / "palettes.png", optimize=True)
    print(path)


if __name__ == "__main__":
    main()
