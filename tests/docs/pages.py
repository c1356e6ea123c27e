"""The manual's pages, and the YAML in them."""

from pathlib import Path
import re

from homeassistant.util.yaml import parse_yaml

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CHANGELOG = ROOT / "CHANGELOG.md"


def examples(page, first_key):
    """Return a page's blocks of YAML that start with some key."""
    blocks = re.findall(rf"```yaml\n({first_key}:.*?)```", page.read_text(), re.DOTALL)
    return [parse_yaml(block) for block in blocks]
