"""One Home Assistant and one browser for all the card's tests, and a strip for each."""

from contextlib import AsyncExitStack
import json
import shutil

import pytest_asyncio

from demo.hass import INTEGRATION

from ..browser import chromium
from ..conftest import running_hass
from .common import Room, Tabs

# A language that the integration is not translated into, and that capitalises nouns.
SWISS_GERMAN = {
    "fill": "Füllen",
    "picture": {"pixel": "Von {count} das {number}."},
    "paint": {"painted_in": "in {color} gemalt"},
    "color": {"red": "Rot"},
    "look": {"red": "Rot"},
}
SWISS_ERRORS = {"light_not_loaded": {"message": "{entity_id} ist nicht geladen."}}
SLOW_LAMP = """
template:
  - light:
      - name: Slow lamp
        state: "{{ false }}"
        turn_on:
          - wait_for_trigger: {trigger: event, event_type: lamp_answers}
        turn_off: []
"""


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def real_hass(tmp_path_factory):
    folder = tmp_path_factory.mktemp("translated") / INTEGRATION.name
    shutil.copytree(INTEGRATION, folder, ignore=shutil.ignore_patterns("__pycache__"))
    texts = {"config_panel": {"card": SWISS_GERMAN}, "exceptions": SWISS_ERRORS}
    (folder / "translations/gsw.json").write_text(json.dumps(texts))
    config = tmp_path_factory.mktemp("hass")
    async with running_hass(config, integration=folder, extra_yaml=SLOW_LAMP) as hass:
        yield hass


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def tabs(real_hass):
    async with chromium() as browser, AsyncExitStack() as cleanup:
        yield Tabs(browser, real_hass.client, cleanup)


@pytest_asyncio.fixture(loop_scope="session")
async def room(real_hass, tabs, request):
    failures = request.session.testsfailed
    async with AsyncExitStack() as cleanup:
        yield Room(real_hass, tabs, cleanup)
    # A dialog that a failed test left open would fail all that come after it.
    if request.session.testsfailed > failures:
        await tabs.close()
