"""The fields of a strip's file.

Each field is a text that stands alone and has a checksum, so that damage to one, or to
the JSON around it, costs no other. See docs/contributing-formats.md.
"""

from base64 import b64decode, b64encode

from homeassistant.core import HomeAssistant

from ...const import DOMAIN
from ...strip.color.calibration import Calibration
from ...strip.render.layer import LayerFacts
from ...strip.show import SavedStrip
from ...strip.state import codec
from ...strip.state.saved import SavedPixels
from . import old_formats
from .guarded_store import Fields, GuardedStore

VERSION = 4
LIGHTS = "lights"
LAYER = "layer "
LIVE_INPUT = "live input"


def state_file(hass: HomeAssistant, entry_id: str) -> GuardedStore:
    """Return a strip's file."""
    return GuardedStore(hass, VERSION, f"{DOMAIN}.{entry_id}")


def state_fields(saved: SavedStrip) -> Fields:
    """Return the fields for what a strip shows."""
    packed = {LIGHTS: saved.lights.packed()} if saved.lights else {}
    for number, (facts, pixels) in enumerate(saved.layers, 1):
        packed[f"{LAYER}{number}"] = pixels.packed(facts)
    if not saved.takes_live_input:
        packed[LIVE_INPUT] = codec.pack(False)
    return {key: b64encode(value).decode() for key, value in packed.items()}


def read_state(fields: Fields, calibration: Calibration) -> tuple[SavedStrip, bool]:
    """Return all that the fields of any version hold, and whether all were sound."""
    saved, is_sound = SavedStrip(), True
    for key in fields:
        try:
            with codec.reading():
                saved = _with_field(saved, key, fields, calibration)
        except ValueError:
            is_sound = False
    return saved, is_sound


def _with_field(
    saved: SavedStrip, key: str, fields: Fields, calibration: Calibration
) -> SavedStrip:
    if key in old_formats.VERSION_1_FIELDS or key.startswith("Mix "):
        return old_formats.with_field_of_version_1(saved, key, fields, calibration)
    header, body = codec.unpack(b64decode(fields[key], validate=True))
    if key == LIVE_INPUT:
        return saved._replace(takes_live_input=bool(header))
    if key == LIGHTS:
        lights = (
            SavedPixels.read(header, body)
            if body
            else old_formats.read_lights(header, calibration)
        )
        return saved._replace(lights=lights)
    if not key.startswith(LAYER):
        raise ValueError("unknown field")
    if body:
        layer = LayerFacts(*header["facts"]), SavedPixels.read(header, body)
    else:
        layer = old_formats.read_layer(header, calibration)
    return saved._replace(layers=[*saved.layers, layer])
