"""A power pin that the Raspberry Pi holds high at boot."""

import pytest

from tests.bridges import text_of
from tests.common import repair_issues

KEY = "power_pin_high_at_boot"


@pytest.mark.parametrize("pin", [2, 8])
async def test_pin_keeps_working_and_is_named(hass, add_strip, pins, pin):
    rig = await add_strip(power_pin=pin)
    text = await text_of(hass, f"issues.{KEY}.description", repair_issues(hass)[KEY])
    assert f"holds GPIO{pin} high" in text
    await rig.on()
    assert pins.outputs == {pin: 1}

    await rig.set_options(power_pin=9)

    assert repair_issues(hass) == {}
