"""Estimated current, power and energy, and the layers."""

from datetime import timedelta
from typing import override

from homeassistant.components.sensor import (
    RestoreSensor,
    SensorDeviceClass,
    SensorEntity,
    SensorExtraStoredData,
    SensorStateClass,
)
from homeassistant.const import UnitOfElectricCurrent, UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.storage import Store

from .const import DOMAIN
from .entity import SampledEntity, StripEntity
from .runtime.controller import StripConfigEntry, layers_signal, link_signal

PARALLEL_UPDATES = 0

ATTR_LAYERS = "layers"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: StripConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the sensors."""
    async_add_entities([CurrentSensor(entry, "current"), PowerSensor(entry, "power")])
    async_add_entities([EnergySensor(entry, "energy"), LayersSensor(entry, "layers")])


def energy_store(hass: HomeAssistant, entry_id: str) -> Store[dict[str, float]]:
    """Return the file with the last energy total that was reported."""
    return Store(hass, 1, f"{DOMAIN}.energy.{entry_id}")


class CurrentSensor(SampledEntity, SensorEntity):
    """The current that the strip draws now."""

    _attr_device_class = SensorDeviceClass.CURRENT
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.MILLIAMPERE
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_translation_key = "current"

    @override
    async def _async_sample(self) -> None:
        self._attr_native_value = round(self.engine.meter.current_ma)


class PowerSensor(SampledEntity, SensorEntity):
    """The power that the strip draws now."""

    _attr_device_class = SensorDeviceClass.POWER
    _attr_native_unit_of_measurement = UnitOfPower.WATT
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_suggested_display_precision = 1
    _attr_translation_key = "power"

    @override
    async def _async_sample(self) -> None:
        self._attr_native_value = round(self.engine.meter.power_w, 2)


class EnergySensor(SampledEntity, RestoreSensor):
    """The energy that the strip has used in all.

    The statistics count a total that falls a second time, and a crash loses up to 15
    minutes of restored state. So each total is saved before it is reported.
    """

    _attr_device_class = SensorDeviceClass.ENERGY
    _attr_native_unit_of_measurement = UnitOfEnergy.KILO_WATT_HOUR
    _attr_state_class = SensorStateClass.TOTAL_INCREASING
    _attr_suggested_display_precision = 3
    _attr_translation_key = "energy"
    _interval = timedelta(minutes=1)
    _earlier_kwh = _saved_kwh = 0.0

    @override
    async def async_added_to_hass(self) -> None:
        """Count on from the last total."""
        self._store = energy_store(self.hass, self.entry_id)
        saved = await self._store.async_load() or {}
        total = self._saved_kwh = saved.get("kwh", 0.0)
        last = await self.async_get_last_sensor_data()
        if last and isinstance(last.native_value, int | float):
            total = max(total, last.native_value)
        # After a rename, the meter has been running all along.
        self._earlier_kwh = total - self.engine.meter.energy_kwh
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
    async def _async_sample(self) -> None:
        if (total := round(self._total_kwh, 3)) > self._saved_kwh:
            await self._store.async_save({"kwh": total})
            self._saved_kwh = total
        self._attr_native_value = self._saved_kwh


class LayersSensor(StripEntity, SensorEntity):
    """Counts the layers, and lists their names from the top down."""

    _attr_translation_key = "layers"

    @override
    async def async_added_to_hass(self) -> None:
        """Follow the layers and the link."""
        for signal in layers_signal(self.entry_id), link_signal(self.entry_id):
            self.async_on_remove(
                async_dispatcher_connect(self.hass, signal, self.async_write_ha_state)
            )

    @property
    @override
    def native_value(self) -> int:
        """Return how many layers there are."""
        return len(self.engine.layers.active)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, list[str]]:
        """Return their names."""
        return {ATTR_LAYERS: [layer.name for layer in self.engine.layers.active]}
