"""Home Assistant's own code for Assist, Google and HomeKit, told to work a room."""

from homeassistant.components.google_assistant import smart_home
from homeassistant.components.google_assistant.http import GoogleConfig
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.homekit.accessories import HomeBridge, HomeDriver
from homeassistant.components.homekit.iidmanager import AccessoryIIDStorage
from homeassistant.components.homekit.type_lights import Light
from homeassistant.core import Context
from homeassistant.helpers import intent
from homeassistant.setup import async_setup_component
from homeassistant.util.color import color_name_to_rgb, color_RGB_to_hs
from tests.home import google_request, put_in_room


class Assistant:
    """Says one thing to some lights that share a room, and waits until it shows."""

    def __init__(self, rig, *lights):
        self._rig, self._hass, self._lights = rig, rig.hass, lights
        put_in_room(rig.hass, *lights)


class Assist(Assistant):
    async def switch(self, on):
        await self._say("HassTurnOn" if on else "HassTurnOff", domain="light")

    async def color(self, name):
        await self._say("HassLightSet", color=name)

    async def _say(self, name, **slots):
        for domain in "homeassistant", "intent":
            assert await async_setup_component(self._hass, domain, {})
        await self._hass.async_block_till_done()
        for light in self._lights:
            async_expose_entity(self._hass, "conversation", light, True)
        slots = {key: {"value": x} for key, x in (slots | {"area": "Study"}).items()}
        response = await intent.async_handle(
            self._hass, "test", name, slots, context=Context(), assistant="conversation"
        )
        reached = {one.id for one in response.success_results}
        assert reached == {"study", *self._lights}
        await self._rig.settle()


class Google(Assistant):
    reports_state = False
    """With that on, Google's calls are not waited for."""

    async def switch(self, on):
        await self._execute("OnOff", on=on)

    async def color(self, name):
        rgb = int.from_bytes(bytes(color_name_to_rgb(name)))
        await self._execute("ColorAbsolute", color={"spectrumRGB": rgb})

    async def _execute(self, name, **params):
        request = google_request(self._lights, name, **params)
        config = GoogleConfig(self._hass, {"report_state": self.reports_state})
        reply = await smart_home.async_handle_message(
            self._hass, config, "agent", None, request, "cloud"
        )
        assert {one["status"] for one in reply["payload"]["commands"]} == {"SUCCESS"}
        await self._rig.settle()


class ReportingGoogle(Google):
    reports_state = True


class HomeKit(Assistant):
    """Its bridge is never started, so it opens no socket."""

    async def switch(self, on):
        await self.write(on=on)

    async def color(self, name):
        hue, saturation = color_RGB_to_hs(*color_name_to_rgb(name))
        await self.write(hue=hue, saturation=saturation)

    async def write(self, **values):
        """Set values of all its lights in one request, as the Home app does."""
        hass, storage = self._hass, AccessoryIIDStorage(self._hass, "bridge")
        await storage.async_initialize()
        driver = HomeDriver(
            hass, "bridge", "Home", "Home", storage, loop=hass.loop, address="127.0.0.1"
        )
        driver.accessory = bridge = HomeBridge(hass, driver, "Home")
        writes = []
        for aid, light in enumerate(self._lights, 2):
            bridge.add_accessory(
                accessory := Light(hass, driver, light, light, aid, {})
            )
            writes += (
                {"aid": aid, "iid": characteristic.to_HAP()["iid"], "value": value}
                for name, value in values.items()
                # A white light has no hue.
                if (characteristic := getattr(accessory, f"char_{name}", None))
            )
        driver.set_characteristics({"characteristics": writes}, "phone")
        await self._rig.settle()
