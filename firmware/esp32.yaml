# A bridge on an ESP32 with Wi-Fi. Take it as a remote package: see docs/esphome.md.

substitutions:
  pin: GPIO16
  board_file: esp32.yaml

# The last package is read first, and Improv depends on what the outputs leave free.
packages:
  - !include packages/wifi.yaml
  - !include
    file: packages/improv.yaml
    condition: ${serial_is_free}
  - !include packages/device.yaml

# A hotspot in which to enter the network. Without a password, only an open bridge starts it.
wifi:
  ap: {}

captive_portal:
