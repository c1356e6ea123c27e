"""Read what ESPHome makes of a configuration for an ESP32."""

from base64 import b64encode
import re
from typing import NamedTuple

API_KEY = b64encode(bytes(range(32))).decode()
SECRETS = f"""
wifi_ssid: Home
wifi_password: not a real one
api_key: {API_KEY}
"""


def assert_clean(result, *expected_warnings):
    """Check that ESPHome succeeded, and warned of nothing else."""
    assert result.returncode == 0, result.stdout
    for warning in re.findall(r"^WARNING .*", result.stdout, re.MULTILINE):
        assert any(text in warning for text in expected_warnings), warning


class Output(NamedTuple):
    number: int
    capacity: int
    follows_length: bool
    bit_ns: int


class Generated:
    """The code for one node."""

    def __init__(self, data_folder, name):
        folder = data_folder / "build" / name
        self.sources = folder / "src"
        self.main = (self.sources / "main.cpp").read_text()
        self.defines = (self.sources / "esphome/core/defines.h").read_text()
        self.sdkconfig = (folder / f"sdkconfig.{name}").read_text()

    def numbers(self, method):
        """Return the arguments of each call of a method of the RMT strips."""
        calls = re.findall(rf"esp32_rmt_led_strip\w+->{method}\((.*)\);", self.main)
        return [[int(number) for number in call.split(",")] for call in calls]

    def outputs(self):
        calls = re.findall(
            r"->add_output\((\d), \w+, (\d+), (\d+)\)(->follow_length)?",
            self.main,
        )
        return [
            Output(int(number), int(capacity), bool(follows), int(bit))
            for number, capacity, bit, follows in calls
        ]
