"""The fields of a strip's two files, in every version.

Each field is a text that stands alone and has a checksum, so that damage to one, or to
the JSON around it, costs no other. docs/contributing.md describes them.
"""

from base64 import b64decode, b64encode
import json
from typing import Any

from ...strip.render.saved import (
    SavedLayer,
    SavedPixels,
    SavedStrip,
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
LIVE_INPUT = "live input"
LENGTHS = "lengths"
RECENT = "recent "


def state_fields(saved: SavedStrip) -> Fields:
    """Return the fields of the state file."""
    packed = {LIGHTS: pack_lights(saved.lights)}
    packed |= {f"{LAYER}{n}": pack_layer(x) for n, x in enumerate(saved.layers, 1)}
    if not saved.takes_live_input:
        packed[LIVE_INPUT] = codec.pack(codec.dump(False))
    return _as_text(packed)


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
        self.lights = SavedPixels()
        self.takes_live_input = True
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
        elif key == LIVE_INPUT:
            self.takes_live_input = bool(codec.unpack(packed))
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
            text = codec.shown_text(codec.read_mix(json.loads(value)))
            name = codec.name_of(text)
            self.saved.setdefault(name, codec.pack_mix(name, "[]", text))
            if key != name and codec.MIX_NAME.fullmatch(key):
                # Nearly the pattern is better than none.
                self.saved.setdefault(key, codec.pack_mix(key, "[]", text))
            return key == name
        return True
