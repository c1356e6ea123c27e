"""What was asked of each half of each pixel, as arrays.

Each array has a row for the colour halves, a row for the white halves and a column
for each pixel. The arrays of one light have only its own rows and columns.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Self, override

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..color.calibration import Floats
from ..color.codes import Codes

type Mask = NDArray[np.bool_]
type Labels = NDArray[np.intp]
"""A number for each half, which those of one light share."""

NEVER = -np.inf
FAINTEST = 1e-12
"""Dimming a pattern again and again must not leave a lit half at 0."""


class Fader(IntEnum):
    """What started a slow fade."""

    TRANSITION = 0
    DIM = 1
    ADAPTIVE_LIGHTING = 2


@dataclass(slots=True)
class Looks:
    """What some halves show, or would show if they were lit."""

    color: Codes
    brightness: Floats
    """Up to 255. Dimming a pattern leaves fractions."""
    lit: Mask
    last: Mask
    """The halves that are lit, or that were when their pixel went dark."""
    black: Mask
    """The halves that are dark as part of a picture, and not merely turned off."""
    effect: NDArray[np.int64]
    """The number of the effect that has taken the half, lit or not, or else 0."""
    opacity: Floats
    """How far the half of a layer hides what is beneath."""

    @classmethod
    def blank(cls, pixel_count: int) -> Self:
        """Return dark halves that remember nothing."""
        kinds = np.int64, float, bool, bool, bool, np.int64, float
        return cls.of(np.zeros((2, pixel_count), kind) for kind in kinds)

    @classmethod
    def of(cls, arrays: Iterator[NDArray[Any]]) -> Self:
        """Return the halves that have some arrays, in the order of `arrays`."""
        return cls(*(next(arrays) for _ in Looks.__slots__))

    def arrays(self) -> list[NDArray[Any]]:
        """Return all arrays. Files hold them in this order."""
        return [getattr(self, name) for name in Looks.__slots__]

    def __getitem__(self, where: Any) -> Self:
        """Return some rows and columns. A copy of them can be changed."""
        return self.of(array[where] for array in self.arrays())

    def __setitem__(self, where: Any, other: Self) -> None:
        """Replace some rows and columns."""
        for array, new in zip(self.arrays(), other.arrays(), strict=True):
            array[where] = new

    def copy(self) -> Self:
        """Return halves that can be changed without changing these."""
        return self.of(array.copy() for array in self.arrays())

    def take_from(self, other: Looks, where: ArrayLike) -> None:
        """Take over, on some halves, all that both have."""
        for array, new in zip(self.arrays(), other.arrays(), strict=False):
            np.copyto(array, new, where=np.asarray(where))

    def differs_from(self, other: Looks) -> Mask:
        """Return where anything that both have is different."""
        pairs = zip(self.arrays(), other.arrays(), strict=False)
        differs: Mask = np.any([own != theirs for own, theirs in pairs], axis=0)
        return differs

    def looks_unlike(self, other: Looks) -> Mask:
        """Return where the two would show something different."""
        unlike: Mask = (self.color != other.color) | (self.effect != other.effect)
        unlike |= self.brightness != other.brightness
        unlike &= self.lit
        unlike |= (self.lit != other.lit) | (self.opacity != other.opacity)
        return unlike

    @property
    def levels(self) -> Floats:
        """Return the brightness of the lit halves, and 0 for the others."""
        return self.brightness * self.lit

    @property
    def lit_pixels(self) -> Mask:
        """Return, in one row, which pixels have a lit half."""
        return either_half(self.lit)


@dataclass(slots=True)
class Halves(Looks):
    """The looks that some halves have or fade to, and all that they remember."""

    beneath: Looks
    """What a half was before its effect, or else the same as it is."""
    origin: Looks
    """Where its slow fade began."""
    starts: Floats
    ends: Floats
    """When its slow fade does, or NEVER."""
    fader: NDArray[np.uint8]

    @classmethod
    @override
    def blank(cls, pixel_count: int) -> Self:
        looks = [a for _ in range(3) for a in Looks.blank(pixel_count).arrays()]
        times = np.full((2, 2, pixel_count), NEVER)
        return cls.of(iter([*looks, *times, np.zeros((2, pixel_count), np.uint8)]))

    @classmethod
    @override
    def of(cls, arrays: Iterator[NDArray[Any]]) -> Self:
        fields: list[Any] = [
            *Looks.of(arrays).arrays(),
            Looks.of(arrays),
            Looks.of(arrays),
        ]
        return cls(*fields, *arrays)

    @override
    def arrays(self) -> list[NDArray[Any]]:
        remembered = [*self.beneath.arrays(), *self.origin.arrays()]
        return [*Looks.arrays(self), *remembered, self.starts, self.ends, self.fader]

    def begin_fades(
        self,
        where: Mask,
        origin: Looks,
        starts: ArrayLike,
        ends: ArrayLike,
        by: ArrayLike,
    ) -> None:
        """Let some halves fade slowly from some looks to their own."""
        self.origin.take_from(origin, where)
        for array, new in (self.starts, starts), (self.ends, ends), (self.fader, by):
            np.copyto(array, new, "unsafe", where)

    def end_fades(self, where: Mask) -> None:
        """Let some halves be where they were fading to."""
        self.starts[where] = self.ends[where] = NEVER
        for array in *self.origin.arrays(), self.fader:
            array[where] = 0

    def end_effects(self, where: ArrayLike) -> None:
        """Bring back what was beneath. Pixels that were turned off since stay off."""
        if (ending := np.logical_and(self.effect, where)).any():
            was_lit, opacity = either_half(self.lit & ending), self.opacity.copy()
            self.take_from(self.beneath, ending)
            self.lit &= was_lit | ~ending
            self.opacity = opacity

    def scale(self, where: Mask, lights: Labels, brightness: ArrayLike) -> None:
        """Bring each light's brightest half to a brightness, and keep the pattern."""
        _scale(self, where & self.lit, lights, brightness)

    def scale_beneath(self, where: Mask, lights: Labels, brightness: ArrayLike) -> None:
        """Do the same for the picture that comes back when an effect ends."""
        if (where := where & (self.effect != 0)).any():
            beneath = self.beneath
            # If all of that is dark, it is what the light would come on as.
            is_dark = peaks(beneath.lit & where, lights) == 0
            shows = beneath.lit | is_dark & beneath.last & ~beneath.black
            _scale(beneath, where & shows, lights, brightness)


def either_half(mask: Mask) -> Mask:
    """Return, in one row, the pixels that have a half in a mask."""
    return mask[:1] | mask[-1:]


def peaks(values: NDArray[Any], lights: Labels) -> Floats:
    """Return for each half the highest value of its light, or 0 if that is more."""
    highest = np.zeros(lights.max() + 1)
    np.maximum.at(highest, lights.ravel(), values.astype(float).ravel())
    return highest[lights]


def tidy(brightness: Floats, steps: int = 1) -> Floats:
    """Undo the rounding errors of scaling, so that equal values compare equal."""
    nearest = np.rint(brightness * steps) / steps
    return np.where(
        (abs(brightness - nearest) < 1e-7) & (nearest > 0), nearest, brightness
    )


def _scale(looks: Looks, where: Mask, lights: Labels, brightness: ArrayLike) -> None:
    peak = peaks(looks.brightness * where, lights)
    where = where & (peak != brightness)
    shares = np.divide(looks.brightness, peak, np.ones(peak.shape), where=where)
    scaled = np.maximum(shares * brightness, FAINTEST)
    np.copyto(looks.brightness, tidy(scaled), where=where)
