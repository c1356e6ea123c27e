"""The manual's links lead somewhere."""

import json
import re

import pytest

from .pages import CHANGELOG, PAGES, ROOT


def anchors(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", [*PAGES, CHANGELOG], ids=lambda page: page.stem)
def test_links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_changelog_begins_with_this_version():
    manifest = ROOT / "custom_components/fw1906_strip/manifest.json"
    latest = re.search(r"^## (.*)", CHANGELOG.read_text(), re.MULTILINE)[1]
    assert latest == json.loads(manifest.read_text())["version"]
