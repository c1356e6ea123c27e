"""Works out what a batch does to some pixels, without changing anything."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..hardware.leds import BOTH
from ..state.commands import Request
from ..state.edit import Edit, on_the_way
from ..state.pixel import ActiveEffect, stretches
from ..state.pixel_state import PixelState
from .picture import Mask, Picture, dark_picture, half_rows, picture_of


class Aim(NamedTuple):
    """New targets for some halves."""

    touched: Mask
    picture: Picture
    members: dict[ActiveEffect, Mask]
    brightness: dict[ActiveEffect, float]


class Change(NamedTuple):
    """A batch that is ready to be applied."""

    edit: Edit
    aim: Aim


def change_of(state: PixelState, requests: Sequence[Request]) -> Change:
    """Return what some requests make of a state. It may run in another thread."""
    edit = next_edit = Edit(state, requests)
    if any(request.via for request in requests):
        next_edit = Edit(state, [*map(on_the_way, requests)])
    touched = np.zeros((2, 1, len(state.pixels)), bool)
    for _, view in edit.reached:
        touched[half_rows(view.halves), 0, view.path] = True
    return Change(edit, aim_at(next_edit.state, touched))


def aim_at(state: PixelState, touched: Mask) -> Aim:
    """Return the picture of some halves of a state, and which effects have them."""
    indices, pixels = np.flatnonzero(touched.any(axis=(0, 1))), state.pixels
    aim = Aim(touched, dark_picture(state.kind.calibration, len(pixels)), {}, {})
    if len(indices) < len(pixels):
        pixels = [pixels[index] for index in indices.tolist()]
    shown = [(count, pixel.lit_halves(BOTH)) for count, pixel in stretches(pixels)]
    if shown:
        aim.picture[:, :, indices] = picture_of(state.kind, shown)
    start = 0
    for count, halves in shown:
        for row, half in enumerate(halves):
            if half and (effect := half.effect):
                if effect not in aim.members:
                    aim.members[effect] = np.zeros(touched.shape, bool)
                    aim.brightness[effect] = half.brightness
                aim.members[effect][row, 0, indices[start : start + count]] = True
        start += count
    return aim
