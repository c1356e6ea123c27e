# A push button from `button_pin` to ground. A whole pin schema is taken as it is.

fw1906_bridge:
  button_id: bridge_button

binary_sensor:
  - platform: gpio
    id: bridge_button
    pin: >-
      ${ button_pin if button_pin is mapping else {"number": button_pin, "inverted": true, "mode": "INPUT_PULLUP"} }
    filters:
      - delayed_on_off: 20ms
