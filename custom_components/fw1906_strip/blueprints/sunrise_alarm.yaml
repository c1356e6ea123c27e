blueprint:
  name: Sunrise alarm
  description: >-
    Wakes you with a dawn that grows from the dimmest red and reaches daylight
    white at the time you choose.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment on which the sun rises.
      selector:
        entity:
          filter:
            integration: fw1906_strip
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
    wake_time:
      name: Wake-up time
      description: When the sunrise is complete.
      default: "07:00:00"
      selector:
        time:
    weekdays:
      name: Days
      description: The days on which to wake up.
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - { value: mon, label: Monday }
            - { value: tue, label: Tuesday }
            - { value: wed, label: Wednesday }
            - { value: thu, label: Thursday }
            - { value: fri, label: Friday }
            - { value: sat, label: Saturday }
            - { value: sun, label: Sunday }
    length:
      name: Length
      description: How long before the wake-up time the first glow appears.
      default: 30
      selector:
        number:
          min: 1
          max: 120
          unit_of_measurement: min
    brightness:
      name: Brightness
      description: How bright the light is at the end.
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    only_when:
      name: Only when
      description: Further conditions, such as being at home.
      default: []
      selector:
        condition:

trigger_variables:
  wake_time: !input wake_time
  minutes: !input length

variables:
  weekdays: !input weekdays

triggers:
  - trigger: time
    at: >-
      {{ (as_datetime('2000-01-02 ' ~ wake_time) - timedelta(minutes=minutes)).time() }}

conditions:
  - alias: The wake-up falls on a chosen day, even if the dawn begins before midnight
    condition: template
    value_template: >-
      {% set day = (now() + timedelta(minutes=minutes)).weekday() %}
      {{ ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'][day] in weekdays }}
  - condition: and
    conditions: !input only_when

actions:
  - action: fw1906_strip.start_effect
    target:
      entity_id: !input light
    data:
      effect: sunrise
      # At speed 1 the sunrise takes 10 minutes.
      speed: "{{ 10 / minutes }}"
      brightness_pct: !input brightness
