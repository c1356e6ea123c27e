"""The fields of a strip's two files, in every version.

Each field is a text that stands alone and has a checksum, so that damage to one, or to
the JSON around it, costs no other. docs/contributing.md describes them.
"""

from base64 import b64decode, b64encode
import json
from typing import Any

from ...strip.render.layers import SavedLayer
from ...strip.render.renderer import Snapshot
from ...strip.render.snapshot import (
    StripSnapshot,
    pack_layer,
    pack_lights,
    read_starts,
    unpack_layer,
    unpack_lights,
)
from ...strip.state import codec
from ...strip.state.mixes import StoredMixes
from .guarded_store import Fields

LIGHTS = "lights"
LAYER = "layer "
LENGTHS = "lengths"
RECENT = "recent "


def state_fields(snapshot: StripSnapshot) -> Fields:
    """Return the fields of the state file."""
    layers = {f"{LAYER}{n}": pack_layer(x) for n, x in enumerate(snapshot.layers, 1)}
    return _as_text({LIGHTS: pack_lights(snapshot.lights), **layers})


def mix_fields(mixes: StoredMixes) -> Fields:
    """Return the fields of the file of mixes."""
    recent = {RECENT + name: packed for name, packed in mixes.recent.items()}
    lengths = codec.pack(codec.dump(mixes.lengths))
    return _as_text({LENGTHS: lengths, **mixes.saved, **recent})


def _as_text(packed: dict[str, bytes]) -> Fields:
    return {key: b64encode(value).decode() for key, value in packed.items()}


class Contents:
    """All that can be read of a strip's files."""

    def __init__(self) -> None:
        """Start with nothing."""
        self.lights = Snapshot()
        self.layers: list[SavedLayer] = []
        self.saved: dict[str, bytes] = {}
        self.recent: dict[str, bytes] = {}
        self.lengths: dict[str, list[int]] = {}

    def read(self, fields: Fields) -> bool:
        """Take what the fields hold, and return whether all were sound."""
        is_sound = True
        for key, value in fields.items():
            try:
                with codec.reading():
                    is_sound &= self._read_field(key, value, fields)
            except ValueError:
                is_sound = False
        return is_sound

    def _read_field(self, key: str, value: Any, fields: Fields) -> bool:
        if not isinstance(value, str) or value.startswith("["):
            return self._read_version_1(key, value, fields)
        packed = b64decode(value, validate=True)
        if key == LIGHTS:
            self.lights = unpack_lights(packed)
        elif key.startswith(LAYER):
            self.layers.append(unpack_layer(packed))
        elif key == LENGTHS:
            self.lengths |= {
                k: list(map(int, v)) for k, v in codec.unpack(packed).items()
            }
        else:
            name = codec.name_in(packed)
            (self.recent if key.startswith(RECENT) else self.saved)[name] = packed
            return key.removeprefix(RECENT) == name
        return True

    def _read_version_1(self, key: str, value: Any, fields: Fields) -> bool:
        if key == "pixels":
            self.lights = self.lights._replace(
                pixels=codec.read_pixels(json.loads(value))
            )
        elif key == "effects":
            effects = [effect for _, effect in json.loads(value)]
            starts = read_starts(zip(effects, fields["effect_starts"], strict=True))
            self.lights = self.lights._replace(starts=starts)
        elif key == "mixes":
            return self.read(value)
        elif key != "effect_starts":
            # Version 1 does not say which mixes a scene names, so all are saved.
            mix = codec.read_mix(json.loads(value))
            name, text = codec.name_mix(mix)
            self.saved.setdefault(name, codec.pack_mix(name, text, mix))
            if key != name and codec.MIX_NAME.fullmatch(key):
                # Nearly the pattern is better than none.
                self.saved.setdefault(key, codec.pack_mix(key, text, mix))
            return key == name
        return True
