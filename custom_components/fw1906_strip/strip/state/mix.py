"""A pattern as text, so that a scene can hold it in place of an effect's name.

People keep these texts in their scenes, so every version must stay readable.
docs/contributing-formats.md describes the format.
"""

from base64 import b64decode, urlsafe_b64encode
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..color.codes import MODE_SHIFT, VALUE_BITS, VALUE_SHIFTS, have_mode
from ..color.color import Mode
from . import codec
from .effects import ActiveEffect, Effects, numbers_in
from .halves import Looks, either_half

type Numbers = NDArray[np.int64]

MIX_PREFIX = "Mix "
VERSION = MIX_PREFIX + "v1"
"""No name of ten hex digits, as earlier releases gave a mix, begins like this."""

MAX_TEXT = 400_000
MAX_UNPACKED = 500_000
MAX_HEADER = 100_000
MAX_EFFECTS = 512
SHARE_STEPS = 2**32
LEVEL_STEPS = 2**24
LIT, LAST, BLACK = 1, 2, 4
EFFECT_SHIFT = 3
BYTE_SHIFTS = np.append(VALUE_SHIFTS, MODE_SHIFT)[:, None, None]
"""Of a colour's values and its mode."""
FIELDS = len(BYTE_SHIFTS) + 2
DIGIT_SHIFTS = np.arange(0, 35, 7)
MORE_DIGITS = 128


class Mix(NamedTuple):
    """The pattern of one light."""

    looks: Looks
    """With both rows. Only halves that are `last` have a colour and a brightness,
    which for lit ones is a share of that of the brightest."""
    effects: list[ActiveEffect]
    """The looks number them from 1."""
    excess: float = 0
    """By how much the brightest half is brighter than the light reports."""
    is_whole: bool = False
    """Whether its whites lack no colour half, so that other LEDs may add one."""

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
        """Write it."""
        # Many segments may have one palette, and it is written only once.
        palettes = [*dict.fromkeys(effect.colors for effect in self.effects)]
        effects = [
            [codec.effect_data(one._replace(colors=())), palettes.index(one.colors)]
            for one in self.effects
        ]
        length, excess = self.looks.lit.shape[1], round(self.excess * LEVEL_STEPS)
        body = _write_numbers(_changes_in(_table_of(self.looks)))
        header = [length, excess, int(self.is_whole), palettes, effects]
        return VERSION + urlsafe_b64encode(codec.pack(header, body)).decode().rstrip(
            "="
        )

    @classmethod
    def read(cls, text: str) -> Mix:
        """Read a text, or raise ValueError. Spaces that pasting added do no harm."""
        if not text.startswith(VERSION) or len(text) > MAX_TEXT:
            raise ValueError("not a mix of this version")
        letters = "".join(text.removeprefix(VERSION).split())
        packed = b64decode(letters + "=" * (-len(letters) % 4), "-_", validate=True)
        with codec.reading():
            header, body = codec.unpack(packed, MAX_UNPACKED, MAX_HEADER)
            length, excess, is_whole, palettes, effects = header
            codec.whole_number(length, 1, codec.MAX_PIXELS)
            codec.whole_number(excess, -LEVEL_STEPS, LEVEL_STEPS // 2)
            looks = _looks_of(_table_with(_read_numbers(body), length))
            codec.whole_number(len(effects), looks.effect.max(), MAX_EFFECTS)
            palettes = [*map(codec.read_palette, palettes)]
            effects = [
                codec.read_effect(effect)._replace(colors=palettes[palette])
                for effect, palette in effects
            ]
        return cls(looks, effects, excess / LEVEL_STEPS, bool(is_whole))


def _table_of(looks: Looks) -> Numbers:
    """Return the fields of each half, shaped (fields, 2, pixels)."""
    steps = np.where(looks.lit, SHARE_STEPS, LEVEL_STEPS)
    flags = looks.lit * LIT | looks.last * LAST | looks.black * BLACK
    table = np.empty((FIELDS, *flags.shape), np.int64)
    kelvins = have_mode(looks.color, Mode.KELVIN) * looks.color & VALUE_BITS
    table[:-2] = (looks.color - kelvins) >> BYTE_SHIFTS & 255
    table[0] += kelvins
    table[-2] = np.rint(looks.brightness * steps)
    table[-1] = looks.effect << EFFECT_SHIFT | flags
    _toggle_second_half(table)
    return table


def _looks_of(table: Numbers) -> Looks:
    _toggle_second_half(table)
    values, brightness, flags = table[:-2], table[-2], table[-1]
    lit, last, black = (flags & flag != 0 for flag in (LIT, LAST, BLACK))
    levels = brightness / np.where(lit, SHARE_STEPS, LEVEL_STEPS)
    too_bright = levels > np.where(lit, 1, 255)
    if table.min() < 0 or (too_bright | lit & ~last).any():
        raise ValueError("not a pattern")
    colors = (values << BYTE_SHIFTS).sum(axis=0) * last
    codec.check_colors(colors)
    # Rounding must not put out a half that is lit.
    levels = np.maximum(levels, 1 / SHARE_STEPS)
    effects = (flags >> EFFECT_SHIFT) * last
    return Looks(colors, levels, lit, last, black, effects, np.zeros(lit.shape))


def _toggle_second_half(table: Numbers) -> None:
    """Make the white half 0 where it is like the colour half, or undo that."""
    table[:-1, 1] ^= table[:-1, 0] * (table[-1, 0] & table[-1, 1] & LAST != 0)


def _changes_in(table: Numbers) -> Numbers:
    """Return how far apart a table's changes are, and then how large.

    In a gradient both are small and repeat, so they compress well.
    """
    differences = np.diff(table, prepend=0).ravel()
    places = np.flatnonzero(differences)
    sizes = differences[places]
    return np.append(np.diff(places, prepend=0), 2 * abs(sizes) - (sizes < 0))


def _table_with(changes: Numbers, length: int) -> Numbers:
    gaps, sizes = changes.reshape(2, -1)
    differences = np.zeros(FIELDS * 2 * length, np.int64)
    differences[gaps.cumsum()] = np.where(sizes & 1, -sizes, sizes) >> 1
    return differences.reshape(FIELDS, 2, length).cumsum(axis=-1)


def _write_numbers(numbers: Numbers) -> bytes:
    """Write seven bits in a byte, the lowest first. The eighth says that more come."""
    rests = numbers[:, None] >> DIGIT_SHIFTS
    digits = rests.astype(np.uint8) | (rests >= MORE_DIGITS) * np.uint8(MORE_DIGITS)
    return bytes(digits[(rests > 0) | (DIGIT_SHIFTS == 0)])


def _read_numbers(body: bytes) -> Numbers:
    digits = np.frombuffer(body, np.uint8)
    starts = np.append(0, np.flatnonzero(digits[:-1] < MORE_DIGITS) + 1)
    places = np.arange(len(digits)) - starts.repeat(np.diff(starts, append=len(digits)))
    return np.add.reduceat(digits % MORE_DIGITS << DIGIT_SHIFTS[places], starts)
