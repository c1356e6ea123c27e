# A bridge that is built without the repository, and has neither the API nor updates over Wi-Fi.
# Copy this file into your ESPHome folder, with `components` and `packages` beside it.

substitutions:
  name: fw1906-bridge
  pin: GPIO4

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password

packages:
  - !include packages/fw1906_esp32.yaml
