# The bridge as a program for this computer, with a strip that records its frames.

substitutions:
  name: host-bridge
  components_folder: ../../firmware/components
  senders: all

packages:
  - !include ../../firmware/packages/fw1906_receiver.yaml
  - !include senders/${senders}.yaml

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

external_components:
  - source: components

light:
  - platform: capture_strip
    id: strip
    num_leds: ${triplets}
    restore_mode: ALWAYS_OFF
    default_transition_length: 0s
