"""The driver chips, with figures from their datasheets."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SpiTiming:
    """How four SPI bits draw one LED bit, on every Raspberry Pi clock source."""

    clock_hz: int
    zero: int
    one: int
    reset_bytes: int


@dataclass(frozen=True, kw_only=True)
class Chip:
    """One kind of driver IC."""

    key: str
    name: str
    manufacturer: str
    """Who makes the chip, which says nothing of who made the strip."""
    outputs: int
    output_ma: float
    idle_ma: float
    supply_voltage: float
    spi: SpiTiming
    wirings: tuple[str, ...]
    """The orders seen on real strips, the default first."""


# The FW1906's pulses suit Worldsemi's chips and the SK6812, which need a longer reset.
_COMMON_TIMING = SpiTiming(clock_hz=2_800_000, zero=0b1000, one=0b1100, reset_bytes=112)

# An assumed current is the highest that any like chip states, so a limit errs low.
CHIPS = {
    chip.key: chip
    for chip in (
        Chip(
            key="fw1906",
            name="FW1906",
            manufacturer="Greeled",
            outputs=6,
            output_ma=18,
            idle_ma=3,
            supply_voltage=24,
            spi=SpiTiming(clock_hz=2_800_000, zero=0b1000, one=0b1100, reset_bytes=100),
            wirings=(
                "CWXGRB",
                "GRBCWX",
                "WXGRBC",
                "GRBWCX",
                "RGBCWX",
                "RGBWXX",
                "RGBRGB",
                "GRBGRB",
            ),
        ),
        Chip(
            key="ws2805",
            name="WS2805",
            manufacturer="Worldsemi",
            outputs=5,
            output_ma=20,  # Assumed.
            idle_ma=3,  # Assumed.
            supply_voltage=24,
            spi=_COMMON_TIMING,
            wirings=("RGBWC", "GRBWC", "RGBCW", "GRBCW"),
        ),
        Chip(
            key="ws2814",
            name="WS2814",
            manufacturer="Worldsemi",
            outputs=4,
            output_ma=16.5,
            idle_ma=3,  # Assumed.
            supply_voltage=24,
            spi=_COMMON_TIMING,
            wirings=("WRGB", "RGBW", "GRBW"),
        ),
        Chip(
            key="sk6812",
            name="SK6812",
            manufacturer="Opsco",
            outputs=4,
            output_ma=20,
            idle_ma=1,
            supply_voltage=5,
            spi=_COMMON_TIMING,
            wirings=("GRBW", "RGBW"),
        ),
        Chip(
            key="ge1603r",
            name="GE1603R",
            manufacturer="Greeled",
            outputs=3,
            output_ma=16.5,
            idle_ma=2,
            supply_voltage=12,
            spi=SpiTiming(clock_hz=3_250_000, zero=0b1000, one=0b1100, reset_bytes=160),
            wirings=("RGB", "GRB", "WCX"),
        ),
        Chip(
            key="everlight",
            name="Everlight RGB+IC",
            manufacturer="Everlight",
            outputs=3,
            output_ma=5,
            idle_ma=0,  # The maker gives no figure.
            supply_voltage=5,
            spi=SpiTiming(clock_hz=3_300_000, zero=0b1000, one=0b1110, reset_bytes=100),
            wirings=("RGB", "GRB", "WCX"),
        ),
        Chip(
            key="ws2811",
            name="WS2811",
            manufacturer="Worldsemi",
            outputs=3,
            output_ma=19,
            idle_ma=0.7,
            supply_voltage=12,
            spi=_COMMON_TIMING,
            wirings=("RGB", "GRB", "BRG", "WCX"),
        ),
        Chip(
            key="ws2812b",
            name="WS2812B",
            manufacturer="Worldsemi",
            outputs=3,
            output_ma=16,
            idle_ma=1,  # Assumed.
            supply_voltage=5,
            spi=_COMMON_TIMING,
            wirings=("GRB", "RGB"),
        ),
        Chip(
            key="ws2815",
            name="WS2815",
            manufacturer="Worldsemi",
            outputs=3,
            output_ma=10,
            idle_ma=2.1,
            supply_voltage=12,
            spi=_COMMON_TIMING,
            wirings=("GRB", "RGB"),
        ),
    )
}
