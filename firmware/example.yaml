# Copy this file into your ESPHome folder, with `components` and `packages` beside it.

substitutions:
  name: fw1906-bridge
  pin: GPIO16
  chip: fw1906  # or ge1603r, or everlight
  chips: 50  # Count the chips, not the LEDs.

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password

packages:
  - !include packages/fw1906_esp32.yaml
