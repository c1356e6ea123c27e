"""Imports follow the way of the data. pyproject.toml holds the rules."""

import ast
from importlib import import_module
from importlib.util import resolve_name
from inspect import getmembers, isclass
from pathlib import Path
import subprocess
import sys
import tomllib

import pytest

from .source import ROOT, SOURCES, nodes

INTERNALS = (
    "homeassistant.components.frontend.storage",
    "homeassistant.components.homeassistant.scene",
)
"""Modules whose names have no underscore, but which are not meant for others."""
MEANT_FOR_SUBCLASSES = {
    "_abort_if_unique_id_configured",
    "_get_entry",
    "_get_reconfigure_entry",
    "_get_reconfigure_subentry",
}
"""Home Assistant's developer docs tell config flows to call these."""
FIXTURES_WITH_HASS = {
    "add_leds",
    "add_strip",
    "connect",
    "hass",
    "hass_storage",
    "integration",
    "real_hass",
    "serve",
}


@pytest.mark.slow
def test_imports_go_one_way():
    result = subprocess.run(
        [Path(sys.executable).with_name("lint-imports"), "--no-cache"],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    rules = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    assert f"{len(rules['contracts'])} kept, 0 broken" in result.stdout


def imports_of(path):
    """Yield the full name of everything that a file imports."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in nodes(path, ast.Import | ast.ImportFrom):
        start = ""
        if isinstance(node, ast.ImportFrom):
            start = resolve_name("." * node.level + (node.module or ""), package) + "."
        yield from (start + alias.name for alias in node.names)


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


@pytest.mark.slow
def test_no_private_name_of_home_assistant_is_used():
    # Ruff refuses those of other objects. That leaves imports, and what is inherited.
    theirs = set()
    for path in SOURCES:
        for name in imports_of(path):
            if name.startswith("homeassistant."):
                assert not any(map(is_private, name.split("."))), (path, name)
                assert not name.startswith(INTERNALS), (path, name)
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        module = import_module(name.removesuffix(".__init__"))
        inherited = {
            attribute
            for _, ours in getmembers(module, isclass)
            if ours.__module__ == module.__name__
            for base in ours.__mro__
            if base.__module__.startswith("homeassistant.")
            for attribute in vars(base)
        }
        used = {node.attr for node in nodes(path, ast.Attribute)}
        used |= {x.name for x in nodes(path, ast.FunctionDef | ast.AsyncFunctionDef)}
        theirs |= set(filter(is_private, used & inherited))
    assert {x for x in theirs if not x.startswith("_attr_")} == MEANT_FOR_SUBCLASSES


@pytest.mark.slow
def test_no_test_module_imports_another():
    for path in (ROOT / "tests").rglob("*.py"):
        for name in imports_of(path):
            assert not (name.startswith("tests.") and ".test_" in name), (path, name)


def test_the_strips_own_tests_need_no_home_assistant():
    unread, read = list((ROOT / "tests/strip").rglob("*.py")), set()
    while unread:
        read.add(path := unread.pop())
        for name in imports_of(path):
            assert "homeassistant" not in name, (path, name)
            if name.startswith("custom_components."):
                assert name.split(".")[2] == "strip", (path, name)
            elif name.startswith(("tests.", "demo.")):
                for module in name, name.rpartition(".")[0]:
                    helper = ROOT / f"{module.replace('.', '/')}.py"
                    unread += [helper] if helper.exists() and helper not in read else []
        arguments = {node.arg for node in nodes(path, ast.arg)}
        assert not arguments & FIXTURES_WITH_HASS, path
