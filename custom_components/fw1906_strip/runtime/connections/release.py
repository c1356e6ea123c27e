"""Darkens and frees the LEDs, bridges and pins that a strip no longer uses."""

import asyncio
from collections.abc import Iterable
from contextlib import suppress

from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant

from ...const import (
    CONF_OUTPUT,
    CONF_POWER_PIN,
    CONF_START,
    CONF_TRANSPORT,
    DOMAIN,
    LOGGER,
)
from ...strip.transport.base import TransportError, WrongDeviceError
from ...strip.transport.identify import Firmware
from ..configuration import RunData, output_of, run_of, runs_data
from ..controller import StripConfigEntry
from ..issues.strip import async_clear_issues
from .power_switch import async_release_pin
from .transports import create_esphome_transport, create_transport

# Nothing resends these frames, and UDP loses packets.
REPEATS = 3


async def async_release_transport(
    hass: HomeAssistant, data: RunData, *, frame: bytes | None, release: bool
) -> None:
    """Send a last frame and give a bridge its LEDs back, if it can be reached."""
    transport = create_transport(hass, data)
    try:
        if frame is not None:
            await transport.probe()
            for _ in range(REPEATS):
                await asyncio.sleep(transport.frame_interval)
                await transport.send(frame)
            await asyncio.sleep(transport.frame_interval)
        if release and not _stays_a_lamp(hass, data):
            await transport.release()
    except WrongDeviceError:
        LOGGER.debug("The device at the address of a bridge to let go of is not ours")
    except TransportError as err:
        LOGGER.warning(
            "Could not reach a strip to let go of it, so it may stay lit: %s", err
        )
    finally:
        await transport.close()


async def async_unpair_unused(hass: HomeAssistant, runs: Iterable[RunData]) -> None:
    """Unpair the bridges of some runs, unless a strip still uses them."""
    ours = (run for run in runs if run[CONF_TRANSPORT] == Firmware.ESPHOME)
    for mac, data in {run[CONF_MAC]: run for run in ours}.items():
        if all(run.get(CONF_MAC) != mac for run in _all_runs(hass)):
            # Letting go of its LEDs has already warned of a bridge that is away.
            with suppress(TransportError):
                await create_esphome_transport(hass, data).unpair()


async def async_release_all(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Turn off every run of an entry that is removed."""
    await asyncio.gather(
        *(
            async_release_transport(
                hass, data, frame=bytes(run_of(data).frame_size), release=True
            )
            for data in runs_data(entry)
        )
    )
    await async_unpair_unused(hass, runs_data(entry))


async def async_release_unused(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Give up what the entry, now disabled or changed, will not use again."""
    old = entry.runtime_data
    if entry.disabled_by:
        async_clear_issues(hass, entry)
    left, seen = list(zip(old.runs_data, old.engine.film.frame.data, strict=True)), None
    # Letting go takes time, in which another run may be deleted.
    while seen != (seen := runs_data(entry)):
        gone = await asyncio.gather(
            *(_async_release_run(hass, entry, *run) for run in left)
        )
        left = [run for run, is_gone in zip(left, gone, strict=True) if not is_gone]
    await async_unpair_unused(hass, old.runs_data)
    # Over a reload the pin stays claimed, or the supply would drop out.
    pin = entry.options.get(CONF_POWER_PIN)
    if entry.disabled_by or pin != old.options.get(CONF_POWER_PIN):
        await async_release_pin(hass, old.options)


async def _async_release_run(
    hass: HomeAssistant, entry: StripConfigEntry, data: RunData, frame: bytes
) -> bool:
    """Darken what the entry no longer has of a run. Return whether it was let go."""
    if entry.disabled_by:
        await async_release_transport(hass, data, frame=None, release=True)
        return True
    heir = next((new for new in runs_data(entry) if _is_same_wire(data, new)), None)
    kept = run_of(heir).frame_size if heir else 0
    release = heir is None or heir.get(CONF_MAC) != data.get(CONF_MAC)
    if release or kept < len(frame):
        last = frame[:kept].ljust(len(frame), b"\0")
        await async_release_transport(hass, data, frame=last, release=release)
    return release


def _stays_a_lamp(hass: HomeAssistant, data: RunData) -> bool:
    """Return whether any strip, even a disabled one, uses this firmware output."""

    def place(run: RunData) -> tuple[object, ...]:
        return run[CONF_TRANSPORT], run.get(CONF_MAC), output_of(run)

    return data[CONF_TRANSPORT] == Firmware.ESPHOME and any(
        place(run) == place(data) for run in _all_runs(hass)
    )


def _all_runs(hass: HomeAssistant) -> list[RunData]:
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    return [run for entry in entries for run in runs_data(entry)]


def _is_same_wire(old: RunData, new: RunData) -> bool:
    def same(*keys: str) -> bool:
        return all((old.get(key) or None) == (new.get(key) or None) for key in keys)

    is_same_bridge = CONF_MAC in old and same(CONF_MAC)
    return same(CONF_OUTPUT, CONF_START) and (
        is_same_bridge or same(CONF_DEVICE, CONF_HOST, CONF_PORT)
    )
