"""Turns a strip's supply on and off, through a switch entity or a pin."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
    split_entity_id,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from ...const import (
    CONF_POWER_OFF_DELAY,
    CONF_POWER_ON_DELAY,
    CONF_POWER_PIN,
    CONF_POWER_SWITCH,
    LOGGER,
)
from ...strip.errors import StripError
from ...strip.power import gpio
from ...strip.power.supply import PowerSwitch, Supply

SWITCH_TIMEOUT = 10


async def async_create_power_switch(
    hass: HomeAssistant, options: Mapping[str, Any]
) -> PowerSwitch | None:
    """Return the switch in a full set of options, or raise StripError."""
    power_switch = partial(
        PowerSwitch,
        on_delay=options[CONF_POWER_ON_DELAY],
        off_delay=options[CONF_POWER_OFF_DELAY],
    )
    if entity_id := options.get(CONF_POWER_SWITCH):
        return power_switch(
            move=partial(_async_move_switch, hass, entity_id),
            closed=_is_closed(hass.states.get(entity_id)),
        )
    if (pin := options.get(CONF_POWER_PIN)) is not None:
        level = await hass.async_add_executor_job(gpio.claim, pin)
        return power_switch(
            move=partial(_async_move_pin, pin), closed=level, move_first=level is None
        )
    return None


async def async_open_for_good(hass: HomeAssistant, options: Mapping[str, Any]) -> None:
    """Switch off the supply in some options, if there is one."""
    if entity_id := options.get(CONF_POWER_SWITCH):
        await _async_move_switch(hass, entity_id, close=False)
    await async_release_pin(hass, options)


async def async_release_pin(hass: HomeAssistant, options: Mapping[str, Any]) -> None:
    """Give up the pin in some options, if there is one."""
    if (pin := options.get(CONF_POWER_PIN)) is not None:
        try:
            await hass.async_add_executor_job(gpio.release, pin)
        except StripError as err:
            LOGGER.warning("Could not release GPIO%s: %s", pin, err)


@callback
def async_follow_switch(
    hass: HomeAssistant, entity_id: str, supply: Supply, on_cut: Callable[[], None]
) -> CALLBACK_TYPE:
    """Keep a supply in step with a switch that others can move too."""

    @callback
    def moved(event: Event[EventStateChangedData]) -> None:
        was = _is_closed(event.data["old_state"])
        closed = _is_closed(event.data["new_state"])
        if closed is None or closed == was or supply.is_own_move(closed):
            return
        if was:
            # Somebody cut the power. Closing the switch again would fight them.
            on_cut()
        supply.found(closed)

    return async_track_state_change_event(hass, entity_id, moved)


@callback
def async_follow_rename(
    hass: HomeAssistant, entity_id: str, on_rename: Callable[[str], None]
) -> CALLBACK_TYPE:
    """Report the new id of a switch that is renamed."""

    @callback
    def updated(event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if event.data["entity_id"] != entity_id:
            on_rename(event.data["entity_id"])

    return async_track_entity_registry_updated_event(hass, entity_id, updated)


def _is_closed(state: State | None) -> bool | None:
    return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None


async def _async_move_switch(hass: HomeAssistant, entity_id: str, close: bool) -> bool:
    state = hass.states.get(entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        LOGGER.warning("Could not switch the power supply %s: unavailable", entity_id)
        return False
    try:
        async with asyncio.timeout(SWITCH_TIMEOUT):
            await hass.services.async_call(
                split_entity_id(entity_id)[0],
                SERVICE_TURN_ON if close else SERVICE_TURN_OFF,
                {ATTR_ENTITY_ID: entity_id},
                blocking=True,
            )
    # Whatever another integration raises must not end the supply's task.
    except Exception as err:  # noqa: BLE001
        LOGGER.warning("Could not switch the power supply %s: %r", entity_id, err)
        return False
    return True


async def _async_move_pin(pin: int, close: bool) -> bool:
    try:
        # This takes microseconds, and the first frame must not wait for the executor.
        gpio.write(pin, close)
    except StripError as err:
        LOGGER.warning("Could not switch the power supply on GPIO%s: %s", pin, err)
        return False
    return True
