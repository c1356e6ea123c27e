"""Stands in for lgpio, beneath the real rpi-lgpio. It follows lgGpio.c."""

KERNEL_OUTPUT, OWNED_INPUT, OWNED_OUTPUT = 0x2, 0x100, 0x200


class FakeLgpio:
    """One GPIO chip, with a resistor from each pin to ground."""

    SET_PULL_NONE, SET_PULL_DOWN, SET_PULL_UP = 0x80, 0x40, 0x20
    error = type("error", (Exception,), {})

    def __init__(self):
        self.outputs = {}
        """The level of each pin that is driven."""
        self.history = []
        self.busy = False
        self._owned = {}

    def end_process(self):
        """Give up every pin. The kernel goes on driving the outputs."""
        self._owned.clear()

    def gpiochip_open(self, number):
        return 1

    def gpio_get_mode(self, chip, pin):
        return self._owned.get(pin, 0) | (KERNEL_OUTPUT if pin in self.outputs else 0)

    def gpio_read(self, chip, pin):
        if pin not in self._owned:
            self.gpio_claim_input(chip, pin, 0)
        return self.outputs.get(pin, 0)

    def gpio_write(self, chip, pin, level):
        if self.busy:
            raise self.error("GPIO busy")
        self._owned[pin] = OWNED_OUTPUT
        self.outputs[pin] = int(level)
        self.history.append((pin, int(level)))
        return 0

    def gpio_claim_output(self, chip, pin, level, flags):
        return self.gpio_write(chip, pin, level)

    def gpio_claim_input(self, chip, pin, flags):
        self._owned[pin] = OWNED_INPUT
        self.outputs.pop(pin, None)
        self.history.append((pin, None))
        return 0

    def gpio_free(self, chip, pin):
        self._owned.pop(pin, None)
        return 0
