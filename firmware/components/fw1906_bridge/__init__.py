"""Receive frames over DDP and put their bytes on LED strips unchanged."""

from ipaddress import IPv4Address, IPv6Address
import logging
from math import ceil

import esphome.codegen as cg
from esphome.components import binary_sensor, esp32, light, ota, socket
from esphome.components.const import CONF_CHANNEL_COLORS
import esphome.config_validation as cv
from esphome.const import (
    CONF_API,
    CONF_CHIPSET,
    CONF_ENABLE_IPV6,
    CONF_ETHERNET,
    CONF_ID,
    CONF_INTERNAL,
    CONF_LIGHT,
    CONF_LIGHT_ID,
    CONF_MAX_REFRESH_RATE,
    CONF_NUM_LEDS,
    CONF_OTA,
    CONF_OUTPUT_ID,
    CONF_PORT,
    CONF_REBOOT_TIMEOUT,
    PLATFORM_ESP32,
    PLATFORM_HOST,
)
from esphome.core import CORE
import esphome.final_validate as fv
from esphome.types import ConfigType

from . import rmt, updates

_LOGGER = logging.getLogger(__name__)

DEPENDENCIES = ["light", "network"]
AUTO_LOAD = ["hmac_sha256", "socket"]

CONF_ALLOWED_SENDERS = "allowed_senders"
CONF_BUTTON_ID = "button_id"
CONF_CHIP = "chip"
CONF_CHIPS = "chips"
CONF_OUTPUTS_ID = "outputs_id"
OUTPUT_NUMBERS = {CONF_LIGHT_ID: 1, "light_id_2": 2, "light_id_3": 3, "light_id_4": 4}

ANY_CHIP = "any"
AUTO_CHIPS = "auto"
BYTES_PER_CHIP = {
    "fw1906": 6,
    "ws2805": 5,
    "ws2814": 4,
    "sk6812": 4,
    "ge1603r": 3,
    "everlight": 3,
    "ws2811": 3,
    "ws2812b": 3,
    "ws2815": 3,
}
BYTES_PER_LED = 3
MAX_CHIPS = 4096
MAX_LEDS = MAX_CHIPS * max(BYTES_PER_CHIP.values()) // BYTES_PER_LED
# The default queue holds 6 packets, and a frame for each output is up to 20.
RECEIVE_QUEUE_PACKETS = 32
# Of 512 bytes each. The default ten hold three packets.
ETHERNET_BUFFERS = 30

namespace = cg.esphome_ns.namespace("fw1906_bridge")
Bridge = namespace.class_("Bridge", cg.Component)
Outputs = namespace.class_("Outputs", cg.Component)


def _chip_count(value: object) -> int | str:
    if value == AUTO_CHIPS:
        return AUTO_CHIPS
    return cv.int_range(min=1, max=MAX_CHIPS)(value)


def _count_needs_chip(config: ConfigType) -> ConfigType:
    if config[CONF_CHIPS] != AUTO_CHIPS and config[CONF_CHIP] == ANY_CHIP:
        raise cv.Invalid(
            "Remove 'chips', which the bridge does not need, or set 'chip' as well",
            [CONF_CHIPS],
        )
    return config


CONFIG_SCHEMA = cv.All(
    cv.Schema(
        {
            cv.GenerateID(): cv.declare_id(Bridge),
            cv.GenerateID(CONF_OUTPUTS_ID): cv.declare_id(Outputs),
            **{
                (cv.Required if number == 1 else cv.Optional)(key): cv.use_id(
                    light.AddressableLightState
                )
                for key, number in OUTPUT_NUMBERS.items()
            },
            cv.Optional(CONF_BUTTON_ID): cv.use_id(binary_sensor.BinarySensor),
            cv.Optional(CONF_CHIP, default=ANY_CHIP): cv.one_of(
                ANY_CHIP, *BYTES_PER_CHIP
            ),
            cv.Optional(CONF_CHIPS, default=AUTO_CHIPS): _chip_count,
            cv.Optional(CONF_PORT, default=4048): cv.port,
            cv.Optional(CONF_ALLOWED_SENDERS): cv.All(
                cv.ensure_list(cv.string_strict, cv.ipaddress),
                cv.Length(
                    min=1,
                    msg="List at least one address, or remove this option to allow all",
                ),
            ),
        }
    ).extend(cv.COMPONENT_SCHEMA),
    _count_needs_chip,
    cv.only_on([PLATFORM_ESP32, PLATFORM_HOST]),
    socket.consume_sockets(1, "fw1906_bridge", socket.SocketType.UDP),
)


def _strips(config: ConfigType, full_config: ConfigType) -> dict[str, ConfigType]:
    """Return the configuration of each output's light, by the option that names it."""
    lights = {strip[CONF_ID].id: strip for strip in full_config[CONF_LIGHT]}
    return {key: lights[config[key].id] for key in OUTPUT_NUMBERS if key in config}


def _follows_length(config: ConfigType, key: str) -> bool:
    """Return whether an output fits itself to the frames. `chips` fixes the first."""
    return key != CONF_LIGHT_ID or config[CONF_CHIPS] == AUTO_CHIPS


