"""The baseline: lights that do nothing but report what they were told."""

from typing import Any, override

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_RGB_COLOR,
    ColorMode,
    LightEntity,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddEntitiesCallback
from homeassistant.helpers.typing import ConfigType, DiscoveryInfoType

PARALLEL_UPDATES = 0
COUNT = 1000


async def async_setup_platform(
    hass: HomeAssistant,
    config: ConfigType,
    async_add_entities: AddEntitiesCallback,
    discovery_info: DiscoveryInfoType | None = None,
) -> None:
    """Add the lights."""
    async_add_entities(IdleLight(number) for number in range(1, COUNT + 1))


class IdleLight(LightEntity):
    """Has the modes and features of a pixel light on an FW1906 strip."""

    _attr_should_poll = False
    _attr_color_mode = ColorMode.RGB
    _attr_supported_features = LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    _attr_min_color_temp_kelvin = 2700
    _attr_max_color_temp_kelvin = 6500

    def __init__(self, number: int) -> None:
        """Name the light."""
        self._attr_name = self._attr_unique_id = f"Idle {number}"
        self._attr_supported_color_modes = {
            ColorMode.RGB,
            ColorMode.RGBWW,
            ColorMode.COLOR_TEMP,
            ColorMode.WHITE,
        }

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        """Report the colour."""
        self._attr_is_on = True
        self._attr_brightness = kwargs[ATTR_BRIGHTNESS]
        self._attr_rgb_color = kwargs[ATTR_RGB_COLOR]
        self.async_write_ha_state()
