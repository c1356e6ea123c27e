"""A copy of the files: ESPHome validates the user's YAML and generates its code."""

import re
import shutil

import pytest

from .build import ROOT, esphome
from .generated import SECRETS, Generated, assert_clean

pytestmark = pytest.mark.e2e

# In ns: the high times of a 0 and of a 1, and the least bit period.
DATASHEETS = {
    "fw1906": ((320, 400), (640, 800), 1250),
    "ge1603r": ((200, 350), (550, 1000), 1200),
    "everlight": ((300, 300), (900, 900), 1200),
    "ws2805": ((220, 380), (580, 1000), 0),
    "ws2814": ((220, 380), (580, 1000), 0),
    "sk6812": ((150, 450), (450, 750), 0),
    "ws2811": ((220, 380), (580, 1600), 0),
    "ws2812b": ((250, 380), (650, 950), 0),
}
RMT_TICK_NS = 12.5
INFRARED_WITH_DMA = """
remote_transmitter:
  {pin: 5, carrier_duty_percent: 50%, non_blocking: true, use_dma: true}
"""
OWN_LED = """
light:
  - {platform: esp32_rmt_led_strip, name: LED, pin: 21, num_leds: 1, chipset: WS2812,
     channel_colors: GRB}
"""
FOUR_PINS = {"pin": "GPIO4", "pin_2": "GPIO13", "pin_3": "GPIO14", "pin_4": "GPIO18"}


@pytest.fixture
def folder(tmp_path):
    """Return the user's ESPHome folder."""
    folder = shutil.copytree(ROOT / "firmware", tmp_path / "esphome")
    (folder / "secrets.yaml").write_text(SECRETS)
    return folder


@pytest.fixture
def run(folder, tmp_path):
    """Return a function that runs ESPHome on the example, with lines added to it."""

    def run(*command, added="", **substitutions):
        example = (folder / "example.yaml").read_text()
        (folder / "bridge.yaml").write_text(f"{example}\n{added}\n")
        return esphome(tmp_path, *command, folder / "bridge.yaml", **substitutions)

    return run


@pytest.fixture
def generate(run, tmp_path):
    def generate(**changes):
        result = run("compile", "--only-generate", **changes)
        assert result.returncode == 0, result.stdout
        return Generated(tmp_path, "fw1906-bridge")

    return generate


def assert_timing_suits(code, chip):
    zero, one, least_period = DATASHEETS[chip]
    [params] = code.numbers("set_led_params")
    high_0, low_0, high_1, low_1 = (
        ns // RMT_TICK_NS * RMT_TICK_NS for ns in params[:4]
    )
    assert zero[0] <= high_0 <= zero[1], chip
    assert one[0] <= high_1 <= one[1], chip
    periods = (high_0 + low_0, high_1 + low_1)
    assert min(periods) >= least_period, chip
    [output] = code.outputs()
    assert max(periods) <= output.bit_ns < max(periods) + 2 * RMT_TICK_NS


def test_one_timing_suits_every_chip_but_everlight(generate):
    code = generate()

    for chip in DATASHEETS.keys() - {"everlight"}:
        assert_timing_suits(code, chip)
    assert code.outputs()[0][:3] == (1, 4096 * 6, True)


def test_everlight_needs_no_count_either(generate):
    code = generate(chip="everlight")

    assert_timing_suits(code, "everlight")
    assert code.outputs()[0].follows_length


