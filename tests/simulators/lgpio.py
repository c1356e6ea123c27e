"""Stands in for lgpio, beneath the real rpi-lgpio."""

OWNED_OUTPUT = 0x200


class FakeLgpio:
    """One GPIO chip."""

    SET_PULL_NONE, SET_PULL_DOWN, SET_PULL_UP = 0x80, 0x40, 0x20
    error = type("error", (Exception,), {})

    def __init__(self):
        self.outputs = {}
        self.history = []
        self.busy = False

    def gpiochip_open(self, number):
        return 1

    def gpio_get_mode(self, chip, pin):
        return OWNED_OUTPUT if pin in self.outputs else 0

    def gpio_read(self, chip, pin):
        return self.outputs.get(pin, 0)

    def gpio_write(self, chip, pin, level):
        if self.busy:
            raise self.error("GPIO busy")
        self.outputs[pin] = int(level)
        self.history.append((pin, int(level)))
        return 0

    def gpio_claim_output(self, chip, pin, level, flags):
        return self.gpio_write(chip, pin, level)

    def gpio_claim_input(self, chip, pin, flags):
        del self.outputs[pin]
        self.history.append((pin, None))
        return 0

    def gpio_free(self, chip, pin):
        return 0
