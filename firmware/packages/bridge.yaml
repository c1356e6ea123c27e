# The receiver and its announcement. It needs the component, and a light called `strip`.

substitutions:
  name: fw1906-bridge
  ddp_port: 4048
  chip: any
  chips: auto
  reset_us: 500  # The GE1603R needs the longest, 350 µs.
  output_count: ${ 1 + (pin_2 is defined) + (pin_3 is defined) + (pin_4 is defined) }
  # ESPHome counts LEDs of three bytes. The outputs share the room for 4096 FW1906 chips.
  shared_triplets: ${ 8192 // output_count }
  chip_bytes: >-
    ${ 6 if chip == "fw1906" else 5 if chip == "ws2805" else 4 if chip in ["ws2814", "sk6812"] else 3 }
  triplets: ${ shared_triplets if chips == "auto" else math.ceil((chips | int) * chip_bytes / 3) }

packages:
  - !include
    file: button.yaml
    condition: ${ button_pin is defined }

esphome:
  name: ${name}
  min_version: 2026.10.0

fw1906_bridge:
  light_id: strip
  chip: ${chip}
  chips: ${chips}
  reset_time: ${reset_us}us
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
