"""The wiring assistant: lights a few chips at a time, and asks what shows."""

from typing import Any, override

import voluptuous as vol

from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResult
from homeassistant.helpers.selector import BooleanSelector

from ..const import CONF_CHIP_COUNT, CONF_TRANSPORT, CONF_WIRING
from ..runtime.texts import escape
from ..strip.errors import StripError
from ..strip.hardware.layout import MAX_CHIPS
from ..strip.transport.identify import Firmware
from .checks import check_place, describe_draw, wiring_in
from .forms import Fields, FormError, NumberBox, choice, whole_number
from .wiring import WiringSteps
from .wiring_frames import channel_frame, last_chip_frame, spots_frame
from .wiring_sender import WiringSender, async_take_over

CONF_COLOR = "color"
CONF_COUNT_AGAIN = "count_again"
CONF_SPOTS = "spots"
CONF_START_OVER = "start_over"
BACK = "back"
LETTERS = {
    "red": "R",
    "green": "G",
    "blue": "B",
    "cold_white": "C",
    "warm_white": "W",
    "none": "X",
}
COUNTING_STEPS = {100: "count_hundreds", 10: "count_tens", 1: "count_ones"}
"""Chips past the end show nothing, so the spots in view are a digit of the count."""


class WiringFinderSteps[ResultT: FlowResult[Any, Any]](WiringSteps[ResultT]):
    """Works out the wiring and the count, and has the count confirmed."""

    _sender: WiringSender | None = None
    _room = MAX_CHIPS
    _answers = ""
    _spots = range(0)
    _last_lit = 0

    @override
    async def async_step_detect(self, user_input: Fields | None = None) -> ResultT:
        """Ask for the colour of the next channel."""
        draft, error = self._draft, None
        if user_input is None:
            self._answers, self._room = "", await draft.async_room()
        elif CONF_COLOR not in user_input:
            error = StripError("answer_missing")
        elif user_input[CONF_COLOR] == BACK:
            self._answers = self._answers[:-1]
        elif self._has_gone_out:
            error = StripError("gone_out")
        else:
            self._answers += LETTERS[user_input[CONF_COLOR]]
        if len(self._answers) == draft.chip.outputs:
            try:
                draft.fields[CONF_WIRING] = wiring_in(self._answers, draft.chip)
            except StripError as err:
                key = "detect_dark" if err.key == "wiring_empty" else "detect_mismatch"
                error = StripError(key, answers=self._answers)
                self._answers = ""
            else:
                if CONF_CHIP_COUNT in draft.fields:
                    return await self.async_step_detect_count()
                return await self._async_start_counting()

        channel = len(self._answers)
        count = min(draft.fields.get(CONF_CHIP_COUNT, MAX_CHIPS), self._room)
        await self._async_light(channel_frame(draft.chip, count, channel), count)
        options = [*LETTERS, BACK] if channel else list(LETTERS)
        return self._show(
            "detect",
            # The frontend would preselect the first answer of a required list.
            {vol.Optional(CONF_COLOR): choice(options, "seen", as_list=True)},
            error=error,
            channel=channel + 1,
            channels=draft.chip.outputs,
            run=escape(draft.name),
        )

    async def async_step_count_ones(self, user_input: Fields | None = None) -> ResultT:
        """Take the number of spots in view, and light closer ones after the last."""
        spots = self._spots
        if not user_input:
            return await self._async_show_spots(StripError("answer_missing"))
        if self._has_gone_out:
            return await self._async_show_spots(StripError("gone_out"))
        try:
            seen = whole_number(user_input, CONF_SPOTS, 0, len(spots))
        except FormError as err:
            return await self._async_show_spots(err)
        count = spots.start + (seen - 1) * spots.step
        if self._place_spots(count, min(count + spots.step - 1, self._room)):
            return await self._async_show_spots()
        if count == 0:
            return await self._async_start_counting(StripError("count_dark"))
        return await self._async_show_last_chip(count)

    async_step_count_hundreds = async_step_count_tens = async_step_count_ones

    async def async_step_detect_count(
        self, user_input: Fields | None = None
    ) -> ResultT:
        """Light the last chip, until the user leaves the count as it is."""
        if user_input is None:
            return await self._async_show_last_chip(self._draft.fields[CONF_CHIP_COUNT])
        if user_input[CONF_START_OVER]:
            return await self.async_step_detect()
        if user_input[CONF_COUNT_AGAIN]:
            return await self._async_start_counting()
        try:
            count = whole_number(user_input, CONF_CHIP_COUNT, 1, MAX_CHIPS)
        except FormError as err:
            return await self._async_show_last_chip(self._last_lit, err)
        if count != self._last_lit:
            return await self._async_show_last_chip(count)
        if self._has_gone_out:
            return await self._async_show_last_chip(count, StripError("gone_out"))
        self._draft.fields[CONF_CHIP_COUNT] = count
        if self._sender:
            await self._sender.async_put_out(release=False)
        return await self._async_finish()

    @callback
    @override
    def async_remove(self) -> None:
        """Stop lighting the strip when the flow ends, however it does."""
        if self._sender:
            self._sender.async_abandon()

    @override
    async def _async_start_counting(self, error: StripError | None = None) -> ResultT:
        self._room = await self._draft.async_room()
        self._place_spots(0, self._room)
        return await self._async_show_spots(error)

    @property
    def _has_gone_out(self) -> bool:
        """Return whether the strip no longer shows what the form asks about."""
        return self._sender is None or self._sender.is_out

    def _place_spots(self, low: int, high: int) -> bool:
        """Choose the chips to light next, and return whether the count needs any."""
        for spacing in COUNTING_STEPS:
            if spots := range(low + spacing, high + 1, spacing):
                self._spots = spots
                return True
        return False

    async def _async_show_spots(self, error: StripError | None = None) -> ResultT:
        frame = spots_frame(self._draft.fields[CONF_WIRING], self._spots)
        await self._async_light(frame, self._room)
        return self._show(
            COUNTING_STEPS[self._spots.step],
            {vol.Optional(CONF_SPOTS): NumberBox()},
            error=error,
            run=escape(self._draft.name),
        )

    async def _async_show_last_chip(
        self, count: int, error: StripError | None = None
    ) -> ResultT:
        """Light the last of some chips. If that cannot be lit, say why."""
        draft = self._draft
        self._room = await draft.async_room()
        self._last_lit = min(count, self._room)
        if count > self._room:
            error = await self._async_why_not(count)
        frame = last_chip_frame(draft.chip, self._last_lit)
        await self._async_light(frame, self._last_lit)
        return self._show(
            "detect_count",
            {
                vol.Required(CONF_CHIP_COUNT, default=count): NumberBox(),
                vol.Required(CONF_COUNT_AGAIN, default=False): BooleanSelector(),
                vol.Required(CONF_START_OVER, default=False): BooleanSelector(),
            },
            error=error,
            last_step=not draft.takes_over_wled,
            wiring=draft.wiring,
            chips=self._last_lit,
            run=escape(draft.name),
            **describe_draw(draft, self._last_lit),
        )

    async def _async_why_not(self, count: int) -> StripError:
        """Return why the run cannot have this many chips."""
        draft = self._draft.changed({CONF_CHIP_COUNT: count})
        try:
            check_place(draft)
            await draft.async_probe(count)
        except StripError as err:
            return err
        key = "capacity_fixed"
        if draft.data[CONF_TRANSPORT] == Firmware.WLED:
            key = "capacity_wled"
        elif draft.output and draft.output.follows_length:
            key = "capacity_follows"
        channels = draft.chip.outputs
        return FormError(CONF_CHIP_COUNT, key, limit=self._room, channels=channels)

    async def _async_light(self, start: bytes, chip_count: int) -> None:
        """Show the start of a frame, and black on the rest of some chips."""
        draft = self._draft
        if draft.replaces and draft.stays:
            # Or the end of a strip that is being shortened would stay lit.
            stored = draft.replaces.data[CONF_CHIP_COUNT]
            chip_count = max(chip_count, min(stored, self._room))
        data = draft.data_for(chip_count)
        sender = self._sender
        if sender is None or sender.is_out or sender.data != data:
            await self._async_abort_if_overtaken()
            # It is there first, so that the one before does not release the bridge.
            sender = self._sender = WiringSender(draft, data)
            await async_take_over(draft, data, sender)
        sender.async_show(start.ljust(chip_count * draft.chip.outputs, b"\0"))
