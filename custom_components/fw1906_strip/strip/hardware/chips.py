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
    outputs: int
    output_ma: float
    idle_ma: float
    supply_voltage: float
    spi: SpiTiming
    wirings: tuple[str, ...]
    """The orders seen on real strips, the default first."""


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
    )
}
