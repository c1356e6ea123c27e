"""Estimated current, power and energy."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import override

from homeassistant.components.sensor import (
    RestoreSensor,
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorExtraStoredData,
    SensorStateClass,
)
from homeassistant.const import UnitOfElectricCurrent, UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import SampledEntity
from .runtime.controller import StripConfigEntry
from .strip.power.meter import Meter

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class MeterSensorDescription(SensorEntityDescription):
    """Describes a momentary reading."""

    value_fn: Callable[[Meter], float]


SENSORS = (
    MeterSensorDescription(
        key="current",
        translation_key="current",
        device_class=SensorDeviceClass.CURRENT,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
        value_fn=lambda meter: round(meter.current_ma),
    ),
    MeterSensorDescription(
        key="power",
        translation_key="power",
        device_class=SensorDeviceClass.POWER,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfPower.WATT,
        suggested_display_precision=1,
        value_fn=lambda meter: round(meter.power_w, 2),
    ),
)
ENERGY = SensorEntityDescription(
    key="energy",
    translation_key="energy",
    device_class=SensorDeviceClass.ENERGY,
    state_class=SensorStateClass.TOTAL_INCREASING,
    native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
    suggested_display_precision=3,
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors."""
    sensors = [MeterSensor(entry, description) for description in SENSORS]
    async_add_entities([*sensors, EnergySensor(entry, ENERGY)])


class MeterSensor(SampledEntity, SensorEntity):
    """What the strip draws now."""

    entity_description: MeterSensorDescription

    @override
    def _sample(self) -> object:
        self._attr_native_value = self.entity_description.value_fn(self.engine.meter)
        return self._attr_native_value


class EnergySensor(SampledEntity, RestoreSensor):
    """What the strip has used in all."""

    _interval = timedelta(minutes=1)
    _earlier_kwh = 0.0

    @override
    async def async_added_to_hass(self) -> None:
        """Count on from the last total."""
        last = await self.async_get_last_sensor_data()
        if last and isinstance(last.native_value, int | float):
            # After a rename, the meter has been running all along.
            self._earlier_kwh = last.native_value - self.engine.meter.energy_kwh
        await super().async_added_to_hass()

    @property
    @override
    def extra_restore_state_data(self) -> SensorExtraStoredData:
        """Return the total to the moment, so that a reload loses none of it."""
        return SensorExtraStoredData(self._total_kwh, self.native_unit_of_measurement)

    @property
    def _total_kwh(self) -> float:
        return self._earlier_kwh + self.engine.meter.energy_kwh

    @override
    def _sample(self) -> object:
        self._attr_native_value = round(self._total_kwh, 3)
        return self._attr_native_value
