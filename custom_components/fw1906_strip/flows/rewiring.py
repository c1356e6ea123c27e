"""Gives a strip's other runs the kinds of LED that one run was found to have."""

from dataclasses import replace
from typing import Any

import voluptuous as vol

from homeassistant.helpers.selector import TextSelector

from ..const import CONF_CHIP, CONF_CHIP_COUNT, CONF_START, CONF_WIRING
from ..strip.hardware.chips import CHIPS
from ..strip.hardware.wiring import Wiring
from .checks import check_place, wiring_in
from .draft import Draft
from .forms import Fields, FormError, choice
from .receiver import StoredRun

REWIRING_SCHEMA: dict[vol.Marker, Any] = {
    vol.Required(CONF_CHIP): choice(CHIPS, CONF_CHIP),
    vol.Required(CONF_WIRING): TextSelector(),
}


def likely_rewiring(draft: Draft, run: StoredRun) -> Fields:
    """Return the draft's chip and wiring, unless the run has a chip of its own."""
    chip, leds = CHIPS[run.data[CONF_CHIP]], Wiring(draft.fields[CONF_WIRING]).leds
    suitable = [letters for letters in chip.wirings if Wiring(letters).leds == leds]
    was = draft.replaces.data if draft.replaces else draft.fields
    if suitable and chip.key not in (was[CONF_CHIP], draft.chip.key):
        return {CONF_CHIP: chip.key, CONF_WIRING: suitable[0]}
    return {key: draft.fields[key] for key in (CONF_CHIP, CONF_WIRING)}


async def async_rewire(draft: Draft, run: StoredRun, typed: Fields) -> StoredRun:
    """Return a run with the chip and wiring that were typed, or raise StripError."""
    letters = wiring_in(typed[CONF_WIRING], CHIPS[typed[CONF_CHIP]])
    wanted = draft.fields[CONF_WIRING]
    if Wiring(letters).leds != Wiring(wanted).leds:
        raise FormError(CONF_WIRING, "leds_differ", letters=letters, other=wanted)
    run = run.changed({CONF_CHIP: typed[CONF_CHIP], CONF_WIRING: letters})

    # A chip with more channels needs more room on the run's receiver.
    planned = draft.other_changes
    if draft.replaces:
        place = {CONF_START: 0} if draft.receiver.is_plain else {}
        planned.append(draft.replaces.changed(place | draft.data))
    other = replace(Draft.of(draft.receiver.hass, run), rewired=planned)
    await other.receiver.async_find_runs()
    await other.async_probe(other.fields[CONF_CHIP_COUNT])
    check_place(other)
    return run
