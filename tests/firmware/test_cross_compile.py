"""The component compiles for an ESP32-C3, where sizes, types and sockets differ.

Nothing is linked: that takes Espressif's toolchain.
"""

from pathlib import Path
import re
import shutil
import struct
import subprocess

import pytest

from .build import HERE, ROOT, esphome
from .generated import SECRETS, Generated, assert_clean

pytestmark = pytest.mark.e2e

COMPILER = [
    "riscv64-unknown-elf-g++",
    *("-march=rv32imc_zicsr", "-mabi=ilp32", "-std=gnu++20", "-Os"),
    *("-fno-exceptions", "-fno-rtti", "-D_GNU_SOURCE", "-DLWIP_ERRNO_STDINCLUDE"),
    *("-Wall", "-Wextra", "-Wno-unused-parameter", "-Wno-sign-compare", "-Werror"),
]
# Each of these becomes an empty file, as esp_idf.h stands in for them all.
IDF_HEADERS = """
    driver/gpio.h driver/rmt_tx.h driver/uart.h esp_attr.h esp_cpu.h esp_err.h
    esp_heap_caps.h esp_idf_version.h esp_log.h esp_netif.h esp_rom_sys.h esp_system.h
    esp_task_wdt.h mbedtls/md.h mbedtls/sha256.h
    freertos/FreeRTOS.h freertos/ringbuf.h freertos/semphr.h freertos/task.h
    netinet/in.h netinet/tcp.h netinet/udp.h nvs.h poll.h sdkconfig.h soc/soc_caps.h
    sys/ioctl.h sys/uio.h
"""
ELF_32_BITS, ELF_RISC_V = 1, 243
COMPONENT = ROOT / "firmware/components/fw1906_bridge"


@pytest.fixture
def system_headers(tmp_path):
    """Return the compiler's options for the stand-ins, newlib and lwIP."""
    empty = tmp_path / "headers"
    for name in IDF_HEADERS.split():
        (empty / name).parent.mkdir(parents=True, exist_ok=True)
        (empty / name).touch()
    # Debian builds newlib's C++ library only for ARM, whose types have the same sizes.
    newlib, lwip = Path("/usr/include/newlib"), Path("/usr/include/lwip")
    cpp = max(newlib.glob("c++/*"), default=None)
    assert cpp, "Run scripts/lib/system-packages"
    folders = [HERE / "esp_idf", empty, cpp, cpp / "arm-none-eabi", newlib]
    folders += [lwip, lwip / "compat/posix"]
    return ["-include", "esp_idf.h", *(f"-isystem{folder}" for folder in folders)]


@pytest.mark.parametrize("ipv6", [False, True], ids=["ipv4", "ipv6"])
def test_component_and_generated_code_compile(tmp_path, system_headers, ipv6):
    folder = shutil.copytree(ROOT / "firmware", tmp_path / "esphome")
    (folder / "secrets.yaml").write_text(SECRETS)
    text = (folder / "example.yaml").read_text()
    with (folder / "example.yaml").open("w") as example:
        example.write(text.replace("\nwifi:", "\nwifi:\n  ap: {}"))
        example.write(f"network: {{enable_ipv6: {ipv6}}}\n")
        example.write("fw1906_bridge: {allowed_senders: [192.0.2.10]}\n")
    options = {"variant": "esp32c3", "pin_2": "GPIO5", "chip": "fw1906", "chips": 50}
    options["button_pin"] = "GPIO6"
    command = ["compile", "--only-generate", folder / "example.yaml"]
    assert_clean(esphome(tmp_path, *command, **options), "WiFi AP is configured")
    sources = Generated(tmp_path, "fw1906-bridge").sources
    project = sources.with_name("CMakeLists.txt").read_text()
    defines = [*re.findall(r'"(-D[A-Z]\S*)"', project), f"-DLWIP_IPV6={ipv6:d}"]
    # As with ESPHome's web server, whose own code would need more of ESP-IDF.
    defines += ["-DUSE_WEBSERVER", "-DUSE_WEBSERVER_PORT=80"] * ipv6
    ours = sorted((sources / "esphome/components/fw1906_bridge").glob("*.cpp"))
    if ipv6:
        # No other file includes the sockets' header.
        ours = [path for path in ours if path.stem in {"bridge", "outputs", "sender"}]
    assert "-DUSE_ESP32" in defines
    assert ours

    for source in [sources / "main.cpp", *ours]:
        target = tmp_path / f"{source.stem}.o"
        arguments = [
            *system_headers,
            *defines,
            "-I",
            sources,
            "-c",
            source,
            "-o",
            target,
        ]
        result = subprocess.run(
            [*COMPILER, *arguments], capture_output=True, text=True, check=False
        )
        assert result.returncode == 0, result.stderr
        header = struct.unpack_from("<4xB13xH", target.read_bytes())
        assert header == (ELF_32_BITS, ELF_RISC_V)


# The ROM's codes are those of soc/reset_reasons.h, and the others of esp_system.h.
RESETS = {
    "power on": (0x01, 1, True),
    "brownout": (0x0F, 9, True),
    "spurious watchdog at power-up": (0x10, 7, True),
    "the RTC watchdog's reset of the core": (0x09, 7, False),
    "a timer's watchdog": (0x07, 7, False),
    "restart": (0x0C, 3, False),
    "panic": (0x0C, 4, False),
}
REPORT_POWER = """
#include <cstdlib>
#include "board_esp32.cpp"
static char **words;
soc_reset_reason_t esp_rom_get_reset_reason(int) { return soc_reset_reason_t(atoi(words[1])); }
esp_reset_reason_t esp_reset_reason() { return esp_reset_reason_t(atoi(words[2])); }
int main(int, char **argv) { words = argv; return esphome::fw1906_bridge::board::got_power(); }
"""  # noqa: E501


def test_classic_esp32_tells_a_power_up_from_a_crash(tmp_path):
    for name in ("esp_rom_sys.h", "esp_system.h", "nvs.h"):
        (tmp_path / name).touch()
    (tmp_path / "main.cpp").write_text(REPORT_POWER)
    command = ["g++", "-std=gnu++20", "-DUSE_ESP32", "-DUSE_ESP32_VARIANT_ESP32"]
    command += ["-include", HERE / "esp_idf/esp_board.h", "-I.", "-I", COMPONENT]
    # The flash is not used, and so need not be linked.
    command += ["-ffunction-sections", "-Wl,--gc-sections", "main.cpp", "-o", "program"]
    subprocess.run(command, cwd=tmp_path, check=True)

    for name, (rom, idf, is_power_up) in RESETS.items():
        program = [tmp_path / "program", str(rom), str(idf)]
        assert subprocess.call(program) == is_power_up, name
