# A bridge on an ESP32-S3 with Wi-Fi. Take it as a remote package: see docs/esphome.md.

substitutions:
  pin: GPIO16
  variant: esp32s3
  board_file: esp32s3.yaml

# The last package is read first, and Improv depends on what the outputs leave free.
packages:
  - !include packages/wifi_setup.yaml
  - !include packages/device.yaml
