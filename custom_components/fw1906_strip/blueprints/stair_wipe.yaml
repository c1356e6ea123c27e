blueprint:
  name: Stair wipe
  description: >-
    Lights a strip step by step from the end where someone enters, and wipes it
    off the same way once it has been quiet for a while. It needs a motion sensor
    at one end, or at both. Stairs that a person has lit are left alone.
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
      description: >-
        The sensor at the end where the light's pixel 1 is. Choose this one, the next
        one, or both.
      default: []
      selector:
        entity:
          filter:
            domain: binary_sensor
    last_sensor:
      name: Motion at the last pixel
      description: The sensor at the other end.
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
      default: &usual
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
    glow:
      name: Glow
      description: The brightness to rest at when nobody is there. At 0 the light goes off.
      default: 0
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    steps:
      name: Steps
      description: >-
        Lights a whole step at a time. Enter the number of steps, such as `13`, or
        the number of pixels on each, such as `3, 4, 5`. Left empty, the light moves
        pixel by pixel.
      default: ""
      selector:
        text:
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
  light: !input light
  ends:
    - !input first_sensor
    - !input last_sensor
  sensors: "{{ ends | flatten | select | list }}"
  color: !input color
  usual: *usual
  # A tab can be left empty. In a list, a color such as 112233 stays text.
  colors: >-
    {% set picked = color.get(color.active_choice) or color.get('Text')
       or usual[color.active_choice] if color is mapping else color %}
    {{ [picked ~ 'K' if picked is number else picked] }}
  percent: !input brightness
  glow: !input glow
  steps: !input steps
  duration: !input duration
  hold: !input hold
  cause: "{{ trigger.id | default('forward') }}"
  motion: "{{ cause in ['forward', 'backward'] }}"
  shown: "{{ (state_attr(light, 'brightness') or 0) / 2.55 }}"
  wipe: >-
    {{ dict(
      {'steps': steps} if steps else {},
      direction=cause if motion else 'forward',
      duration=duration,
    ) }}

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
  # Each of these cuts a wait short, which would leave the stairs lit for good.
  - trigger: homeassistant
    id: back
    event: start
  - trigger: state
    id: back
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
      - "{{ cause == 'saved' or not sensors or states[light] is none }}"
      - alias: Someone comes to stairs that are dark or at their glow
        and:
          - "{{ motion and has_value(light) and (shown == 0 or shown | round == glow) }}"
          - and: !input only_when
      - alias: The stairs are still lit from a wait that was cut short
        condition: template
        value_template: &still_lit >-
          {% set lit_at = as_timestamp(this.attributes.last_triggered, 0) %}
          {{ not motion and shown > 0 and lit_at > 0 and (cause == 'saved'
             or shown | round == percent and now().timestamp() - lit_at < hold + 3600) }}

actions:
  - if: "{{ states[light] is none }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The stairs could not be lit
          message: >-
            Edit `{{ this.entity_id }}`, and choose another **Light**. There is no
            `{{ light }}`.
      - stop: The light does not exist
  - if: "{{ not motion and not sensors }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The stairs have no motion sensor
          message: >-
            Edit `{{ this.entity_id }}`, and choose a sensor for **Motion at the first
            pixel**, for **Motion at the last pixel**, or for both.
      - stop: There is no motion sensor
  - action: persistent_notification.dismiss
    data:
      notification_id: "{{ this.entity_id }}"
  - or:
      - "{{ cause != 'saved' }}"
      - *still_lit
  - if: "{{ motion }}"
    then:
      - variables:
          worked: false
      - continue_on_error: true
        sequence:
          - action: fw1906_strip.wipe
            target:
              entity_id: !input light
            data: "{{ dict(wipe, color=colors[0], brightness_pct=percent) }}"
          - variables:
              worked: true
      - if: "{{ not worked }}"
        then:
          - action: persistent_notification.create
            data:
              notification_id: "{{ this.entity_id }}"
              title: The stairs could not be lit
              message: >-
                Edit `{{ this.entity_id }}`. Check that its **Color**, `{{ colors[0] }}`,
                is spelled right and is one that the light can show{{
                ', and that its **Steps** fit the light' if steps else '' }}.
          - stop: The light refused the color or the steps
  - variables:
      our_change: "{{ states[light].context.id }}"
  - alias: Wait until both ends have been quiet for long enough
    repeat:
      sequence:
        - wait_for_trigger:
            - trigger: state
              entity_id: !input first_sensor
              to: null
            - trigger: state
              entity_id: !input last_sensor
              to: null
            - trigger: template
              # Adaptive Lighting marks its changes with :al:, and is not a person.
              value_template: &taken_over >-
                {% set change = states[light].context.id %}
                {{ change != our_change and ':al:' not in change }}
          timeout:
            seconds: !input hold
        - if: *taken_over
          then:
            - stop: Someone else has changed the light
      until: "{{ not wait.completed and not sensors | select('is_state', 'on') | list }}"
  - action: fw1906_strip.wipe
    target:
      entity_id: !input light
    data: >-
      {{ dict(wipe, color=colors[0], brightness_pct=glow) if glow
         else dict(wipe, state='off') }}
