"""A button that the test holds down."""

import esphome.codegen as cg
from esphome.components import binary_sensor
import esphome.config_validation as cv
from esphome.const import CONF_PIN

Button = cg.esphome_ns.namespace("gpio").class_(
    "Button", binary_sensor.BinarySensor, cg.Component
)

CONFIG_SCHEMA = binary_sensor.binary_sensor_schema(Button).extend(
    {cv.Required(CONF_PIN): cv.valid}
)


async def to_code(config):
    await cg.register_component(await binary_sensor.new_binary_sensor(config), config)
