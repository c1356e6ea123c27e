"""The ESP32's RMT peripheral, which draws the pulses: its timing and its memory."""

from math import ceil
from typing import NamedTuple

from esphome.components import esp32
from esphome.components.esp32_rmt_led_strip import light as driver
import esphome.config_validation as cv
from esphome.const import CONF_LIGHT, CONF_PLATFORM, CONF_RMT_SYMBOLS, CONF_USE_DMA
from esphome.types import ConfigType

PLATFORM = "esp32_rmt_led_strip"
CONF_REMOTE_RECEIVER = "remote_receiver"
DMA_VARIANTS = (esp32.VARIANT_ESP32S3, esp32.VARIANT_ESP32P4)
DMA_SYMBOLS = 1024


class Memory(NamedTuple):
    """A channel takes one block or several in a row, and with DMA just one."""

    blocks: int
    block_symbols: int
    shared_with_receivers: bool = False


MEMORY = {
    esp32.VARIANT_ESP32: Memory(8, 64, shared_with_receivers=True),
    esp32.VARIANT_ESP32S2: Memory(4, 64, shared_with_receivers=True),
    esp32.VARIANT_ESP32S3: Memory(4, 48),
    esp32.VARIANT_ESP32P4: Memory(4, 48),
}
SMALLEST_MEMORY = Memory(2, 48)


def is_strip(light: ConfigType) -> bool:
    """Return whether the RMT drives a light."""
    return light[CONF_PLATFORM] == PLATFORM


def bit_ns(light: ConfigType) -> int:
    """Return the longest that a bit takes."""
    return max(
        light[f"{bit}_high"].total_nanoseconds + light[f"{bit}_low"].total_nanoseconds
        for bit in ("bit0", "bit1")
    )


def share_memory(outputs: list[ConfigType], full_config: ConfigType) -> None:
    """Cut each output's `rmt_symbols` to an equal share of what the chip has free.

    ESPHome does not add them up, and a channel that finds no memory fails at boot.
    """
    variant = esp32.get_esp32_variant()
    memory = MEMORY.get(variant, SMALLEST_MEMORY)
    lights = list(filter(is_strip, full_config[CONF_LIGHT]))
    channels = [*lights, *full_config.get("remote_transmitter", ())]
    if memory.shared_with_receivers:
        channels += full_config.get(CONF_REMOTE_RECEIVER, ())
    if variant in DMA_VARIANTS:
        _offer_dma(outputs[0], channels)
    sharing = [output for output in outputs if not output.get(CONF_USE_DMA)]

    def free_blocks() -> int:
        others = (channel for channel in channels if channel not in sharing)
        return memory.blocks - sum(_blocks(channel, memory) for channel in others)

    if free_blocks() < len(sharing):
        # Another light, such as the board's own LED, asks by default for all of an S3.
        for light in lights:
            if light not in outputs and not light.get(CONF_USE_DMA):
                light[CONF_RMT_SYMBOLS] = memory.block_symbols
    if (free := free_blocks()) < len(sharing):
        room = max(len(outputs) - len(sharing) + free, 0)
        raise cv.Invalid(
            f"This {variant} has RMT memory for {room} of the {len(outputs)} outputs. "
            "Remove a pin, or lower 'rmt_symbols' on whatever else uses the RMT"
        )
    for output in sharing:
        share = free // len(sharing) * memory.block_symbols
        output[CONF_RMT_SYMBOLS] = min(output[CONF_RMT_SYMBOLS], share)


def outlast_flash_writes(full_config: ConfigType) -> None:
    """Keep the pulses going while the flash is written, if no buffer is in PSRAM."""
    strips = list(filter(is_strip, full_config[CONF_LIGHT]))
    in_psram = "psram" in full_config and any(s[driver.CONF_USE_PSRAM] for s in strips)
    # The driver would refuse every write from such a buffer.
    if in_psram:
        return
    esp32.set_idf_sdkconfig_default("CONFIG_RMT_TX_ISR_CACHE_SAFE", True)
    if CONF_REMOTE_RECEIVER in full_config:
        # Receivers share the interrupt, and start only if they too run from RAM.
        esp32.set_idf_sdkconfig_default("CONFIG_RMT_RX_ISR_CACHE_SAFE", True)
        esp32.set_idf_sdkconfig_default("CONFIG_RMT_RECV_FUNC_IN_IRAM", True)
    if esp32.get_esp32_variant() in DMA_VARIANTS:
        # The interrupt calls these functions, and would crash if they were in flash.
        esp32.set_idf_sdkconfig_default("CONFIG_GDMA_CTRL_FUNC_IN_IRAM", True)


def _offer_dma(output: ConfigType, channels: list[ConfigType]) -> None:
    """Give an output the one DMA channel, unless the user has decided otherwise."""
    if CONF_USE_DMA not in output and not any(c.get(CONF_USE_DMA) for c in channels):
        output[CONF_USE_DMA] = True
        output[CONF_RMT_SYMBOLS] = max(output[CONF_RMT_SYMBOLS], DMA_SYMBOLS)


def _blocks(channel: ConfigType, memory: Memory) -> int:
    if channel.get(CONF_USE_DMA):
        return 1
    return ceil(channel[CONF_RMT_SYMBOLS] / memory.block_symbols)
