"""What a strip shows, as text to store. Readers raise ValueError for damage."""

from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..state.codec import dump, pack, read_effect, read_pixels, reading, unpack
from ..state.pixel import ActiveEffect, stretches
from .layers import LayerOptions, SavedLayer
from .renderer import SavedFades, Snapshot

FLOAT, DOUBLE = "<f4", "<f8"


class StripSnapshot(NamedTuple):
    """The lights, and the layers over them."""

    lights: Snapshot = Snapshot()
    layers: Sequence[SavedLayer] = ()


def pack_lights(snapshot: Snapshot) -> bytes:
    """Write the lights."""
    return pack(dump(_snapshot_data(snapshot)))


def unpack_lights(packed: bytes) -> Snapshot:
    """Read the lights."""
    with reading():
        return _read_snapshot(unpack(packed))


def pack_layer(layer: SavedLayer) -> bytes:
    """Write a layer."""
    *fields, opacity, snapshot, origin = layer
    data = _snapshot_data(snapshot)
    if origin is not None:
        data["opacity"] = _array_text(origin)
    return pack(dump([*fields, _array_text(opacity), data]))


def unpack_layer(packed: bytes) -> SavedLayer:
    """Read a layer."""
    with reading():
        options, is_named, expires, opacity, data = unpack(packed)
        snapshot = _read_snapshot(data)
        shape = 2, 1, len(snapshot.pixels)
        return SavedLayer(
            LayerOptions(*options),
            is_named,
            expires,
            _read_array(opacity, FLOAT, *shape),
            snapshot,
            _read_array(data["opacity"], FLOAT, *shape) if "opacity" in data else None,
        )


def read_starts(pairs: Any) -> Mapping[ActiveEffect, float]:
    """Read pairs of an effect and the time at which it started."""
    starts = {read_effect(effect): start for effect, start in pairs}
    if not all(isfinite(start) and start >= 0 for start in starts.values()):
        raise ValueError("an effect has no valid start")
    return starts


def _snapshot_data(snapshot: Snapshot) -> dict[str, Any]:
    data: dict[str, Any] = {
        "pixels": stretches(snapshot.pixels),
        "starts": list(snapshot.starts.items()),
    }
    if fades := snapshot.fades:
        origins = fades.origins
        data["fades"] = [
            _array_text(fades.ends),
            _array_text(fades.lengths),
            _array_text(fades.handed_level),
            [(effect, _array_text(origin)) for effect, origin in origins.items()],
        ]
    return data


def _read_snapshot(data: Any) -> Snapshot:
    pixels, fades = read_pixels(data["pixels"]), None
    count = len(pixels)
    if "fades" in data:
        ends, lengths, handed_level, origins = data["fades"]
        effects = [(effect and read_effect(effect), text) for effect, text in origins]
        fades = SavedFades(
            _read_array(ends, DOUBLE, 2, 1, count),
            _read_array(lengths, DOUBLE, 2, 1, count),
            _read_array(handed_level, FLOAT, 2, count),
            {
                effect: _read_array(
                    text, FLOAT, 2, 4, effect.view.length if effect else count
                )
                for effect, text in effects
            },
        )
    return Snapshot(pixels, read_starts(data["starts"]), fades)


def _array_text(array: NDArray[Any]) -> str:
    return b64encode(array.astype(array.dtype.newbyteorder("<")).tobytes()).decode()


def _read_array(text: str, dtype: str, *shape: int) -> NDArray[Any]:
    return np.frombuffer(b64decode(text), dtype).reshape(shape)