def _length_problem(config: ConfigType, key: str, strip: ConfigType) -> str | None:
    """Return what keeps a light from having the length that its output needs."""
    if not _follows_length(config, key):
        size = config[CONF_CHIPS] * BYTES_PER_CHIP[config[CONF_CHIP]]
        if strip.get(CONF_NUM_LEDS) != (leds := ceil(size / BYTES_PER_LED)):
            return f"Set 'num_leds: {leds}' on the light, to match 'chip' and 'chips'"
    elif strip[CONF_NUM_LEDS] > MAX_LEDS:
        return f"Set 'num_leds: {MAX_LEDS}' or less on the light: no frame is longer"
    return None


def _light_problem(strip: ConfigType) -> str | None:
    """Return what keeps a light from passing every byte on as it is, and in time."""
    if not rmt.is_strip(strip) or CONF_CHIPSET in strip:
        return "Use the light that the bridge's package makes for each pin"
    if CONF_MAX_REFRESH_RATE in strip:
        return "Remove 'max_refresh_rate' from the light: the bridge times each frame"
    if strip.get(CONF_CHANNEL_COLORS, "RGB") != "RGB":
        return (
            "Set 'channel_colors: RGB' on the light: "
            "Home Assistant already sends the bytes in the strip's order"
        )
    if not strip.get(CONF_INTERNAL):
        return "Set 'internal: true' on the light: only the bridge may control it"
    return None


def _validate_lights(config: ConfigType, strips: dict[str, ConfigType]) -> None:
    """Refuse a light that cannot serve as an output."""
    for key, strip in strips.items():
        if problem := _light_problem(strip) or _length_problem(config, key, strip):
            raise cv.Invalid(problem, [key])
        if sum(other is strip for other in strips.values()) > 1:
            raise cv.Invalid("Give each output a light of its own", [key])


def _validate_senders(config: ConfigType) -> None:
    """Refuse a sender that could never reach the bridge."""
    if fv.full_config.get()["network"].get(CONF_ENABLE_IPV6):
        return
    for index, address in enumerate(config.get(CONF_ALLOWED_SENDERS, ())):
        if isinstance(address, IPv6Address):
            raise cv.Invalid(
                f"{address} is IPv6: set 'enable_ipv6: true' under 'network'",
                [CONF_ALLOWED_SENDERS, index],
            )


def _final_validate(config: ConfigType) -> None:
    """Check the bridge against the rest of the configuration."""
    full_config = fv.full_config.get()
    strips = _strips(config, full_config)
    _validate_lights(config, strips)
    _validate_senders(config)
    if CORE.is_esp32:
        rmt.share_memory(list(strips.values()), full_config)
        updates.calm_safe_mode(full_config)
    updates.lock(full_config)
    updates.drop_open_upload_page(full_config)
    api = full_config.get(CONF_API)
    if api and api[CONF_REBOOT_TIMEOUT].total_milliseconds:
        _LOGGER.warning(
            "Set 'reboot_timeout: 0s' under 'api', or the bridge reboots "
            "and the strip goes dark while no API client is connected"
        )


FINAL_VALIDATE_SCHEMA = _final_validate


def _as_ipv6(address: IPv4Address | IPv6Address) -> IPv6Address:
    """Return the one form in which the firmware compares addresses."""
    if isinstance(address, IPv4Address):
        return IPv6Address(f"::ffff:{address}")
    return address


async def to_code(config: ConfigType) -> None:
    """Generate the code that creates the bridge."""
    bridge = cg.new_Pvariable(config[CONF_ID], config[CONF_PORT])
    await cg.register_component(bridge, config)
    outputs = cg.new_Pvariable(config[CONF_OUTPUTS_ID])
    await cg.register_component(outputs, {})
    cg.add(bridge.set_outputs(outputs))
    if config[CONF_CHIP] != ANY_CHIP:
        cg.add(bridge.set_chip(config[CONF_CHIP]))
    if config[CONF_CHIPS] != AUTO_CHIPS:
        cg.add(bridge.set_chip_count(config[CONF_CHIPS]))
    for key, strip in _strips(config, CORE.config).items():
        output = outputs.add_output(
            OUTPUT_NUMBERS[key],
            await cg.get_variable(config[key]),
            strip[CONF_NUM_LEDS] * BYTES_PER_LED,
            rmt.bit_ns(strip),
        )
        if _follows_length(config, key):
            output.op = "->"
            output = output.follow_length(await cg.get_variable(strip[CONF_OUTPUT_ID]))
        cg.add(output)
    if button := config.get(CONF_BUTTON_ID):
        cg.add(outputs.set_button(await cg.get_variable(button)))
    for address in config.get(CONF_ALLOWED_SENDERS, ()):
        cg.add(bridge.allow_sender(list(_as_ipv6(address).packed)))
    await updates.gate(bridge, CORE.config)
    if CONF_OTA in CORE.config:
        ota.request_ota_state_listeners()
    if CORE.is_esp32:
        rmt.outlast_flash_writes(CORE.config)
        esp32.add_idf_sdkconfig_option(
            "CONFIG_LWIP_UDP_RECVMBOX_SIZE", RECEIVE_QUEUE_PACKETS
        )
        if CONF_ETHERNET in CORE.config:
            esp32.set_idf_sdkconfig_default(
                "CONFIG_ETH_DMA_RX_BUFFER_NUM", ETHERNET_BUFFERS
            )
