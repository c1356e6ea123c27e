blueprint:
  name: Sunrise alarm
  description: >-
    Wakes you with a dawn that grows from the dimmest red and is complete at the
    time you choose. A light that is on at 20% or more is left alone.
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
    wake_entity:
      name: Or take the time from
      description: >-
        A time helper, or the next alarm sensor of a phone, in place of the time above.
        While it has no time, there is no sunrise.
      default: ""
      selector:
        entity:
          filter:
            - domain: input_datetime
            - domain: sensor
              device_class: timestamp
    weekdays:
      name: Days
      description: >-
        The days on which to wake up. With none chosen, an alarm that has its own date,
        such as a phone's, goes off on any day, and any other from Monday to Friday.
      default: []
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
    color:
      name: Color at the end
      description: The color in which the sunrise ends and the light stays on.
      default: &usual
        active_choice: Daylight
        Daylight: ""
        White: 2700
        Color: [255, 180, 100]
      selector:
        choose:
          choices:
            Daylight:
              selector:
                constant:
                  label: The coldest white that the light has
                  value: ""
            White:
              selector:
                color_temp:
                  unit: kelvin
                  min: 2000
                  max: 6500
            Color:
              selector:
                color_rgb:
    only_when:
      name: Only when
      description: Further conditions, such as being at home.
      default: []
      selector:
        condition:

trigger_variables:
  wake_time: !input wake_time
  wake_entity: !input wake_entity
  weekdays: !input weekdays
  minutes: !input length

variables:
  light: !input light
  percent: !input brightness
  color: !input color
  usual: *usual
  # A tab can be left empty. In a list, a color such as 112233 stays text.
  colors: >-
    {% set picked = color.get(color.active_choice) or usual[color.active_choice]
       if color is mapping else color %}
    {{ [picked ~ 'K' if picked is number else picked] }}
  cause: "{{ trigger.id | default('') }}"
  # During a dawn, the timestamp at which it is complete. Otherwise 0.
  wake_at: &wake_at >-
    {% set text = states(wake_entity) if wake_entity else wake_time %}
    {% set week = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] %}
    {% if text is match('[0-9]{1,2}:[0-9]{2}') %}
      {% set days = weekdays or week[:5] %}
      {% set wake = today_at(text) + timedelta(days=0 if today_at(text) > now() else 1) %}
    {% else %}
      {% set days = weekdays or week %}
      {% set wake = as_datetime(text, none) if ':' in text else none %}
    {% endif %}
    {% set at = as_timestamp(wake | as_local) if wake else 0 %}
    {{ at if 0 < at - now().timestamp() <= minutes * 60
       and week[(wake | as_local).weekday()] in days else 0 }}
  fault: >-
    {% if states[light] is none %}
      choose another **Light**. There is no `{{ light }}`.
    {% elif wake_entity and states[wake_entity] is none %}
      choose something else under **Or take the time from**. There is no `{{ wake_entity }}`.
    {% elif wake_entity and is_state_attr(wake_entity, 'has_time', false) %}
      choose a helper that has a time under **Or take the time from**.
      `{{ wake_entity }}` has only a date.
    {% endif %}

triggers:
  - trigger: template
    value_template: *wake_at
  # These catch up on a dawn that should have begun.
  - trigger: homeassistant
    event: start
  - trigger: state
    entity_id: !input light
    from: unavailable
  - trigger: event
    id: saved
    event_type: automation_reloaded

conditions:
  - alias: Saving another automation changes nothing
    condition: template
    value_template: >-
      {{ cause != 'saved'
         or now() - as_datetime(this.last_changed) < timedelta(seconds=10) }}
  - or:
      - alias: A form that was just saved is checked
        condition: template
        value_template: "{{ cause == 'saved' }}"
      - and:
          - "{{ wake_at > 0 and not is_state(light, 'unavailable') }}"
          # The check at a save counts as a run too, but was no dawn.
          - alias: A dawn that was turned off does not begin again
            condition: template
            value_template: >-
              {% set last_run = as_timestamp(this.attributes.last_triggered, 0) %}
              {% set was_the_check = 0 <= last_run - as_timestamp(this.last_changed) < 1 %}
              {{ last_run < wake_at - minutes * 60 or was_the_check }}
          - and: !input only_when

actions:
  - if: "{{ fault != '' }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The sunrise alarm cannot go off
          message: "Edit `{{ this.entity_id }}`, and {{ fault }}"
      - stop: The form needs a change
  - action: persistent_notification.dismiss
    data:
      notification_id: "{{ this.entity_id }}"
  - or:
      - "{{ cause != 'saved' }}"
      - and:
          - "{{ wake_at > 0 and has_value(light) }}"
          - and: !input only_when
  # Not among the conditions, so that this dawn counts as done.
  - alias: A lit room is left alone, but a night light gives way
    condition: template
    value_template: "{{ (state_attr(light, 'brightness') or 0) < 0.2 * 255 }}"
  - variables:
      # At speed 1 a sunrise takes 10 minutes, and the highest speed is 20.
      sunrise: >-
        {% set seconds = wake_at - now().timestamp() if wake_at else minutes * 60 %}
        {{ dict(effect='sunrise', speed=600 / [seconds, 30] | max, brightness_pct=percent) }}
  - if: "{{ colors[0] != '' }}"
    then:
      - continue_on_error: true
        sequence:
          - action: fw1906_strip.start_effect
            target:
              entity_id: !input light
            data: >-
              {% set has_color = 'rgb' in state_attr(light, 'supported_color_modes') %}
              {% set sky = ['red', '#ff4600', '#ff8c00'] if has_color else ['warm white'] %}
              {{ dict(sunrise, colors=sky + colors) }}
          - stop: The sun is rising
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The sunrise ends in daylight instead
          message: >-
            Edit `{{ this.entity_id }}`, and choose a **Color at the end** that the light
            can show, in place of `{{ colors[0] }}`.
  - action: fw1906_strip.start_effect
    target:
      entity_id: !input light
    data: "{{ sunrise }}"
