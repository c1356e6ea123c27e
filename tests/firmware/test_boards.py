"""The whole configurations, as the Device Builder fetches them from a repository."""

import re
import shlex
import shutil
import subprocess
from textwrap import dedent

import pytest
import yaml

from .build import ROOT, esphome, esphome_bin
from .generated import API_KEY, SECRETS, Generated, assert_clean

pytestmark = pytest.mark.e2e

PASTED, BUTTON, MORE_PINS, OWN_KEY, SENDERS = (
    dedent(block)
    for block in re.findall(
        r"```yaml\n(.*?) *```", (ROOT / "docs/esphome.md").read_text(), re.DOTALL
    )
)
GITHUB = yaml.safe_load(
    (ROOT / "custom_components/fw1906_strip/manifest.json").read_text()
)["documentation"]
# The default toolchain downloads Improv's library while it generates the code.
OFFLINE = ("--toolchain", "platformio")
OFFLINE_WARNING = "'platformio' toolchain for ESP32 is deprecated"
LOCKED = "#define USE_OTA_ENCRYPTION_REQUIRED"
GATED_UPDATES = "->gate()->set_updates("
GATED_HOTSPOT = "->gate()->set_hotspot_timeout(90000)"
UPLOAD_PAGE = "WebServerOTAComponent"
# The sections that the Device Builder 1.26.0 writes for a new device.
BUILDERS_FILE = {
    "esphome": {"name": "desk", "friendly_name": "Desk"},
    "logger": None,
    "api": {"encryption": {"key": API_KEY}},
    "ota": [{"platform": "esphome"}],
}
BUILDERS_WIFI = {
    "wifi": {
        "ssid": "Home",
        "password": "not a real one",
        "ap": {"password": "x" * 12},
    },
    "captive_portal": None,
}
BUILDERS_ETHERNET = {
    "ethernet": {
        "type": "LAN8720",
        "clk": {"mode": "CLK_EXT_IN", "pin": "GPIO0"},
        "mdc_pin": "GPIO23",
        "mdio_pin": "GPIO18",
        "phy_addr": 1,
        "power_pin": "GPIO16",
    }
}
MERGED_WARNING = "merged multiple configurations for ota"
DEFAULT_PINS = {"esp32": 16, "esp32s3": 16, "wt32-eth01": 4}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """Return the URL of a git repository with today's firmware."""
    folder = tmp_path_factory.mktemp("github") / "fw1906_strip.git"
    shutil.copytree(ROOT / "firmware", folder / "firmware")
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for command in ("init -b main", "add .", "commit -m Firmware", "branch to-build"):
        git = ["git", "-C", folder, *identity, *command.split()]
        subprocess.run(git, check=True, capture_output=True)
    (folder.parent / "fw1906_strip").symlink_to(folder)
    return folder.with_suffix("").as_uri()


@pytest.fixture
def github(repository, monkeypatch):
    """Make git take the project's address for that repository."""
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", f"url.{repository}.insteadOf")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", GITHUB)


@pytest.fixture
def device(tmp_path):
    """Return the user's file, in a folder that has nothing of ours."""
    (tmp_path / "secrets.yaml").write_text(SECRETS)
    return tmp_path / "desk.yaml"


def generate(device, *expected_warnings, **substitutions):
    data = device.with_name("data")
    result = esphome(
        data, *OFFLINE, "compile", "--only-generate", device, **substitutions
    )
    assert_clean(result, OFFLINE_WARNING, *expected_warnings)
    return Generated(data, "desk")


def remote(repository, board, **substitutions):
    package = {"url": repository, "ref": "main", "file": f"firmware/{board}.yaml"}
    values = {"name": "desk", "repository": repository, **substitutions}
    return yaml.safe_dump({"substitutions": values, "packages": {"bridge": package}})


def call_esphome(module, call):
    """Run a function that the Device Builder uses."""
    code = f"from pathlib import Path; from esphome.{module} import *; {call}"
    subprocess.run([esphome_bin() / "python", "-c", code], check=True)


