"""A Home Assistant and a browser for each module, and a strip for each test."""

from contextlib import AsyncExitStack

import pytest_asyncio

from ..browser import chromium
from ..conftest import running_hass
from .common import Room


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def real_hass(tmp_path_factory):
    # Home Assistant logs this when it refuses the read-only user.
    refusal = r"call to fw1906_strip\.paint .*: Unauthorized"
    config = tmp_path_factory.mktemp("hass")
    async with running_hass(config, expected_errors=[refusal]) as instance:
        yield instance


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser(real_hass):
    async with chromium() as instance:
        yield instance


@pytest_asyncio.fixture(loop_scope="module")
async def room(real_hass, browser):
    async with AsyncExitStack() as cleanup:
        yield Room(real_hass, browser, cleanup)
