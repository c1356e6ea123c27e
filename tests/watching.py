"""The effects' names, and ways to look at the frames that a strip receives."""

import asyncio
from itertools import pairwise

from demo.strip import Pixel, decode

ALL = [
    "rainbow",
    "color_loop",
    "breathe",
    "comet",
    "twinkle",
    "candle",
    "fire",
    "white_drift",
    "sunrise",
    "sunset",
    "aurora",
    "ocean",
    "forest",
    "lava",
    "storm",
    "sparkle",
    "chase",
    "scanner",
    "fireworks",
    "tv",
]
ONE_SHOT = ["sunrise", "sunset"]
ENDLESS = [effect for effect in ALL if effect not in ONE_SHOT]

RED, GREEN, BLUE = Pixel(red=255), Pixel(green=255), Pixel(blue=255)


async def watch(rig, seconds):
    """Return the pixels of every frame that arrives in the next seconds."""
    first = len(rig.leds.frames)
    await asyncio.sleep(seconds)
    return [decode(frame.data, rig.leds.wiring) for frame in rig.leds.frames[first:]]


def channels(frames):
    """Return the names of the LEDs that ever light."""
    pixels = {pixel for frame in frames for pixel in frame}
    return {name for name in Pixel._fields if any(getattr(p, name) for p in pixels)}


def peak(frames):
    return max(max(pixel) for frame in frames for pixel in frame)


def part(frames, first, last):
    return [frame[first - 1 : last] for frame in frames]


def moves(frames):
    return len({tuple(frame) for frame in frames}) > 5


def strongest(pixel):
    return Pixel._fields[pixel.index(max(pixel))]


def brightest_at(frame):
    return max(range(len(frame)), key=lambda index: sum(frame[index]))


def without_repeats(values):
    return [now for before, now in pairwise([None, *values]) if now != before]