@pytest.mark.parametrize("board", DEFAULT_PINS)
def test_board_is_a_whole_bridge(repository, device, board):
    device.write_text(remote(repository, board))

    code = generate(device)

    assert code.numbers("set_pin") == [[DEFAULT_PINS[board]]]
    assert code.outputs() == [(1, 4096 * 6, True, 1280)]
    dma = board == "esp32s3"
    assert code.numbers("set_rmt_symbols") == [[1024 if dma else 512]]
    assert ("set_use_dma(true)" in code.main) == dma
    features = set(re.findall(r"^#define (USE_\w+)", code.defines, re.MULTILINE))
    assert {"USE_API_NOISE", "USE_OTA", "USE_DASHBOARD_IMPORT"} <= features
    assert f"/firmware/{board}.yaml@main" in code.main
    wireless = {"USE_WIFI", "USE_WIFI_AP", "USE_CAPTIVE_PORTAL", "USE_IMPROV_SERIAL"}
    network = {"USE_ETHERNET"} if board == "wt32-eth01" else wireless
    assert features & {"USE_ETHERNET", *wireless} == network
    assert set(re.findall(r"set_reboot_timeout\((\d+)\)", code.main)) == {"0"}
    version = re.search(r'define ESPHOME_PROJECT_VERSION (".*")', code.defines)[1]
    bridge = code.sources / "esphome/components/fw1906_bridge/bridge.cpp"
    assert f"VERSION = {version};" in bridge.read_text()
    # Ten attempts, five minutes, good after 10 s, and the count is not in flash.
    assert "should_enter_safe_mode(10, 300000, 10000, false)" in code.main
    assert "USE_OTA_STATE_LISTENER" in features
    options = set(code.sdkconfig.splitlines())
    assert "CONFIG_RMT_TX_ISR_CACHE_SAFE=y" in options
    assert ("CONFIG_GDMA_CTRL_FUNC_IN_IRAM=y" in options) == dma
    assert ("CONFIG_ETH_DMA_RX_BUFFER_NUM=30" in options) == (board == "wt32-eth01")


@pytest.mark.usefixtures("github")
@pytest.mark.parametrize(
    ("variant", "file", "network"),
    [
        ("esp32", "esp32.yaml", BUILDERS_WIFI),
        ("esp32s3", "esp32.yaml", BUILDERS_WIFI),
        ("esp32", "wt32-eth01.yaml", BUILDERS_ETHERNET),
    ],
    ids=DEFAULT_PINS,
)
def test_manuals_lines_suit_and_lock_the_builders_file(device, variant, file, network):
    lines = yaml.safe_load(PASTED.replace("esp32.yaml", file))
    lines["substitutions"] |= yaml.safe_load(BUTTON)["substitutions"]
    board = {"esp32": {"variant": variant}}
    device.write_text(yaml.safe_dump(BUILDERS_FILE | board | network | lines))

    code = generate(device, MERGED_WARNING, "GPIO0 is a strapping")

    assert LOCKED in code.defines
    assert "->gate()" not in code.main
    assert UPLOAD_PAGE not in code.main
    assert code.numbers("set_pin") == [[4]]
    assert ("set_use_dma(true)" in code.main) == (variant == "esp32s3")
    assert "->set_button(bridge_button);" in code.main


@pytest.mark.parametrize(
    ("ota", "lock"),
    [
        ({"platform": "esphome", "password": "mine"}, "#define USE_OTA_PASSWORD"),
        ({"platform": "esphome", "encryption": None}, LOCKED),
        ({"platform": "esphome", "password": ""}, LOCKED),
    ],
)
def test_users_own_lock_stays(repository, device, ota, lock):
    own = {"api": BUILDERS_FILE["api"], "ota": [ota]}
    device.write_text(remote(repository, "esp32") + yaml.safe_dump(own))

    defines = generate(device, MERGED_WARNING, "wastes").defines.splitlines()

    assert {LOCKED, "#define USE_OTA_PASSWORD"} & set(defines) == {lock}


def test_key_that_anybody_could_set_does_not_pass_a_password(repository, device):
    own = {"ota": [{"platform": "esphome", "password": "mine"}]}
    device.write_text(remote(repository, "esp32") + yaml.safe_dump(own))

    code = generate(device, MERGED_WARNING, "provisioned at runtime")

    assert 'set_auth_password("mine")' in code.main
    assert "USE_OTA_ENCRYPTION" not in code.defines
    assert GATED_UPDATES not in code.main


@pytest.mark.parametrize(
    ("web_server", "has_page"),
    [
        ({}, False),
        ({"web_server": None}, False),
        ({"web_server": {"auth": {"username": "me", "password": "mine"}}}, True),
    ],
)
def test_key_alone_leaves_no_way_in(repository, device, web_server, has_page):
    own = {"api": BUILDERS_FILE["api"], "wifi": {"ssid": "Home"}} | web_server
    device.write_text(remote(repository, "esp32") + yaml.safe_dump(own))

    code = generate(device, *["plaintext /update", "auth"] * has_page)

    assert LOCKED in code.defines
    assert GATED_HOTSPOT in code.main
    assert (UPLOAD_PAGE in code.main) == has_page
    assert ("#define USE_WEBSERVER_OTA\n" in code.defines) == has_page
    assert ("#define USE_WEBSERVER_PORT 80" in code.defines) == bool(web_server)


