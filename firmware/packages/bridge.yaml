# The receiver, its announcement, and an output for `pin` and each of `pin_2` to `pin_4` that is set.

substitutions:
  name: fw1906-bridge
  ddp_port: 4048
  chip: any
  chips: auto
  output_count: ${ 1 + (pin_2 is defined) + (pin_3 is defined) + (pin_4 is defined) }
  # ESPHome counts LEDs of three bytes. The outputs share the room for 4096 FW1906 chips.
  shared_triplets: ${ 8192 // output_count }
  chip_bytes: >-
    ${ 6 if chip == "fw1906" else 5 if chip == "ws2805" else 4 if chip in ["ws2814", "sk6812"] else 3 }
  triplets: ${ shared_triplets if chips == "auto" else math.ceil((chips | int) * chip_bytes / 3) }
  variant: esp32
  bit_ns: ${ 1200 if chip == "everlight" else 1280 }
  zero_high_ns: ${ 300 if chip == "everlight" else 340 }
  one_high_ns: ${ 900 if chip == "everlight" else 720 }
  # GPIO1 and GPIO3 are the ESP32's serial port, and some LED controllers put data or a button there.
  serial_is_free: |-
    <% set serial = namespace(free=true) %>
    <% for data in [pin | default(""), pin_2 | default(""), pin_3 | default(""), pin_4 | default(""), button_pin | default("")] %>
      <% set gpio = (data.number if data is mapping else data) | string | upper | replace("GPIO", "") %>
      <% if variant | default("esp32") | lower == "esp32" and gpio.lstrip("0") in ["1", "3", "TX", "RX"] %>
        <% set serial.free = false %>
      <% endif %>
    <% endfor %>
    ${ serial.free }

packages:
  - !include
    file: output.yaml
    vars: {suffix: "", data_pin: "${pin}", leds: "${triplets}"}
  - !include
    file: output.yaml
    condition: ${ pin_2 is defined }
    vars: {suffix: "_2", data_pin: "${pin_2}", leds: "${shared_triplets}"}
  - !include
    file: output.yaml
    condition: ${ pin_3 is defined }
    vars: {suffix: "_3", data_pin: "${pin_3}", leds: "${shared_triplets}"}
  - !include
    file: output.yaml
    condition: ${ pin_4 is defined }
    vars: {suffix: "_4", data_pin: "${pin_4}", leds: "${shared_triplets}"}
  - !include
    file: button.yaml
    condition: ${ button_pin is defined }

esphome:
  name: ${name}
  min_version: 2026.10.0

esp32:
  variant: ${variant}
  framework:
    type: esp-idf

logger:
  baud_rate: ${ 115200 if serial_is_free else 0 }

fw1906_bridge:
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
