"""What a strip shows, as it lasts over a reload or a restart.

Its times are Unix times. Readers raise ValueError for damage.
"""

from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..state.codec import dump, pack, read_effect, read_pixels, reading, unpack
from ..state.pixel import ActiveEffect, Pixel, stretches
from .fades import Times
from .picture import LEAST, LEVEL, Picture

FLOAT, DOUBLE = "<f4", "<f8"


class SavedFades(NamedTuple):
    """Fades that are under way."""

    ends: Times
    lengths: Times
    handed_level: Picture
    origins: Mapping[ActiveEffect | None, Picture]
    """Of the still pixels and of each effect."""
    long_until: Times


class SavedPixels(NamedTuple):
    """All that a later renderer needs to show the same."""

    pixels: Sequence[Pixel] = ()
    starts: Mapping[ActiveEffect, float] = {}
    fades: SavedFades | None = None
    saved_at: float | None = None
    """If anything is under way that has an end."""


class LayerOptions(NamedTuple):
    """What a call says about its layer. What it leaves out stays as it was."""

    name: str | None
    lifetime: float | None
    priority: int | None
    fade_out: float


class SavedLayer(NamedTuple):
    """A layer."""

    options: LayerOptions
    is_named: bool
    expires: float | None
    opacity: Picture
    pixels: SavedPixels
    opacity_origin: Picture | None
    """If its pixels have fades."""


class SavedStrip(NamedTuple):
    """The lights, and what shows over them."""

    lights: SavedPixels = SavedPixels()
    layers: Sequence[SavedLayer] = ()
    takes_live_input: bool = True


def pack_lights(saved: SavedPixels) -> bytes:
    """Write the lights."""
    return pack(dump(_pixels_data(saved)))


def unpack_lights(packed: bytes) -> SavedPixels:
    """Read the lights."""
    with reading():
        return _read_pixels(unpack(packed))


def pack_layer(layer: SavedLayer) -> bytes:
    """Write a layer."""
    *fields, opacity, pixels, origin = layer
    data = _pixels_data(pixels)
    if origin is not None:
        data["opacity"] = _array_text(origin)
    return pack(dump([*fields, _array_text(opacity), data]))


def unpack_layer(packed: bytes) -> SavedLayer:
    """Read a layer."""
    with reading():
        options, is_named, expires, opacity, data = unpack(packed)
        saved = _read_pixels(data)
        shape = 2, 1, len(saved.pixels)
        return SavedLayer(
            LayerOptions(*options),
            is_named,
            expires,
            _read_array(opacity, FLOAT, *shape),
            saved,
            _read_array(data["opacity"], FLOAT, *shape) if "opacity" in data else None,
        )


def read_starts(pairs: Any) -> Mapping[ActiveEffect, float]:
    """Read pairs of an effect and the time at which it started."""
    starts = {read_effect(effect): start for effect, start in pairs}
    if not all(isfinite(start) and start >= 0 for start in starts.values()):
        raise ValueError("an effect has no valid start")
    return starts


def _pixels_data(saved: SavedPixels) -> dict[str, Any]:
    data: dict[str, Any] = {
        "pixels": stretches(saved.pixels),
        "starts": list(saved.starts.items()),
        "saved_at": saved.saved_at,
    }
    if fades := saved.fades:
        data["fades"] = [
            _array_text(fades.ends),
            _array_text(fades.lengths),
            _array_text(fades.handed_level),
            [(effect, _array_text(origin)) for effect, origin in fades.origins.items()],
            _array_text(fades.long_until),
        ]
    return data


def _read_pixels(data: Any) -> SavedPixels:
    pixels, fades = read_pixels(data["pixels"]), None
    count, saved_at = len(pixels), data.get("saved_at")
    if "fades" in data:
        # Version 2 kept only long fades, and did not say when.
        ends, lengths, handed_level, origins, *long_until = data["fades"]
        effects = [(effect and read_effect(effect), text) for effect, text in origins]
        fades = SavedFades(
            _read_array(ends, DOUBLE, 2, 1, count),
            _read_array(lengths, DOUBLE, 2, 1, count),
            _read_array(handed_level, FLOAT, 2, count),
            {
                e: _read_picture(text, e.view.length if e else count)
                for e, text in effects
            },
            _read_array(long_until[0] if long_until else ends, DOUBLE, 2, 1, count),
        )
        begins = fades.ends - fades.lengths
        saved_at = saved_at or begins[np.isfinite(begins)].min()
    return SavedPixels(
        pixels, read_starts(data["starts"]), fades, saved_at and float(saved_at)
    )


def _read_picture(text: str, pixel_count: int) -> Picture:
    picture = _read_array(text, FLOAT, 2, -1, pixel_count)
    if picture.shape[1] > LEAST:
        return picture
    # Version 2 has no floors.
    return np.concatenate([picture, picture[:, LEVEL, None] > 0], axis=1)


def _array_text(array: NDArray[Any]) -> str:
    return b64encode(array.astype(array.dtype.newbyteorder("<")).tobytes()).decode()


def _read_array(text: str, dtype: str, *shape: int) -> NDArray[Any]:
    return np.frombuffer(b64decode(text), dtype).reshape(shape)