@pytest.mark.usefixtures("github")
@pytest.mark.parametrize(
    ("board", "model"), [("esp32", "esp32dev"), ("esp32s3", "esp32-s3-devkitc-1")]
)
def test_manuals_lines_complete_a_new_device(device, board, model):
    answers = {"name": "desk", "platform": "ESP32", "board": model}
    answers |= {"ssid": "Home", "psk": "not a real one", "api_encryption_key": API_KEY}
    call_esphome(
        "wizard", f"Path({str(device)!r}).write_text(wizard_file(**{answers}))"
    )
    lines = yaml.safe_load(PASTED.replace("esp32.yaml", f"{board}.yaml"))
    lines["substitutions"] |= yaml.safe_load(MORE_PINS)["substitutions"]
    device.write_text(f"{device.read_text()}\n{yaml.safe_dump(lines)}")

    code = generate(device, MERGED_WARNING)

    pins = [int(pin.removeprefix("GPIO")) for pin in lines["substitutions"].values()]
    assert sorted(code.numbers("set_pin")) == sorted([pin] for pin in pins)
    assert code.outputs() == [(n, 1024 * 6, True, 1280) for n in (1, 2, 3, 4)]
    shares = [128] * 4 if board == "esp32" else [48, 48, 48, 1024]
    assert sorted(code.numbers("set_rmt_symbols")) == [[share] for share in shares]
    assert LOCKED in code.defines
    assert "ESPHOME_NAME_ADD_MAC_SUFFIX" not in code.defines


@pytest.mark.usefixtures("github")
@pytest.mark.parametrize("board", DEFAULT_PINS)
def test_factory_image_is_adopted_and_locked(repository, device, tmp_path, board):
    workflow = yaml.safe_load((ROOT / ".github/workflows/firmware.yaml").read_text())
    job = workflow["jobs"]["image"]
    assert board in job["strategy"]["matrix"]["board"]
    [command] = [step["run"] for step in job["steps"] if step.get("name") == "Build"]
    workspace = repository.removeprefix("file://")
    for variable, value in {
        "$GITHUB_WORKSPACE": workspace,
        "firmware/$BOARD": f"{workspace}/firmware/{board}",
    }.items():
        command = command.replace(variable, value)
    result = esphome(tmp_path, *OFFLINE, *shlex.split(command)[1:], "--only-generate")
    assert_clean(result, OFFLINE_WARNING)
    image = Generated(tmp_path, "fw1906-bridge")
    assert "ESPHOME_NAME_ADD_MAC_SUFFIX" in image.defines
    assert LOCKED not in image.defines
    assert GATED_UPDATES in image.main
    assert (GATED_HOTSPOT in image.main) == (board != "wt32-eth01")
    assert UPLOAD_PAGE not in image.main
    assert "takes updates only after five short power-ups" in result.stdout

    url = re.search(r'set_package_import_url\(.*?"(.*)"', image.main)[1]
    # The Device Builder makes no key for a package that has `encryption`.
    call_esphome(
        "components.dashboard_import",
        f"import_config({str(device)!r}, 'desk', 'Desk', 'bridge', {url!r}, '', False)",
    )
    device.write_text(f"{device.read_text()}\n{OWN_KEY}\n{SENDERS}")
    code = generate(device, "allow_plaintext_upload")

    assert code.outputs() == image.outputs()
    assert LOCKED in code.defines
    assert "allow_sender" in code.main
    assert GATED_UPDATES not in code.main


@pytest.mark.parametrize(
    ("board", "pins", "serial"),
    [
        ("esp32", {"pin": "GPIO3"}, False),
        ("esp32", {"pin_2": 1}, False),
        ("esp32", {"pin_4": {"number": "GPIO01", "inverted": True}}, False),
        ("esp32", {"button_pin": "GPIO3"}, False),
        ("esp32", {"pin": "GPIO13"}, True),
        ("esp32s3", {"pin": "GPIO1"}, True),
    ],
)
def test_data_on_the_serial_port_silences_it(repository, device, board, pins, serial):
    device.write_text(remote(repository, board, **pins))

    result = esphome(device.with_name("data"), "config", device)

    assert_clean(result)
    assert f"baud_rate: {115200 if serial else 0}\n" in result.stdout
    assert ("improv_serial:" in result.stdout) == serial
