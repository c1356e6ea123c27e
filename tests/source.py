"""The integration's own files, for the tests that read them."""

import ast
import json
from pathlib import Path
from string import Formatter

from homeassistant.util.yaml import load_yaml_dict

DOMAIN = "fw1906_strip"
ROOT = Path(__file__).parent.parent


INTEGRATION = ROOT / "custom_components" / DOMAIN


SOURCES = sorted(INTEGRATION.rglob("*.py"))


MANIFEST = json.loads((INTEGRATION / "manifest.json").read_text())


TEXTS = json.loads((INTEGRATION / "translations/en.json").read_text())


ICONS = json.loads((INTEGRATION / "icons.json").read_text())


SERVICES = load_yaml_dict(INTEGRATION / "services.yaml")


def leaves(tree, path=()):
    """Yield the keys that lead to each string of a JSON tree, and that string."""
    if isinstance(tree, str):
        yield path, tree
        return
    for key, branch in tree.items():
        yield from leaves(branch, (*path, key))


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def nodes(path, kind):
    tree = ast.parse(path.read_text())
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


def fields_of(description):
    """Return an action's fields, with those inside its sections."""
    fields = {}
    for name, field in description["fields"].items():
        fields |= field.get("fields", {name: field})
    return fields
