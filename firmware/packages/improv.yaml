# Improv over Bluetooth would take the memory that the frames need.

improv_serial:
