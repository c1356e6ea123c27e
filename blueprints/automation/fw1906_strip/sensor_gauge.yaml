blueprint:
  name: Sensor as a gauge
  description: >-
    Shows a number, such as a battery's charge or a tank's level, as a bar of
    light on a strip.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment that shows the bar, from its first pixel on.
      selector:
        entity:
          filter:
            integration: fw1906_strip
            domain: light
    sensor:
      name: Sensor
      description: The entity whose state is the number to show.
      selector:
        entity:
          filter:
            domain: [sensor, number, input_number, counter]
    minimum:
      name: Empty at
      description: The value that lights no pixel.
      default: 0
      selector:
        number:
          mode: box
          step: any
    maximum:
      name: Full at
      description: The value that lights every pixel.
      default: 100
      selector:
        number:
          mode: box
          step: any
    color:
      name: Color
      description: A name such as `lime`, a code such as `#00ff00`, or a white such as `2700K`.
      default: lime
      selector:
        text:
    brightness:
      name: Brightness
      description: How bright the bar is.
      default: 60
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    without_value:
      name: Without a value
      description: What to do while the sensor is unavailable or unknown.
      default: turn_off
      selector:
        select:
          options:
            - value: turn_off
              label: Turn the light off
            - value: keep
              label: Keep showing the last value

mode: restart

variables:
  light: !input light
  sensor: !input sensor
  percent: !input brightness
  without_value: !input without_value

triggers:
  - trigger: state
    entity_id: !input sensor
    to: null
  - alias: Catch up on what the light missed while it was away
    trigger: state
    entity_id: !input light
    from: unavailable
  - trigger: homeassistant
    event: start

conditions: "{{ has_value(light) }}"

actions:
  - choose:
      - conditions: "{{ states(sensor) | is_number }}"
        sequence:
          - action: fw1906_strip.gauge
            target:
              entity_id: !input light
            data:
              value: "{{ states(sensor) }}"
              min: !input minimum
              max: !input maximum
              color: !input color
              brightness: "{{ (percent * 255 / 100) | round }}"
      - conditions: "{{ without_value == 'turn_off' }}"
        sequence:
          - action: light.turn_off
            target:
              entity_id: !input light
