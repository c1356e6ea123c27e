"""The example, as a user copies it: ESPHome validates it and generates its code."""

from base64 import b64encode
import re
import shutil

import pytest

from .host_bridge import BYTES_PER_CHIP, ROOT, esphome

pytestmark = pytest.mark.e2e

# In ns: the high times of a 0 and of a 1, the least bit period and the least reset.
DATASHEETS = {
    "fw1906": ((320, 400), (640, 800), 1250, 200_000),
    "ge1603r": ((200, 350), (550, 1000), 1200, 350_000),
    "everlight": ((300, 300), (900, 900), 1200, 50_000),
}
RMT_TICK_NS = 12.5
SECRETS = f"""
wifi_ssid: Home
wifi_password: not a real one
api_key: {b64encode(bytes(range(32))).decode()}
"""


@pytest.fixture
def run(tmp_path):
    """Return a function that runs ESPHome on the example, with lines added to it."""
    folder = shutil.copytree(ROOT / "firmware", tmp_path / "esphome")
    (folder / "secrets.yaml").write_text(SECRETS)
    example = (folder / "example.yaml").read_text()

    def run(*command, added="", **substitutions):
        (folder / "bridge.yaml").write_text(f"{example}\n{added}\n")
        return esphome(tmp_path, *command, folder / "bridge.yaml", **substitutions)

    return run


@pytest.mark.parametrize(
    ("chip", "chips"),
    [("fw1906", 50), ("fw1906", 4096), ("ge1603r", 1), ("everlight", 99)],
)
def test_generated_code_keeps_the_chips_timing(run, tmp_path, chip, chips):
    result = run("compile", "--only-generate", chip=chip, chips=chips, pin="GPIO4")
    assert result.returncode == 0, result.stdout
    build = tmp_path / "build/fw1906-bridge"
    code = (build / "src/main.cpp").read_text()

    def arguments(method):
        return [int(n) for n in re.search(rf"->{method}\((.*)\);", code)[1].split(",")]

    size = chips * BYTES_PER_CHIP[chip]
    assert arguments("set_pin") == [4]
    assert arguments("set_num_leds") == [size // 3]
    assert f'Bridge(strip, "{chip}", {chips}, {size}, 4048)' in code

    zero, one, least_period, least_reset = DATASHEETS[chip]
    high_0, low_0, high_1, low_1 = (
        ns // RMT_TICK_NS * RMT_TICK_NS for ns in arguments("set_led_params")[:4]
    )
    assert zero[0] <= high_0 <= zero[1]
    assert one[0] <= high_1 <= one[1]
    periods = (high_0 + low_0, high_1 + low_1)
    assert min(periods) >= least_period
    [frame_us] = arguments("set_max_refresh_rate")
    assert least_reset <= frame_us * 1000 - size * 8 * max(periods) < 2_000_000

    assert 'MDNS_STR("_fw1906")' in code
    assert f'{{MDNS_STR("chip"), MDNS_STR("{chip}")}}' in code
    assert f'{{MDNS_STR("chips"), MDNS_STR("{chips}")}}' in code
    assert 'MDNS_STR("mac")' in code
    sdkconfig = (build / "sdkconfig.fw1906-bridge").read_text()
    assert "CONFIG_LWIP_UDP_RECVMBOX_SIZE=32" in sdkconfig


@pytest.mark.parametrize("variant", ["esp32", "esp32s3", "esp32c3"])
def test_example_is_valid_and_never_reboots_itself(run, variant):
    result = run("config", variant=variant, pin="GPIO4")
    assert result.returncode == 0, result.stdout
    assert "WARNING" not in result.stdout
    assert re.findall(r"reboot_timeout: (\S+)", result.stdout) == ["0s"]
    assert "power_save_mode: NONE" in result.stdout


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"chip": "tm1906"}, "Unknown value 'tm1906', did you mean 'fw1906'"),
        ({"chips": 0}, "value must be at least 1"),
        ({"chips": 4097}, "value must be at most 4096"),
        ({"chips": "many"}, "Expected integer, but cannot parse many"),
        ({"pin": "GPIO34"}, "does not support output pin mode"),
        ({"added": "fw1906_bridge: {chips: 60}"}, "Set 'num_leds: 120' on the light"),
        (
            {"added": "light: [{id: !extend strip, channel_colors: GRB}]"},
            "Set 'channel_colors: RGB' on the light",
        ),
        (
            {"added": "light: [{id: !extend strip, name: Desk}]"},
            "Set 'internal: true' on the light",
        ),
        (
            {"added": "fw1906_bridge: {allowed_senders: [desk.local]}"},
            "desk.local is not a valid IP address",
        ),
        (
            {"added": "fw1906_bridge: {allowed_senders: []}"},
            "List at least one address",
        ),
        (
            {"added": "fw1906_bridge: {allowed_senders: ['2001:db8::1']}"},
            "set 'enable_ipv6: true' under 'network'",
        ),
    ],
)
def test_bad_option_is_refused_with_its_fix(run, changes, message):
    result = run("config", **changes)
    assert result.returncode != 0
    assert message in " ".join(result.stdout.split())
    assert "Traceback" not in result.stdout


def test_api_that_would_reboot_the_bridge_gets_a_warning(run):
    result = run("config", added="api:")
    assert result.returncode == 0, result.stdout
    assert "Set 'reboot_timeout: 0s' under 'api'" in result.stdout


def test_additions_from_the_manual_are_valid(run):
    manual = (ROOT / "docs/esphome.md").read_text()
    additions = re.findall(r"^```yaml\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    result = run("config", added="\n".join(additions))
    assert result.returncode == 0, result.stdout
    assert "WARNING" not in result.stdout
    assert "allowed_senders:" in result.stdout
    assert "ota:" in result.stdout
