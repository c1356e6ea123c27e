"""Fixtures for the tests of fades and effects."""

import asyncio
import time

import pytest


@pytest.fixture
async def move_wall_clock(virtual_time, monkeypatch):
    """Tie the date to virtual time, and return a function that skips some seconds."""
    loop = asyncio.get_running_loop()
    offset = time.time() - loop.time()
    monkeypatch.setattr(time, "time", lambda: loop.time() + offset)

    def move(seconds):
        nonlocal offset
        offset += seconds

    return move
