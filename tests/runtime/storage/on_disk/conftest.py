"""A Home Assistant whose storage is real files."""

from pathlib import Path

import pytest

from tests.common import DOMAIN

FIXTURES = Path(__file__).parents[3] / "fixtures"


class Disk:
    """A configuration folder."""

    def __init__(self, hass):
        self.folder = Path(hass.config.config_dir)

    def files(self):
        """Return the content of each of the strips' files."""
        return {
            path: path.read_bytes()
            for path in (self.folder / ".storage").glob(f"{DOMAIN}.*")
            if path.suffix != ".blueprints"
        }

    def put_back(self, files):
        for path in self.files():
            path.unlink()
        for path, content in files.items():
            path.write_bytes(content)

    def put_fixtures(self, fixtures):
        """Replace the files by some fixtures, given for each file's name."""
        self.put_back(
            {
                self.folder / ".storage" / key: (FIXTURES / f"{name}.json").read_bytes()
                for key, name in fixtures.items()
            }
        )


@pytest.fixture
def hass_storage():
    """Replace the stand-in for storage by none."""


@pytest.fixture
async def disk(hass, add_strip):
    (Path(hass.config.config_dir) / ".storage").mkdir(exist_ok=True)
    return Disk(hass)
