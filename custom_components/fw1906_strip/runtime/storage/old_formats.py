"""Reads what state files 1 to 3 and the files of mixes hold.

They have pixels as JSON: a list of [count, value] for each stretch of equals. A half
is [colour, brightness, effect]. Readers raise ValueError for damage.
"""

from base64 import b64decode
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...strip.color.calibration import SAME_DUTY, Calibration
from ...strip.color.codes import code_of
from ...strip.hardware.leds import BOTH, COLOR, WHITE
from ...strip.render.layer import LayerFacts
from ...strip.show import SavedStrip
from ...strip.state.codec import MAX_PIXELS, read_color, read_effect, whole_number
from ...strip.state.effects import ActiveEffect
from ...strip.state.halves import NEVER, Halves, Looks
from ...strip.state.mix import Mix
from ...strip.state.pixel_type import HALF_OF_ROW
from ...strip.state.saved import SavedPixels
from .guarded_store import Fields

VERSION_1_FIELDS = "pixels", "effects", "effect_starts", "mixes"
FLOAT, DOUBLE = "<f4", "<f8"
LEVEL = 3


class _Numbers(dict[ActiveEffect, int]):
    """Numbers effects from 1 as they turn up."""

    def of(self, data: Any) -> int:
        return self.setdefault(read_effect(data), len(self) + 1) if data else 0


def with_field_of_version_1(
    saved: SavedStrip, key: str, fields: Fields, calibration: Calibration
) -> SavedStrip:
    """Add a field of state file 1. Its mixes are only checked here."""
    value = fields[key]
    if key == "pixels" and not saved.lights:
        data: Fields = {"pixels": json.loads(value)}
        return saved._replace(lights=read_lights(data, calibration))
    if key == "effects":
        effects = [effect for _, effect in json.loads(value)]
        starts = zip(effects, fields["effect_starts"], strict=True)
        data = {"pixels": json.loads(fields["pixels"]), "starts": starts}
        return saved._replace(lights=read_lights(data, calibration))
    for text in value.values() if key == "mixes" else [value] * key.startswith("Mix "):
        read_mix(json.loads(text), [])
    return saved


def read_lights(
    data: Any, calibration: Calibration, opacity: str | None = None
) -> SavedPixels:
    """Read the pixels of the lights or of a layer, with their long fades."""
    numbers = _Numbers()
    counts, pixels = _stretches(data["pixels"])
    halves = Halves.blank(len(pixels))
    for index, pixel in enumerate(pixels):
        # Version 1 has no black, and version 2 nothing beneath an effect.
        _put_pixel(halves, index, pixel, numbers)
        _put_pixel(halves.beneath, index, (pixel[5:] or [None])[0] or pixel, numbers)
    halves.beneath.effect[:] = 0
    halves = halves[:, np.arange(len(counts)).repeat(counts)]
    # An effect had only the halves that it lit, and what was beneath was the pixel's.
    views = [BOTH, *(effect.view.halves for effect in numbers)]
    other = halves[::-1].copy()
    unused = (np.take(views, other.effect) == BOTH) & (other.effect > 0) & ~halves.last
    np.copyto(halves.color, other.color, where=unused & (halves.effect == 0))
    np.copyto(halves.effect, other.effect, where=unused & (halves.effect == 0))
    if opacity:
        halves.opacity[:] = _array(opacity, FLOAT, halves.lit.shape)
    began = {numbers.of(effect): start for effect, start in data.get("starts", ())}
    saved_at = data.get("saved_at")
    if "fades" in data:
        _put_fades(halves, data, numbers, calibration)
        saved_at = saved_at or halves.starts[halves.ends > NEVER].min()
    starts = {
        number: (effect, began.get(number, 0)) for effect, number in numbers.items()
    }
    return SavedPixels(halves, starts, saved_at and float(saved_at)).checked()


def read_layer(data: Any, calibration: Calibration) -> tuple[LayerFacts, SavedPixels]:
    """Read a layer."""
    (name, lifetime, priority, fade_out), is_named, expires, opacity, pixels = data
    facts = LayerFacts(name, is_named, priority, lifetime, fade_out, expires)
    return facts, read_lights(pixels, calibration, opacity)