@pytest.mark.parametrize(
    ("chip", "chips", "size"),
    [
        ("fw1906", 50, 300),
        ("fw1906", 4096, 24576),
        ("ge1603r", 1, 3),
        ("everlight", 99, 297),
        ("ws2805", 7, 36),
    ],
)
def test_chips_fixes_the_length(generate, chip, chips, size):
    code = generate(chip=chip, chips=chips, pin="GPIO4")

    assert code.numbers("set_pin") == [[4]]
    assert code.numbers("set_num_leds") == [[size // 3]]
    assert code.outputs()[0][:3] == (1, size, False)
    assert "Bridge(4048)" in code.main
    assert_timing_suits(code, chip)

    assert 'MDNS_STR("_fw1906")' in code.main
    assert f'{{MDNS_STR("chip"), MDNS_STR("{chip}")}}' in code.main
    assert f'{{MDNS_STR("chips"), MDNS_STR("{chips}")}}' in code.main
    assert 'MDNS_STR("mac")' in code.main
    assert "CONFIG_LWIP_UDP_RECVMBOX_SIZE=32" in code.sdkconfig


def test_users_own_updates_are_locked_and_safe_from_a_wall_switch(generate):
    code = generate(
        added="api: {encryption: {key: !secret api_key}, reboot_timeout: 0s}\n"
        "ota: [{platform: esphome}]\n"
        "safe_mode: {boot_is_good_after: 30s}"
    )
    assert "#define USE_OTA_ENCRYPTION_REQUIRED" in code.defines
    assert "should_enter_safe_mode(10, 300000, 30000, false)" in code.main


def test_copy_of_the_files_runs_on_ethernet(generate, folder):
    board = (ROOT / "firmware/wt32-eth01.yaml").read_text()
    (folder / "example.yaml").write_text(
        "packages: [!include packages/fw1906_esp32.yaml]\nwifi: !remove\n"
        + board[board.index("\nethernet:") :]
    )
    assert "USE_ETHERNET" in generate(pin="GPIO4").defines


@pytest.mark.parametrize("variant", ["esp32", "esp32s3", "esp32c3"])
def test_example_is_valid_and_never_reboots_itself(run, variant):
    result = run("config", variant=variant)
    assert_clean(result)
    assert re.findall(r"reboot_timeout: (\S+)", result.stdout) == ["0s"]
    assert "power_save_mode: NONE" in result.stdout
    assert "post_connect_roaming: false" in result.stdout


# An ESP32 has 8 blocks of 64 symbols. An S3 has 4 of 48 to send with, and a C3 has 2.
@pytest.mark.parametrize(
    ("variant", "added", "symbols"),
    [
        ("esp32", "", [512]),
        ("esp32", "", [256, 256]),
        ("esp32", "", [128, 128, 128]),
        ("esp32s3", "", [1024, 144]),
        pytest.param("esp32s3", INFRARED_WITH_DMA, [144], id="DMA is taken"),
        ("esp32s3", "light: [{id: !extend strip, use_dma: false}]", [192]),
        ("esp32", "esp32: {variant: esp32s3}", [1024]),
        pytest.param("esp32s3", OWN_LED, [1024, 48], id="the S3's own LED"),
        pytest.param("esp32s3", OWN_LED, [1024, 96, 48], id="two outputs and that"),
        pytest.param("esp32", OWN_LED, [320, 192], id="a light that fits"),
        ("esp32c3", "", [48, 48]),
        ("esp32", "esp32: {variant: esp32c3}", [96]),
        ("esp32", "remote_receiver: {pin: GPIO27, rmt_symbols: 192}", [320]),
        ("esp32", "light: [{id: !extend strip, rmt_symbols: 64}]", [64]),
    ],
)
def test_outputs_share_the_rmt_memory(run, variant, added, symbols):
    pins = dict(list(FOUR_PINS.items())[: len(symbols) - (added == OWN_LED)])
    if "c3" in variant:
        pins["pin_2"] = "GPIO5"
    result = run("config", variant=variant, added=added, **pins)

    assert_clean(result)
    lights = re.search(r"^light:\n(?: .*\n)+", result.stdout, re.MULTILINE)[0]
    assert [int(n) for n in re.findall(r"rmt_symbols: (\d+)", lights)] == symbols


@pytest.mark.parametrize(
    ("added", "cache_safe"),
    [
        ("psram:", True),
        ("light: [{id: !extend strip, use_psram: true}]", True),
        ("psram:\nlight: [{id: !extend strip, use_psram: true}]", False),
    ],
)
def test_pulses_outlast_a_flash_write_unless_they_come_from_psram(
    generate, added, cache_safe
):
    options = generate(added=added).sdkconfig
    assert ("CONFIG_RMT_TX_ISR_CACHE_SAFE=y" in options) == cache_safe


@pytest.mark.parametrize("variant", ["esp32", "esp32s3"])
def test_infrared_receiver_agrees_on_the_shared_interrupt(generate, variant):
    code = generate(variant=variant, added="remote_receiver: {pin: GPIO14}")

    assert set(code.sdkconfig.splitlines()) >= {
        "CONFIG_RMT_TX_ISR_CACHE_SAFE=y",
        "CONFIG_RMT_RX_ISR_CACHE_SAFE=y",
        "CONFIG_RMT_RECV_FUNC_IN_IRAM=y",
    }


@pytest.mark.parametrize(
    ("button_pin", "flags"),
    [
        ("GPIO27", "gpio::Flags::FLAG_INPUT | gpio::Flags::FLAG_PULLUP"),
        ("{number: GPIO34, inverted: true}", "gpio::Flags::FLAG_INPUT"),
    ],
)
def test_button_closes_to_ground_and_is_debounced(generate, folder, button_pin, flags):
    example = folder / "example.yaml"
    line = f"substitutions:\n  button_pin: {button_pin}"
    example.write_text(example.read_text().replace("substitutions:", line))

    main = generate().main

    [found] = re.findall(r"gpiopin\w*->set_flags\(\(?(.*?)\)", main)
    assert found == flags
    assert re.search(r"gpiopin\w*->set_inverted\(true\)", main)
    assert "DelayedOnOffFilter" in main


def test_output_keeps_its_number_without_the_one_before(generate):
    code = generate(pin_3="GPIO18")
    assert [output[:2] for output in code.outputs()] == [(1, 12288), (3, 12288)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"chip": "tm1906"}, "Unknown value 'tm1906', did you mean 'fw1906'"),
        ({"chips": 0}, "value must be at least 1"),
        ({"chips": 4097}, "value must be at most 4096"),
        ({"chips": "many"}, "Expected integer, but cannot parse many"),
        ({"pin": "GPIO34"}, "does not support output pin mode"),
        ({"added": "fw1906_bridge: {chips: 60}"}, "Set 'num_leds: 120' on the light"),
        ({"chip": "any"}, "Remove 'chips', which the bridge does not need"),
        ({"pin_2": "GPIO4"}, "Pin 4 is used in multiple places"),
        (
            {"variant": "esp32c3", "pin": 4, "pin_2": 5, "pin_3": 6},
            "This ESP32C3 has RMT memory for 2 of the 3 outputs",
        ),
        (
            {"chips": "auto", "added": "light: [{id: !extend strip, num_leds: 70000}]"},
            "Set 'num_leds: 8192' or less on the light",
        ),
        (
            {
                "chips": "auto",
                "added": "light: [{id: !extend strip, max_refresh_rate: 20ms}]",
            },
            "Remove 'max_refresh_rate' from the light",
        ),
        (
            {"added": "fw1906_bridge: {light_id_2: strip}"},
            "Give each output a light of its own",
        ),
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
    result = run("config", **{"chip": "fw1906", "chips": 50} | changes)
    assert result.returncode != 0
    assert message in " ".join(result.stdout.split())
    assert "Traceback" not in result.stdout


def test_api_that_would_reboot_the_bridge_gets_a_warning(run):
    result = run("config", added="api:")
    assert result.returncode == 0, result.stdout
    assert "Set 'reboot_timeout: 0s' under 'api'" in result.stdout
