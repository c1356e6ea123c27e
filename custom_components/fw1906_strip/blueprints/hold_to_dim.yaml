blueprint:
  name: Hold to dim
  description: >-
    Dims a strip smoothly for as long as a button of a remote is held, and stops
    when it is released. It works with any remote that reports both.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment to dim.
      selector:
        entity:
          filter:
            integration: fw1906_strip
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
    up:
      name: Brighter
      description: The trigger for the start of a long press on the button that brightens.
      selector:
        trigger:
    down:
      name: Dimmer
      description: The trigger for the start of a long press on the button that dims.
      selector:
        trigger:
    release:
      name: Released
      description: The triggers for letting go. Some remotes have one for each button.
      selector:
        trigger:
    duration:
      name: Time for the whole range
      description: How long it takes from the lowest brightness to the highest.
      default: 5
      selector:
        number:
          min: 1
          max: 30
          step: 0.5
          unit_of_measurement: s

# A release must not overtake its press.
mode: queued

variables:
  up: !input up
  down: !input down
  # Triggers from an input cannot be given an id, so their place tells them apart.
  direction: >-
    {% set ups = 1 if up is mapping else up | count %}
    {% set downs = 1 if down is mapping else down | count %}
    {% if trigger.idx is undefined %} stop
    {% elif trigger.idx | int < ups %} up
    {% elif trigger.idx | int < ups + downs %} down
    {% else %} stop
    {% endif %}

triggers:
  - triggers: !input up
  - triggers: !input down
  - triggers: !input release

actions:
  - action: fw1906_strip.dim
    target:
      entity_id: !input light
    data:
      direction: "{{ direction }}"
      duration: !input duration
