"""Which halves a colour or an effect lights, on one kind of pixel."""

from ..color.calibration import Mixer
from ..hardware.leds import BOTH, COLOR, WHITE
from ..render.effects import EFFECTS
from .pixel import ActiveEffect, Half, Look, Pixel, spread


def blank_pixel(mixer: Mixer) -> Pixel:
    """Return a pixel of a new strip."""
    halves = mixer.leds.halves
    color, white = (
        Half(mixer.default_tone(half & halves or halves), 255)
        for half in (COLOR, WHITE)
    )
    return Pixel(color, white, lit=0, last=halves & WHITE or COLOR)


def painted_halves(mixer: Mixer, run: ActiveEffect) -> int:
    """Return the halves that an effect tints, or 0 if it takes the light's colour."""
    if run.colors:
        return mixer.halves_of_all(run.colors)
    return EFFECTS[run.effect].paints(mixer.leds.only(run.view.halves))


def look_of(mixer: Mixer, shade: Half, halves: int) -> Look:
    """Return what some halves show when they are set to a shade."""
    if shade.run and (painted := painted_halves(mixer, shade.run)):
        if painted & halves:
            return spread(shade, painted & halves)
        shade = shade._replace(run=None)
    return spread(shade, mixer.halves(shade.tone) & halves)


def without_effect(mixer: Mixer, pixel: Pixel, halves: int, run: ActiveEffect) -> Pixel:
    """Return a pixel with some halves back at the colour beneath an effect."""
    halves &= run.view.halves
    look = pixel.look(halves)
    for shade in look:
        if shade and shade.run == run:
            still = Half(mixer.fit(shade.tone, halves), shade.level)
            others = tuple(s if s and s.run != run else None for s in look)
            color, white = look_of(mixer, still, halves)
            return pixel.showing(halves, (others[0] or color, others[1] or white))
    return pixel


def refit(mixer: Mixer, pixel: Pixel, index: int, pixel_count: int) -> Pixel:
    """Return the nearest to a saved pixel that the strip can show as it is now."""
    halves = mixer.leds.halves
    blank = blank_pixel(mixer)
    shades, usable = [], 0
    for half, shade, default in (
        (COLOR, pixel.color, blank.color),
        (WHITE, pixel.white, blank.white),
    ):
        run = shade.run
        if run and not _can_play(mixer, run, index, pixel_count):
            run = None
        fitted = Half(mixer.fit(shade.tone, halves), shade.level, run)
        if any(look_of(mixer, fitted, half & halves)):
            usable |= half
            shades.append(fitted)
        else:
            shades.append(default)
    lit = pixel.lit & usable
    result = Pixel(shades[0], shades[1], lit, lit or pixel.last & usable or blank.last)
    if pixel.lit and not lit:
        # None of the LEDs that were lit can show it: the others take over.
        shade = next(filter(None, pixel.look(BOTH)))
        still = Half(mixer.fit(shade.tone, halves), shade.level)
        return result.showing(halves, look_of(mixer, still, halves))
    return result


def _can_play(mixer: Mixer, run: ActiveEffect, index: int, pixel_count: int) -> bool:
    view = run.view
    return (
        view.start <= index < view.stop <= pixel_count
        and not view.halves & ~mixer.leds.halves
        and run.effect in EFFECTS
        and EFFECTS[run.effect].suits(mixer.leds.only(view.halves))
    )
