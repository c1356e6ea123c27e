"""A strip in Home Assistant with a simulated strip at its other end."""

import asyncio
import logging
from pathlib import Path

from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.fw1906_strip import UNLOADED
from custom_components.fw1906_strip.runtime.storage.named_mixes import NAMED_MIXES
from demo.strip import Frame, SimulatedStrip
from homeassistant.config_entries import ConfigSubentryData
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

DOMAIN = "fw1906_strip"
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
SETTLE = 0.15
"""Longer than the writer's window plus the wire time of the longest strip tested."""


class Leds(SimulatedStrip):
    """Stamps its frames with the event loop's time, which may be virtual."""

    def _latch(self, data):
        super()._latch(data)
        self.frames[-1] = Frame(asyncio.get_running_loop().time(), data)

    def chip(self, number):
        """Return one chip's bytes as the datasheet tables write them."""
        size = len(self.wiring)
        return self.data[(number - 1) * size : number * size].hex(" ").upper()


def curve(value):
    """Return the byte for a value at the default gamma."""
    return round(255 * (value / 255) ** 2.2)


def open_files():
    """Return how many files and sockets this process holds."""
    return len(list(Path("/proc/self/fd").iterdir()))


def segment(name, first, last, leds="all", reverse=False, **more):
    """Return a segment's subentry."""
    data = {"first": first, "last": last, "leds": leds, "reverse": reverse, **more}
    return ConfigSubentryData(
        subentry_type="segment", title=name, unique_id=None, data=data
    )


async def add_groups(hass, **groups):
    """Set up light groups, each given as its members, and scenes."""
    lights = [
        {"platform": "group", "name": name, "entities": members}
        for name, members in groups.items()
    ]
    assert await async_setup_component(hass, "light", {"light": lights})
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()


def repair_issues(hass):
    """Return the placeholders of our repair issues, by key."""
    return {
        issue.translation_key: issue.translation_placeholders
        for issue in ir.async_get(hass).issues.values()
        if issue.domain == DOMAIN
    }


def warnings(caplog):
    """Return the warnings and errors that the integration has logged."""
    return [
        record.getMessage()
        for record in caplog.records
        if DOMAIN in record.name and record.levelno >= logging.WARNING
    ]


def strip_entry(
    connection,
    unique_id,
    *,
    name="Desk",
    chips=20,
    wiring="CWXGRB",
    chip=None,
    lights="none",
    segments=(),
    **options,
):
    """Return an entry that has no default transition, unless it is given one."""
    return MockConfigEntry(
        domain=DOMAIN,
        minor_version=3,
        title=name,
        unique_id=unique_id,
        data={
            **connection,
            "chip": chip or ("fw1906" if len(wiring) == 6 else "ge1603r"),
            "chip_count": chips,
            "wiring": wiring,
            "lights": lights,
            "enable_lights": lights != "none",
        },
        options={"default_transition": 0, **options},
        subentries_data=segments,
    )


async def submit(manager, result, *inputs):
    """Answer forms as a person does, and return the last result.

    What a form is filled in with stays, unless an input changes it, or empties it with
    None. A current limit that neither gives is answered with 0.
    """
    for changes in inputs:
        answers = changes
        if result["type"] == "form" and result["data_schema"]:
            limit = {"max_current_ma": 0}
            asks_limit = "max_current_ma" in result["data_schema"].schema
            answers = (limit if asks_limit else {}) | suggested(result) | changes
        answers = {key: value for key, value in answers.items() if value is not None}
        result = await manager.async_configure(result["flow_id"], answers)
    return result


def typed_wiring(letters, **others):
    """Return the inputs for a wiring that is typed, not chosen from the list."""
    return {"wiring": "other", **others}, {"wiring": letters}


async def flow_to_wiring(hass, leds, chip="fw1906", **fields):
    """Start to set up some LEDs, and return the result of the strip step."""
    flow = hass.config_entries.flow
    return await submit(
        flow,
        await flow.async_init(DOMAIN, context={"source": "user"}),
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": leds.port, "send_only": True},
        {"name": "Desk", "chip": chip, "chip_count": leds.chip_count, **fields},
    )


async def reconfigure_to_strip(rig):
    """Start to reconfigure, and return the strip step's form."""
    flow = rig.hass.config_entries.flow
    context = {"source": "reconfigure", "entry_id": rig.entry.entry_id}
    menu = await flow.async_init(DOMAIN, context=context)
    return await submit(flow, menu, {"next_step_id": "strip"})


def suggested(result):
    """Return the values that a form is filled in with."""
    return {
        str(field): field.description["suggested_value"]
        for field in result["data_schema"].schema
        if field.description
    }


class Rig:
    """One entry and its LEDs. Every method waits until the frame has arrived."""

    def __init__(self, hass, entry, leds):
        self.hass = hass
        self.entry = entry
        self.leds = leds
        self.light = f"light.{entry.title.lower()}"

    async def settle(self):
        await self.hass.async_block_till_done()
        await asyncio.sleep(SETTLE)

    async def call(self, action, entity_id=None, *, context=None, **fields):
        """Call an action such as `light.turn_on` or `paint`."""
        domain, _, name = action.rpartition(".")
        await self.hass.services.async_call(
            domain or DOMAIN,
            name,
            {"entity_id": entity_id or self.light, **fields},
            blocking=True,
            context=context,
        )
        await asyncio.sleep(SETTLE)

    async def on(self, entity_id=None, **fields):
        await self.call("light.turn_on", entity_id, **fields)

    async def off(self, entity_id=None, **fields):
        await self.call("light.turn_off", entity_id, **fields)

    def state(self, entity_id=None):
        return self.hass.states.get(entity_id or self.light).state

    def attributes(self, entity_id=None):
        return self.hass.states.get(entity_id or self.light).attributes

    async def set_options(self, **options):
        self.hass.config_entries.async_update_entry(
            self.entry, options={**self.entry.options, **options}
        )
        await self.settle()

    async def reload(self):
        assert await self.hass.config_entries.async_reload(self.entry.entry_id)
        await self.settle()

    async def stop(self):
        """Unload, and forget what only memory holds, as a restart does."""
        assert await self.hass.config_entries.async_unload(self.entry.entry_id)
        self.hass.data[UNLOADED].clear()
        self.hass.data.pop(NAMED_MIXES, None)
        await self.settle()
        self.leds.frames.clear()

    async def start(self):
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def restart(self):
        await self.stop()
        await self.start()

    async def snapshot(self, lights, name="before"):
        data = {"scene_id": name, "snapshot_entities": lights}
        await self.hass.services.async_call("scene", "create", data, blocking=True)

    async def restore(self, name="before"):
        await self.call("scene.turn_on", f"scene.{name}")

    async def paint_many(self, count):
        """Make mixes that nothing names."""
        for number in range(count):
            await self.call("paint", colors=[[number % 256, number // 256, 9], "red"])
