# The ESP32's package as a program for this computer, with pins that record their frames.

substitutions:
  name: host-bridge
  components_folder: ../../firmware/components
  senders: all

packages:
  - !include ../../firmware/packages/fw1906_esp32.yaml
  - !include senders/${senders}.yaml
  - !include
    file: everything.yaml
    condition: ${ button_pin is defined }

esp32: !remove
wifi: !remove

esphome:
  build_flags:
    # Aborts on an index outside a vector, an array or a span.
    - -D_GLIBCXX_ASSERTIONS

host:
  mac_address: "06:19:06:AB:CD:EF"

network:
  enable_ipv6: true

logger:
  level: WARN

bench:

external_components:
  - source: components
