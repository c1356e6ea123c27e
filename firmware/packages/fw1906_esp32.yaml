# A whole bridge on an ESP32. It needs Wi-Fi credentials, `pin`, `chip` and `chips`.

substitutions:
  variant: esp32
  bit_ns: ${ 1200 if chip == "everlight" else 1280 }
  zero_high_ns: ${ 300 if chip == "everlight" else 340 }
  one_high_ns: ${ 900 if chip == "everlight" else 720 }
  reset_us: 500  # The GE1603R needs the longest, 350 µs.

packages:
  - !include fw1906_receiver.yaml

esp32:
  variant: ${variant}
  framework:
    type: esp-idf

logger:

wifi:
  # A reboot would turn the strip dark, and a dozing radio delays frames.
  reboot_timeout: 0s
  power_save_mode: none

light:
  - platform: esp32_rmt_led_strip
    id: strip
    pin: ${pin}
    num_leds: ${triplets}
    channel_colors: RGB
    bit0_high: ${zero_high_ns}ns
    bit0_low: ${ bit_ns - zero_high_ns }ns
    bit1_high: ${one_high_ns}ns
    bit1_low: ${ bit_ns - one_high_ns }ns
    # The driver itself pauses only 50 µs between frames.
    max_refresh_rate: ${ math.ceil(triplets * 24 * bit_ns / 1000) + reset_us }us
    use_psram: false
    restore_mode: ALWAYS_OFF
    default_transition_length: 0s
