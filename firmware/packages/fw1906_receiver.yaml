# The part of a bridge that is the same on every board. It needs a light called `strip`.

substitutions:
  name: fw1906-bridge
  ddp_port: 4048
  components_folder: components
  # ESPHome counts LEDs of three bytes, and an FW1906 takes six.
  triplets: ${ (chips | int) * (2 if chip == "fw1906" else 1) }

esphome:
  name: ${name}
  min_version: 2026.10.0

external_components:
  - source:
      type: local
      path: ${components_folder}

fw1906_bridge:
  light_id: strip
  chip: ${chip}
  chips: ${chips}
  port: ${ddp_port}

mdns:
  services:
    - service: _fw1906
      protocol: _udp
      port: ${ddp_port}
      txt:
        chip: ${chip}
        chips: ${chips}
        mac: !lambda |-
          char mac[MAC_ADDRESS_BUFFER_SIZE];
          get_mac_address_into_buffer(mac);
          return std::string(mac);