def read_mix(shown: Any, turned_off: Any) -> tuple[int, str]:
    """Return a mix's own brightness, and its text."""
    numbers = _Numbers()
    counts, pixels = _stretches(shown)
    looks = Looks.blank(len(pixels))
    for index, pixel in enumerate(pixels):
        _put_halves(looks, index, pixel, numbers)
    looks = looks[:, np.arange(len(counts)).repeat(counts)]
    looks.lit = looks.last.copy()
    looks.black[:] = ~looks.lit_pixels
    for start, stop, *waiting in turned_off:
        looks.black[:, start:stop] = False
        # The first file of mixes does not have their colours.
        _put_halves(looks, slice(start, stop), waiting[0] if waiting else [], numbers)
    peak = float(looks.levels.max())
    if not (0 < peak <= 255 and looks.brightness.min() >= 0):
        raise ValueError("no valid brightness")
    looks.brightness[looks.lit] /= peak
    brightness = round(peak) or 1
    return brightness, Mix(looks, [*numbers], peak - brightness).text()


def _stretches(data: Any) -> tuple[list[int], list[Any]]:
    counts = [whole_number(count, 1, MAX_PIXELS) for count, _ in data]
    whole_number(sum(counts), 1, MAX_PIXELS)
    return counts, [value for _, value in data]


def _put_halves(
    looks: Looks, where: int | slice, halves: Any, numbers: _Numbers
) -> None:
    for row, half in enumerate(halves):
        if half:
            color, looks.brightness[row, where], effect = half
            looks.color[row, where] = code_of(read_color(color))
            looks.effect[row, where] = numbers.of(effect)
            looks.last[row, where] = True


def _put_pixel(looks: Looks, index: int, pixel: Any, numbers: _Numbers) -> None:
    _put_halves(looks, index, pixel[:2], numbers)
    for flags, mask in zip(
        (looks.lit, looks.last, looks.black), pixel[2:5], strict=False
    ):
        flags[:, index] = whole_number(mask, 0, BOTH) & HALF_OF_ROW[:, 0]


def _put_fades(
    halves: Halves, data: Any, numbers: _Numbers, calibration: Calibration
) -> None:
    """Read the long fades, which began at pictures of duties and levels."""
    ends, lengths, _, pictures, *_ = data["fades"]
    shape, origin = halves.lit.shape, halves.origin
    halves.ends[:] = _array(ends, DOUBLE, shape)
    halves.starts[:] = halves.ends - _array(lengths, DOUBLE, shape)
    total = np.zeros((2, LEVEL + 1, shape[1]))
    for effect, text in pictures:
        path = read_effect(effect).view.path if effect else slice(None)
        count = total[..., path].shape[-1]
        picture = _array(text, FLOAT, (2, -1, count))[:, : LEVEL + 1]
        total[..., path] += picture
        if effect:
            shown = picture[:, LEVEL] > 0
            origin.effect[:, path] = np.where(
                shown, numbers.of(effect), origin.effect[:, path]
            )
    duties = total[:, :LEVEL] / np.maximum(total[:, LEVEL, None], 1e-30)
    origin.lit = (total[:, LEVEL] > 0) & (duties.any(axis=1) | (origin.effect > 0))
    origin.color, origin.brightness = (
        halves.color.copy(),
        (255 * total[:, LEVEL]).clip(0, 255),
    )
    if "opacity" in data:
        origin.opacity[:] = _array(data["opacity"], FLOAT, shape)
    rows = duties.reshape(6, -1)[:5].clip(0, 1)
    for row, (half, channels) in enumerate([(COLOR, slice(3)), (WHITE, slice(3, 5))]):
        error = abs(calibration.duties_of(halves.color[row]) - rows)[channels].max(
            axis=0
        )
        differs = origin.lit[row] & (origin.effect[row] == 0) & (error > SAME_DUTY)
        origin.color[row, differs] = calibration.nearest(rows[:, differs], half)


def _array(text: str, dtype: str, shape: tuple[int, ...]) -> NDArray[Any]:
    return np.frombuffer(b64decode(text), dtype).reshape(shape)
