blueprint:
  name: Hold to dim
  description: >-
    Dims a strip smoothly for as long as a button of a remote is held, and stops
    when it is released. It works with any remote that reports both, and takes two
    buttons or a single one.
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
      default: []
      selector:
        trigger:
    down:
      name: Dimmer
      description: The trigger for the start of a long press on the button that dims.
      default: []
      selector:
        trigger:
    up_and_down:
      name: Brighter and dimmer in turns
      description: >-
        For a single button, in place of the two above: the trigger for the start of
        a long press. Each press goes the other way.
      default: []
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

# The run for a single button goes on between its presses, to remember the direction.
mode: parallel

variables:
  light: !input light
  buttons:
    - !input up
    - !input down
    - !input up_and_down
  # Triggers from an input cannot be given an id, so their place tells them apart.
  cause: >-
    {% set found = namespace(causes=['saved']) %}
    {% for name, triggers in zip(['up', 'down', 'turns'], buttons) %}
      {% set count = 1 if triggers is mapping else triggers | count %}
      {% set found.causes = found.causes + [name] * count %}
    {% endfor %}
    {{ found.causes[trigger.idx | int] | default('stop') if trigger.idx is defined
       else 'stop' }}

triggers:
  - trigger: event
    event_type: automation_reloaded
  - triggers: !input up
  - triggers: !input down
  - triggers: !input up_and_down
  - triggers: !input release

conditions:
  - alias: Saving another automation changes nothing
    condition: template
    value_template: >-
      {{ cause != 'saved'
         or now() - as_datetime(this.last_changed) < timedelta(seconds=10) }}
  - alias: A run that is going on takes the single button's next press
    condition: template
    value_template: "{{ cause != 'turns' or not this.attributes.current }}"

actions:
  - if: "{{ states[light] is none }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The dimmer has no light
          message: >-
            Edit `{{ this.entity_id }}`, and choose another **Light**. There is no
            `{{ light }}`.
      - stop: The light does not exist
  - choose:
      - conditions: "{{ cause == 'saved' and buttons | select | list | count > 0 }}"
        sequence:
          - action: persistent_notification.dismiss
            data:
              notification_id: "{{ this.entity_id }}"
      - conditions: "{{ cause == 'saved' }}"
        sequence:
          - action: persistent_notification.create
            data:
              notification_id: "{{ this.entity_id }}"
              title: The dimmer has no button
              message: >-
                Edit `{{ this.entity_id }}`, and add triggers for **Brighter** and
                **Dimmer**, or for **Brighter and dimmer in turns**.
      - conditions: "{{ cause == 'turns' }}"
        sequence:
          - variables:
              rises: "{{ (state_attr(light, 'brightness') or 0) >= 128 }}"
          - repeat:
              sequence:
                - variables:
                    rises: >-
                      {% set level = state_attr(light, 'brightness') or 0 %}
                      {{ level <= 1 or level < 255 and not rises }}
                - action: fw1906_strip.dim
                  target:
                    entity_id: !input light
                  data:
                    direction: "{{ 'up' if rises else 'down' }}"
                    duration: !input duration
                - alias: Some remotes repeat the press for as long as it lasts
                  wait_for_trigger: !input release
                  timeout:
                    seconds: !input duration
                - wait_for_trigger: !input up_and_down
                  timeout:
                    minutes: 5
              until: "{{ not wait.completed }}"
    default:
      - alias: A release must not overtake the press that turns the light on
        wait_template: "{{ cause != 'stop' or is_state(light, 'on') }}"
        timeout:
          milliseconds: 100
      - action: fw1906_strip.dim
        target:
          entity_id: !input light
        data:
          direction: "{{ cause }}"
          duration: !input duration
