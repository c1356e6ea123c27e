"""What a day's use adds to the recorder's database."""

import asyncio
from contextlib import closing
import sqlite3
from typing import Any

from demo.client import DOMAIN

from .bench import LIGHT, Bench, Row

CHIPS = 200
MOST = 0.02
ON, OFF = "light.turn_on", "light.turn_off"

type Call = tuple[str, dict[str, Any]]

MORNING: list[Call] = [
    (ON, {"color_temp_kelvin": 2700, "brightness": 40}),
    (ON, {"color_temp_kelvin": 5000, "brightness": 255}),
    (OFF, {}),
]
PASSING_BY: list[Call] = [(ON, {}), (OFF, {})]
EVENING: list[Call] = [
    (ON, {"color_temp_kelvin": 3000, "brightness": 200}),
    *((ON, {"brightness": level}) for level in (170, 140, 110)),
    (f"{DOMAIN}.paint", {"colors": ["orange", "purple"]}),
    (ON, {"brightness": 60}),
    (ON, {"effect": "candle"}),
    (ON, {"color_temp_kelvin": 2700, "brightness": 10}),
    (OFF, {}),
]
DAY = MORNING + 9 * PASSING_BY + EVENING


async def _rows(bench: Bench) -> int:
    """Return the rows of states and their attributes, once all are written."""
    path = bench.hass.config / "home-assistant_v2.db"
    while True:
        await asyncio.sleep(0.5)
        if not (await bench.client.ws("recorder/info"))["backlog"]:
            break
    with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as connection:
        return sum(
            connection.execute(f"SELECT COUNT(*) FROM {table}").fetchone()[0]
            for table in ("states", "state_attributes")
        )


async def _rows_of_a_day(bench: Bench, *, enable_lights: bool) -> int:
    async with bench.strip(CHIPS, "halves", enable_lights=enable_lights):
        before = await _rows(bench)
        for action, data in DAY:
            await bench.client.call(action, entity_id=LIGHT, **data)
        return await _rows(bench) - before


async def database(bench: Bench) -> list[Row]:
    """Play a day with the suggested answers, and one with the half lights enabled."""
    suggested = await _rows_of_a_day(bench, enable_lights=False)
    enabled = await _rows_of_a_day(bench, enable_lights=True)
    return [
        Row(
            f"Database rows from a day's {len(DAY)} calls, {CHIPS} chips",
            f"{suggested} with the suggested answers",
            f"{enabled} with the half lights enabled",
            f"at most {MOST:.0%} of that",
            0 < suggested <= MOST * enabled,
        )
    ]
