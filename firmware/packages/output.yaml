# One output. bridge.yaml passes `suffix`, `data_pin` and `leds`.

fw1906_bridge:
  light_id${suffix}: strip${suffix}

light:
  - platform: esp32_rmt_led_strip
    id: strip${suffix}
    pin: ${data_pin}
    num_leds: ${leds}
    channel_colors: RGB
    bit0_high: ${zero_high_ns}ns
    bit0_low: ${ bit_ns - zero_high_ns }ns
    bit1_high: ${one_high_ns}ns
    bit1_low: ${ bit_ns - one_high_ns }ns
    # Wi-Fi can delay the interrupt that refills this buffer, which garbles the frame.
    # So ask for the most that any ESP32 has: the bridge cuts it to this output's share.
    rmt_symbols: 512
    use_psram: false
    restore_mode: ALWAYS_OFF
    default_transition_length: 0s
