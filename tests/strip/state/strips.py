"""A strip that is only its state, for tests that need no Home Assistant."""

import numpy as np

from custom_components.fw1906_strip.strip.color.calibration import Calibration
from custom_components.fw1906_strip.strip.color.color import Color, Mode
from custom_components.fw1906_strip.strip.hardware.leds import Leds
from custom_components.fw1906_strip.strip.output.dimming import Dimmer, Dimming
from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from custom_components.fw1906_strip.strip.render.renderer import Renderer
from custom_components.fw1906_strip.strip.state import patterns
from custom_components.fw1906_strip.strip.state.commands import Call, Paint, Request
from custom_components.fw1906_strip.strip.state.edit import Edit, finished
from custom_components.fw1906_strip.strip.state.pixel_state import PixelState
from custom_components.fw1906_strip.strip.state.pixel_type import PixelType
from custom_components.fw1906_strip.strip.state.report import Reporter

LEDS = {
    "FW1906": Leds(True, True, True),
    "RGBW": Leds(True, False, True),
    "RGB": Leds(True, False, False),
    "two whites": Leds(False, True, True),
    "one white": Leds(False, False, True),
}


def rgb(*values):
    return Color(Mode.RGB, values)


def kelvin(value):
    return Color(Mode.KELVIN, (value,))


RED, GREEN, BLUE = rgb(255, 0, 0), rgb(0, 255, 0), rgb(0, 0, 255)


class Strip:
    """A strip's state, and the bytes that it gives."""

    def __init__(self, length, leds="FW1906"):
        self.calibration = Calibration(
            leds=LEDS[leds],
            gamma=2.2,
            warm_kelvin=2700,
            cold_kelvin=6500,
            lowest_kelvin=1800,
            white_balance=(255, 255, 255),
            # Roughly a black body.
            kelvin_to_rgb=lambda k: (255, 105 + k / 44, k / 19 - 90),
        )
        self._dimmer = Dimmer(self.calibration, Dimming.EVEN, length)
        kind = PixelType(self.calibration, EFFECTS, self._dimmer.floor)
        self.state = PixelState(kind, kind.blank(length))
        self.now = 0

    def do(self, command, view=None):
        return self.call(Request(view or self.state.whole, command))

    def call(self, *requests, is_scene=False):
        call = Call(requests, is_scene=is_scene)
        self.state = finished(Edit(self.state, self.now).apply(call))
        return self

    def paint(self, colors, brightness=None):
        calibration, whole = self.calibration, self.state.whole
        colors = [
            color if color.mode is Mode.RGB else calibration.fit(color, whole.halves)
            for color in colors
        ]
        mode = patterns.PaintMode.GRADIENT
        pattern = patterns.paint(calibration, colors, mode, whole.length)
        return self.do(
            Paint(patterns.fitted(calibration, pattern, whole.halves), brightness)
        )

    @property
    def reporter(self):
        return Reporter(self.state.at(self.now), self.now)

    def report(self, view=None):
        """Return the brightness, and the text if it reports one."""
        report, mix = self.reporter.light(view or self.state.whole)
        return report and report.brightness, mix.text() if mix else ""

    def frame(self, seconds=0):
        renderer, dimmer = Renderer(self.state), self._dimmer
        picture = renderer.render(renderer.target, seconds)
        assert np.isfinite(picture).all()
        return dimmer.round(
            dimmer.curve(picture), dimmer.temperatures(picture)
        ).tolist()
