"""The rules of hassfest and HACS, and the release zip."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

from awesomeversion import AwesomeVersion, AwesomeVersionStrategy
from PIL import Image
import pytest

from homeassistant.const import __version__ as hass_version
from homeassistant.helpers import selector
from homeassistant.setup import async_setup_component
from tests.source import (
    ICONS,
    INTEGRATION,
    MANIFEST,
    ROOT,
    SERVICES,
    SOURCES,
    TEXTS,
    fields_of,
    leaves,
    nodes,
    placeholders,
)

DOMAIN = "fw1906_strip"


def imported_packages(path):
    names = [alias.name for node in nodes(path, ast.Import) for alias in node.names]
    names += [node.module for node in nodes(path, ast.ImportFrom) if not node.level]
    return {name.partition(".")[0] for name in names}


def test_the_manifest():
    first, second, *rest = MANIFEST
    assert (first, second, rest) == ("domain", "name", sorted(rest))
    assert MANIFEST["domain"] == DOMAIN
    assert MANIFEST["config_flow"] is True
    assert MANIFEST["iot_class"] in {"assumed_state", "local_polling", "local_push"}
    assert MANIFEST["requirements"] == ["numpy"]
    assert all(owner.startswith("@") for owner in MANIFEST["codeowners"])
    assert MANIFEST["documentation"].startswith("https://github.com/")
    assert MANIFEST["issue_tracker"].startswith("https://github.com/")
    assert AwesomeVersion(MANIFEST["version"]).strategy in {
        AwesomeVersionStrategy.CALVER,
        AwesomeVersionStrategy.SEMVER,
    }


def test_the_manifest_names_the_components_that_are_used():
    # hassfest lets any integration use these without naming them.
    free = {"binary_sensor", "diagnostics", "light", "scene", "sensor", "switch"}
    free |= {"automation", "homeassistant", "repairs", "websocket_api"}
    # Nor need it name one for which it has a platform.
    free |= {path.stem for path in INTEGRATION.glob("*.py")}
    used = set()
    for path in SOURCES:
        for node in nodes(path, ast.ImportFrom):
            if node.module == "homeassistant.components":
                used |= {alias.name for alias in node.names}
            elif (node.module or "").startswith("homeassistant.components."):
                used.add(node.module.split(".")[2])
    named = {*MANIFEST.get("dependencies", ()), *MANIFEST.get("after_dependencies", ())}
    assert "light" in used
    assert used - free <= named


def test_hacs_json():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    # Of HACS's other keys, none would suit a plain clone of this repository.
    assert hacs.keys() <= {"name", "homeassistant", "render_readme"}
    assert hacs["name"] == MANIFEST["name"]
    assert AwesomeVersion(hacs["homeassistant"]) <= hass_version
    # The default store searches the whole repository.
    manifests = ROOT.glob("[!.]*/**/*manifest.json")
    assert [path.parent for path in manifests] == [INTEGRATION]
    assert (ROOT / "LICENSE").read_text().startswith("MIT License")


@pytest.mark.parametrize(("name", "size"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_the_brand_icon(name, size):
    with Image.open(INTEGRATION / "brand" / name) as icon:
        assert (icon.format, icon.size) == ("PNG", (size, size))


def test_translation_keys_and_placeholders_are_well_formed():
    for path, text in leaves(TEXTS):
        assert all(re.fullmatch(r"(?![_-])[a-z0-9_-]+(?<![_-])", k) for k in path), path
        assert all(name.isidentifier() for name in placeholders(text)), path


def test_every_form_field_has_a_label_and_a_description():
    def fields(kind):
        return {
            (*path[:-2], path[-1])
            for path, _ in leaves(TEXTS)
            if path[-2:-1] == (kind,)
        }

    assert ("config", "step", "bridge", "host") in fields("data")
    assert fields("data") == fields("data_description")


def test_subentries_and_issues_have_the_texts_they_need():
    for subentry in TEXTS["config_subentries"].values():
        assert "entry_type" in subentry
        assert "user" in subentry["initiate_flow"]
    for key, issue in TEXTS["issues"].items():
        assert "title" in issue, key
        assert ("description" in issue) != ("fix_flow" in issue), key


async def test_every_action_is_described(hass, enable_custom_integrations):
    assert await async_setup_component(hass, DOMAIN, {})
    actions = hass.services.async_services_for_domain(DOMAIN)
    assert actions.keys() == {
        "paint",
        "gauge",
        "wipe",
        "start_effect",
        "clear_layer",
        "dim",
    }
    assert SERVICES.keys() == actions.keys()
    assert TEXTS["services"].keys() == actions.keys()
    assert ICONS["services"].keys() == actions.keys()


@pytest.mark.parametrize("action", SERVICES)
def test_an_action_has_selectors_and_texts(action):
    fields, texts = fields_of(SERVICES[action]), TEXTS["services"][action]
    assert texts.keys() >= {"name", "description"}
    assert texts["fields"].keys() == fields.keys()
    assert (
        texts.get("sections", {}).keys() == SERVICES[action]["fields"].keys() - fields
    )
    selector.TargetSelector.CONFIG_SCHEMA(SERVICES[action]["target"])
    for name, field in fields.items():
        assert texts["fields"][name].keys() >= {"name", "description"}
        selector.validate_selector(field["selector"])
        select = field["selector"].get("select") or {}
        if key := select.get("translation_key"):
            assert TEXTS["selector"][key]["options"].keys() == set(select["options"])


def test_icons_belong_to_things_that_exist():
    for path, icon in leaves(ICONS):
        assert re.fullmatch(r"mdi:[a-z0-9-]+", icon), path
    for platform, keys in ICONS["entity"].items():
        assert keys.keys() <= TEXTS["entity"][platform].keys()


def raised_errors():
    """Yield the key and the placeholders of each StripError in the source."""
    for path in SOURCES:
        for call in nodes(path, ast.Call):
            if getattr(call.func, "id", None) != "StripError":
                continue
            names = {keyword.arg for keyword in call.keywords}
            for node in ast.walk(call.args[0]):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    yield node.value, names


def test_every_error_has_a_text_that_it_can_fill():
    texts = {}
    for path, text in leaves(TEXTS):
        if path[0] == "exceptions":
            texts.setdefault(path[1], []).append(text)
        elif path[-2:-1] in {("error",), ("abort",)}:
            texts.setdefault(path[-1], []).append(text)
    errors = list(raised_errors())

    assert ("wiring_letter", {"letter"}) in errors
    assert not {key for key, _ in errors} - texts.keys()
    assert not [
        (key, text)
        for key, names in errors
        for text in texts[key]
        if not placeholders(text) <= names
    ]


def test_no_package_is_imported_that_home_assistant_may_lack():
    packages = set().union(*map(imported_packages, SOURCES)) - sys.stdlib_module_names
    with_core = {
        "homeassistant",
        "aiohttp",
        "propcache",
        "voluptuous",
        "yarl",
        "zeroconf",
    }
    assert packages - with_core - {"RPi"} == {"numpy"}


def package(root, output):
    subprocess.run([root / "scripts/package", output], check=True)
    return output.read_bytes()


def test_the_zip_holds_what_git_tracks(tmp_path):
    package(ROOT, tmp_path / "release.zip")
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    names = subprocess.check_output(
        [*listing, "custom_components"], cwd=ROOT, text=True
    ).splitlines()

    with zipfile.ZipFile(tmp_path / "release.zip") as archive:
        shipped = {name: archive.read(name) for name in archive.namelist()}

    licence = shipped.pop(f"custom_components/{DOMAIN}/LICENSE")
    assert licence == (ROOT / "LICENSE").read_bytes()
    assert shipped == {name: (ROOT / name).read_bytes() for name in names}


def test_the_zip_is_the_same_from_any_copy(tmp_path):
    copy = tmp_path / "copy"
    for folder in ("custom_components", "scripts"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "LICENSE", copy)
    manifest = copy / "custom_components" / DOMAIN / "manifest.json"
    manifest.chmod(0o600)
    os.utime(manifest, (1e9, 1e9))
    manifest.with_name("light.py.orig").touch()
    manifest.with_name(".#light.py").touch()

    subprocess.run([copy / "scripts/package"], check=True, cwd=tmp_path)

    (built,) = (copy / "dist").iterdir()
    assert built.read_bytes() == package(ROOT, tmp_path / "release.zip")
    workflow = (ROOT / ".github/workflows/release.yaml").read_text()
    assert f" dist/{built.name} " in workflow
    # The Marketplace takes these for a dashboard plugin.
    assert built.stem not in {DOMAIN, f"{DOMAIN}.umd", f"{DOMAIN}-bundle"}


def test_the_zip_cannot_be_a_folder(tmp_path):
    result = subprocess.run(
        [ROOT / "scripts/package", tmp_path],
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 1
    assert result.stderr.startswith(f"Cannot build {tmp_path}")
