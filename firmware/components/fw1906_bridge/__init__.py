"""Receive frames over DDP and put their bytes on an LED strip unchanged."""

from ipaddress import IPv4Address, IPv6Address
import logging

import esphome.codegen as cg
from esphome.components import esp32, light, socket
from esphome.components.const import CONF_CHANNEL_COLORS
import esphome.config_validation as cv
from esphome.const import (
    CONF_API,
    CONF_ENABLE_IPV6,
    CONF_ID,
    CONF_INTERNAL,
    CONF_LIGHT_ID,
    CONF_NUM_LEDS,
    CONF_PORT,
    CONF_REBOOT_TIMEOUT,
    PLATFORM_ESP32,
    PLATFORM_HOST,
)
from esphome.core import CORE
import esphome.final_validate as fv
from esphome.types import ConfigType

_LOGGER = logging.getLogger(__name__)

DEPENDENCIES = ["light", "network"]
AUTO_LOAD = ["socket"]

CONF_ALLOWED_SENDERS = "allowed_senders"
CONF_CHIP = "chip"
CONF_CHIPS = "chips"

BYTES_PER_CHIP = {"fw1906": 6, "ge1603r": 3, "everlight": 3}
BYTES_PER_LED = 3
MAX_CHIPS = 4096
# The default queue holds 6 packets, and the longest frame is 18.
RECEIVE_QUEUE_PACKETS = 32

Bridge = cg.esphome_ns.namespace("fw1906_bridge").class_("Bridge", cg.Component)

CONFIG_SCHEMA = cv.All(
    cv.Schema(
        {
            cv.GenerateID(): cv.declare_id(Bridge),
            cv.Required(CONF_LIGHT_ID): cv.use_id(light.AddressableLightState),
            cv.Required(CONF_CHIP): cv.one_of(*BYTES_PER_CHIP),
            cv.Required(CONF_CHIPS): cv.int_range(min=1, max=MAX_CHIPS),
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
    cv.only_on([PLATFORM_ESP32, PLATFORM_HOST]),
    socket.consume_sockets(1, "fw1906_bridge", socket.SocketType.UDP),
)


def _frame_size(config: ConfigType) -> int:
    """Return the bytes that the whole strip takes."""
    chips: int = config[CONF_CHIPS]
    return chips * BYTES_PER_CHIP[config[CONF_CHIP]]


def _validate_light(config: ConfigType) -> None:
    """Refuse a light that would not pass every byte on as it is."""
    full_config = fv.full_config.get()
    path = full_config.get_path_for_id(config[CONF_LIGHT_ID])[:-1]
    strip = full_config.get_config_for_path(path)
    leds = _frame_size(config) // BYTES_PER_LED
    if strip.get(CONF_NUM_LEDS) != leds:
        problem = f"Set 'num_leds: {leds}' on the light, to match 'chip' and 'chips'"
    elif strip.get(CONF_CHANNEL_COLORS, "RGB") != "RGB":
        problem = (
            "Set 'channel_colors: RGB' on the light: "
            "Home Assistant already sends the bytes in the strip's order"
        )
    elif not strip.get(CONF_INTERNAL):
        problem = "Set 'internal: true' on the light: only the bridge may control it"
    else:
        return
    raise cv.Invalid(problem, [CONF_LIGHT_ID])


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
    _validate_light(config)
    _validate_senders(config)
    api = fv.full_config.get().get(CONF_API)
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
    bridge = cg.new_Pvariable(
        config[CONF_ID],
        await cg.get_variable(config[CONF_LIGHT_ID]),
        config[CONF_CHIP],
        config[CONF_CHIPS],
        _frame_size(config),
        config[CONF_PORT],
    )
    await cg.register_component(bridge, config)
    for address in config.get(CONF_ALLOWED_SENDERS, ()):
        cg.add(bridge.allow_sender(list(_as_ipv6(address).packed)))
    if CORE.is_esp32:
        esp32.add_idf_sdkconfig_option(
            "CONFIG_LWIP_UDP_RECVMBOX_SIZE", RECEIVE_QUEUE_PACKETS
        )
