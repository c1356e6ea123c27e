# A bridge on an ESP32-S3 with Wi-Fi. Take it as a remote package: see docs/esphome.md.

substitutions:
  variant: esp32s3
  board_file: esp32s3.yaml

packages:
  - !include esp32.yaml
