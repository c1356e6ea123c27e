"""A light that appends each write to the file $CAPTURE_FOLDER/<pin>."""

import esphome.codegen as cg
from esphome.components import light
import esphome.config_validation as cv
from esphome.const import CONF_MAX_REFRESH_RATE, CONF_NUM_LEDS, CONF_OUTPUT_ID, CONF_PIN

PULSES = [
    f"{pulse}_{part}" for pulse in ("bit0", "bit1", "reset") for part in ("high", "low")
]

CaptureStrip = cg.esphome_ns.namespace("esp32_rmt_led_strip").class_(
    "CaptureStrip", light.AddressableLight
)

CONFIG_SCHEMA = light.ADDRESSABLE_LIGHT_SCHEMA.extend(
    {
        cv.GenerateID(CONF_OUTPUT_ID): cv.declare_id(CaptureStrip),
        cv.Required(CONF_PIN): cv.string,
        cv.Required(CONF_NUM_LEDS): cv.positive_not_null_int,
        cv.Optional(CONF_MAX_REFRESH_RATE): cv.positive_time_period_microseconds,
        **{
            cv.Optional(pulse, default="0ns"): cv.positive_time_period_nanoseconds
            for pulse in PULSES
        },
        **dict.fromkeys(
            map(cv.Optional, ["channel_colors", "rmt_symbols", "use_psram"]), cv.valid
        ),
    }
).extend(cv.COMPONENT_SCHEMA)


async def to_code(config):
    strip = cg.new_Pvariable(
        config[CONF_OUTPUT_ID],
        config[CONF_PIN],
        config[CONF_NUM_LEDS],
        sum(config[pulse].total_nanoseconds for pulse in PULSES[:2]),
        config.get(CONF_MAX_REFRESH_RATE, 0),
    )
    await light.register_light(strip, config)
    await cg.register_component(strip, config)
