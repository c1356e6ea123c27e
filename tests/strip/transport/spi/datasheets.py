"""The pulses that each chip takes."""

PI_SOURCES_HZ = [200_000_000, 250_000_000, 400_000_000, 500_000_000]
LONGEST_LOW = 20_000
USUAL_PERIOD = 1250
# In ns. Everlight gives only typical times, which these hold to within 5%.
DATASHEETS = {
    "fw1906": {
        "zero": (320, 400),
        "one": (640, 800),
        "period": 1250,
        "reset": 200_000,
    },
    "ge1603r": {
        "zero": (200, 350),
        "one": (550, 1000),
        "zero_low": (600, 1500),
        "one_low": (300, 1500),
        "period": 1200,
        "reset": 350_000,
    },
    "everlight": {
        "zero": (285, 315),
        "one": (855, 945),
        "period": 1200,
        "reset": 50_000,
    },
    "ws2805": {"zero": (220, 380), "one": (580, 1000), "reset": 280_000},
    "ws2814": {"zero": (220, 380), "one": (580, 1000), "reset": 280_000},
    # Its one is "about 600", and its zero is given as 150 either way.
    "sk6812": {"zero": (150, 450), "one": (450, 750), "reset": 80_000},
    "ws2811": {"zero": (220, 380), "one": (580, 1600), "reset": 280_000},
    "ws2812b": {"zero": (250, 380), "one": (650, 950), "reset": 280_000},
    # With no high times known, it is held to the narrowest of its family.
    "ws2815": {"zero": (250, 380), "one": (650, 950), "reset": 300_000},
}


def check_pulses(frame, highs, lows, datasheet):
    bits = ["one" if bit == "1" else "zero" for b in frame for bit in f"{b:08b}"]
    for bit, high in zip(bits, highs, strict=True):
        shortest, longest = datasheet[bit]
        assert shortest <= high <= longest
    # The low time of the last bit runs into the reset.
    for bit, high, low in zip(bits[:-1], highs[:-1], lows, strict=True):
        shortest, longest = datasheet.get(f"{bit}_low", (0, LONGEST_LOW))
        assert shortest <= low <= longest
        assert high + low >= datasheet.get("period", USUAL_PERIOD)
