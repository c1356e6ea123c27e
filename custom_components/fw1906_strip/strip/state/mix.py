"""A pattern as text, so that a scene can hold it in place of an effect's name.

People keep these texts in their scenes, so every version must stay readable.
docs/contributing.md describes the format.
"""

from base64 import b64decode, urlsafe_b64encode
from typing import NamedTuple

import numpy as np

from ..color.codes import MODE_SHIFT, VALUE_SHIFTS
from .codec import (
    MAX_PIXELS,
    check_colors,
    effect_data,
    pack,
    read_effect,
    reading,
    unpack,
)
from .effects import ActiveEffect, Effects, numbers_in
from .halves import Looks, either_half

MIX_PREFIX = "Mix "
VERSION = MIX_PREFIX + "v1"
"""No name of ten hex digits, as earlier releases gave a mix, begins like this."""

MAX_TEXT = 400_000
MAX_UNPACKED = 1_000_000
MAX_EFFECTS = 512
SHARE_BITS = 32
DARK_BITS = 24
LIT, LAST, BLACK = 1, 2, 4
BYTE_SHIFTS = np.append(VALUE_SHIFTS, MODE_SHIFT)[:, None, None]
"""Of a colour's values and its mode."""


class Mix(NamedTuple):
    """The pattern of one light."""

    looks: Looks
    """With both rows. Only halves that are `last` have a colour and a brightness,
    which for lit ones is a share of that of the brightest."""
    effects: list[ActiveEffect]
    """The looks number them from 1."""
    excess: float = 0
    """By how much the brightest half is brighter than the light reports."""

    @classmethod
    def of(cls, looks: Looks, rows: slice, effects: Effects, excess: float) -> Mix:
        """Return the pattern in the looks of a light that is on."""
        own, dark = Looks.blank(looks.lit.shape[1]), ~looks.lit_pixels
        kept = looks.lit | dark & (looks.last | ~either_half(looks.last))
        own.lit[rows], own.last[rows] = looks.lit, kept
        own.black[rows] = looks.black & ~looks.lit
        own.color[rows] = looks.color * kept
        units = np.where(looks.lit, looks.levels.max(), 1)
        own.brightness[rows] = looks.brightness * kept / units
        used: dict[ActiveEffect, int] = {}
        numbers = looks.effect * kept
        # In the order of the pixels, so that equal patterns have equal texts.
        for number in sorted(
            numbers_in(numbers), key=lambda n: (numbers == n).argmax()
        ):
            place = used.setdefault(effects[number].effect, len(used) + 1)
            own.effect[rows][numbers == number] = place
        return cls(own, [*used], excess)

    def text(self) -> str:
        """Write each field as a column of differences, which compress well."""
        looks = self.looks
        units = np.where(looks.lit, 2**SHARE_BITS, 2**DARK_BITS)
        brightness = np.rint(looks.brightness * units).astype(np.int64)
        flags = looks.lit * LIT | looks.last * LAST | looks.black * BLACK
        fields = np.array([looks.color, brightness, looks.effect << 3 | flags])
        is_new = np.append(True, (fields[..., 1:] != fields[..., :-1]).any(axis=(0, 1)))
        counts = np.diff(np.flatnonzero(is_new), append=len(is_new))
        colors, brightness, flags = fields[..., is_new]
        # Where both halves are lit they are mostly alike, and the second is then 0.
        alike = flags[0] & flags[1] & LAST != 0
        colors[1] ^= colors[0] * alike
        brightness[1] ^= brightness[0] * alike
        body = b"".join(
            column.tobytes()
            for column in (
                np.array([counts, counts >> 8]).astype(np.uint8),
                flags.astype("<u2"),
                np.diff(colors >> BYTE_SHIFTS, prepend=0).astype(np.uint8),
                np.diff(brightness, prepend=0).astype("<i8"),
            )
        )
        header = [round(self.excess, 9), *map(effect_data, self.effects)]
        return VERSION + urlsafe_b64encode(pack(header, body)).decode().rstrip("=")

    @classmethod
    def read(cls, text: str) -> Mix:
        """Read a text, or raise ValueError. Spaces that pasting added do no harm."""
        if not text.startswith(VERSION) or len(text) > MAX_TEXT:
            raise ValueError("not a mix of this version")
        letters = "".join(text.removeprefix(VERSION).split())
        packed = b64decode(letters + "=" * (-len(letters) % 4), "-_", validate=True)
        with reading():
            (excess, *effects), body = unpack(packed, MAX_UNPACKED)
            if not -1 < excess <= 0.5 or len(effects) > MAX_EFFECTS:
                raise ValueError("past the limits")
            mix = cls(_read_looks(body), [*map(read_effect, effects)], excess)
            check_colors(mix.looks.color)
        if mix.looks.effect.max() > len(effects):
            raise ValueError("an effect is missing")
        return mix


def _read_looks(body: bytes) -> Looks:
    count = len(body) // (2 + 2 * (2 + len(BYTE_SHIFTS) + 8))
    layout = [
        ("counts", "u1", (2, count)),
        ("flags", "<u2", (2, count)),
        ("colors", "u1", (len(BYTE_SHIFTS), 2, count)),
        ("brightness", "<i8", (2, count)),
    ]
    ((counts, flags, colors, brightness),) = np.frombuffer(body, layout)
    counts = counts[0] + 256 * counts[1].astype(int)
    if not 0 < counts.sum() <= MAX_PIXELS:
        raise ValueError("no valid length")
    colors = ((colors.cumsum(axis=-1, dtype=np.int64) & 255) << BYTE_SHIFTS).sum(axis=0)
    brightness = brightness.cumsum(axis=-1)
    alike = flags[0] & flags[1] & LAST != 0
    colors[1] ^= colors[0] * alike
    brightness[1] ^= brightness[0] * alike
    lit, last, black = (flags & flag != 0 for flag in (LIT, LAST, BLACK))
    levels = brightness / np.where(lit, 2**SHARE_BITS, 2**DARK_BITS)
    if (lit & ~last).any() or not (
        (levels >= 0) & (levels <= np.where(lit, 1, 255))
    ).all():
        raise ValueError("no valid brightness")
    # Rounding must not put out a half that is lit.
    levels = np.maximum(levels, 2.0**-SHARE_BITS)
    effects = (flags >> 3).astype(np.int64)
    arrays = colors * last, levels, lit, last, black, effects * last, levels * 0
    return Looks.of(array.repeat(counts, axis=1) for array in arrays)
