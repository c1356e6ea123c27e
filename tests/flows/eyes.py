"""What a person sees on a strip, for answering the assistant."""

from itertools import batched, groupby

NAMES = {"R": "red", "G": "green", "B": "blue", "C": "cold_white", "W": "warm_white"}


class Eyes:
    """Looks at some real chips. Bytes past the last, or for no LED, show nothing."""

    def __init__(self, frame, chip_count, wiring):
        data = frame[: chip_count * len(wiring)]
        self.chips = [
            {
                (NAMES[led], duty)
                for led, duty in zip(wiring, chip, strict=False)
                if duty and led != "X"
            }
            for chip in batched(data, len(wiring), strict=False)
        ]

    @property
    def color(self):
        """Return the one colour that shows."""
        (color,) = {color for chip in self.chips for color, _ in chip} or {"none"}
        return color

    @property
    def spots(self):
        """Return the number of patches of light: like neighbours run together."""
        return sum(bool(look) for look, _ in groupby(self.chips))

    @property
    def lit(self):
        """Return the numbers of the chips that are lit."""
        return [number for number, chip in enumerate(self.chips, 1) if chip]
