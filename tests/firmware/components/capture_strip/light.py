"""An addressable light that appends each frame to the file $CAPTURE_FILE."""

import esphome.codegen as cg
from esphome.components import light
import esphome.config_validation as cv
from esphome.const import CONF_NUM_LEDS, CONF_OUTPUT_ID

CaptureStrip = cg.esphome_ns.namespace("capture_strip").class_(
    "CaptureStrip", light.AddressableLight
)

CONFIG_SCHEMA = light.ADDRESSABLE_LIGHT_SCHEMA.extend(
    {
        cv.GenerateID(CONF_OUTPUT_ID): cv.declare_id(CaptureStrip),
        cv.Required(CONF_NUM_LEDS): cv.positive_not_null_int,
    }
).extend(cv.COMPONENT_SCHEMA)


async def to_code(config):
    strip = cg.new_Pvariable(config[CONF_OUTPUT_ID], config[CONF_NUM_LEDS])
    await light.register_light(strip, config)
    await cg.register_component(strip, config)
