blueprint:
  name: Stair wipe
  description: >-
    Lights a strip step by step from the end where someone enters, and wipes it
    off the same way once it has been quiet for a while. It needs a motion sensor
    at one end, or at both.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment along the stairs.
      selector:
        entity:
          filter:
            integration: fw1906_strip
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
    first_sensor:
      name: Motion at the first pixel
      description: The sensor at the end where the light's pixel 1 is, if there is one.
      default: []
      selector:
        entity:
          filter:
            domain: binary_sensor
    last_sensor:
      name: Motion at the last pixel
      description: The sensor at the other end, if there is one.
      default: []
      selector:
        entity:
          filter:
            domain: binary_sensor
    color:
      name: Color
      description: >-
        The color of the light. As text, it is a name such as `orange`, a code such
        as `#ff8800`, or a white such as `2700K`.
      default:
        active_choice: White
        Color: [255, 140, 0]
        White: 2700
        Text: orange
      selector:
        choose:
          choices:
            Color:
              selector:
                color_rgb:
            White:
              selector:
                color_temp:
                  unit: kelvin
                  min: 2000
                  max: 6500
            Text:
              selector:
                text:
    brightness:
      name: Brightness
      description: How bright the stairs are lit.
      default: 60
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    duration:
      name: Wipe time
      description: How long the light takes from one end to the other.
      default: 2
      selector:
        number:
          min: 0.5
          max: 30
          step: 0.5
          unit_of_measurement: s
    hold:
      name: Time to stay on
      description: How long the light stays on after the last motion has ended.
      default: 30
      selector:
        number:
          min: 1
          max: 3600
          mode: box
          unit_of_measurement: s
    only_when:
      name: Only when
      description: Conditions for lighting up, such as the sun being down.
      default: []
      selector:
        condition:

# Reaching the far sensor keeps the light on. It must not start a wipe back.
mode: single
max_exceeded: silent

variables:
  ends:
    - !input first_sensor
    - !input last_sensor
  sensors: "{{ ends | flatten }}"
  color: !input color
  duration: !input duration
  percent: !input brightness

triggers:
  - trigger: state
    id: forward
    entity_id: !input first_sensor
    from: "off"
    to: "on"
  - trigger: state
    id: backward
    entity_id: !input last_sensor
    from: "off"
    to: "on"

conditions: !input only_when

actions:
  - variables:
      direction: "{{ trigger.id | default('forward') }}"
  - action: fw1906_strip.wipe
    target:
      entity_id: !input light
    # As one template, in which a color such as 112233 stays text.
    data: >-
      {% set picked = color.get(color.active_choice, color.get('Text'))
         if color is mapping else color %}
      {{ {
        'direction': direction,
        'duration': duration,
        'color': picked ~ 'K' if picked is number else picked,
        'brightness_pct': percent,
      } }}
  - alias: Wait until both ends have been quiet for long enough
    repeat:
      sequence:
        - wait_template: "{{ not sensors | select('is_state', 'on') | list }}"
        - wait_template: "{{ sensors | select('is_state', 'on') | list | count > 0 }}"
          timeout:
            seconds: !input hold
      until: "{{ not wait.completed }}"
  - action: fw1906_strip.wipe
    target:
      entity_id: !input light
    data:
      direction: "{{ direction }}"
      duration: !input duration
      state: "off"
