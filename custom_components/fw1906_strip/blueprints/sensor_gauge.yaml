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
            supported_features: [light.LightEntityFeature.EFFECT]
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
      description: >-
        The color of the bar. As text, it is a name such as `lime`, a code such
        as `#ff8800`, or a white such as `2700K`.
      default: &usual
        active_choice: Color
        Color: [0, 255, 0]
        White: 2700
        Text: lime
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
  minimum: !input minimum
  maximum: !input maximum
  color: !input color
  usual: *usual
  # A tab can be left empty. In a list, a color such as 112233 stays text.
  colors: >-
    {% set picked = color.get(color.active_choice) or color.get('Text')
       or usual[color.active_choice] if color is mapping else color %}
    {{ [picked ~ 'K' if picked is number else picked] }}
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
  - trigger: event
    id: saved
    event_type: automation_reloaded

conditions:
  - "{{ not is_state(light, 'unavailable') }}"
  - alias: Saving another automation does not bring back a bar that was turned off
    condition: template
    value_template: >-
      {{ trigger.id | default('') != 'saved'
         or now() - as_datetime(this.last_changed) < timedelta(seconds=10) }}

actions:
  - if: "{{ states[light] is none }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The gauge could not be drawn
          message: >-
            Edit `{{ this.entity_id }}`, and choose another **Light**. There is no
            `{{ light }}`.
      - stop: The light does not exist
  - variables:
      has_number: "{{ states(sensor) | is_number }}"
      worked: false
  - continue_on_error: true
    sequence:
      # An empty bar is dark too, but a turn-off would also end the notices on the light.
      - if: "{{ has_number or without_value == 'turn_off' }}"
        then:
          - action: fw1906_strip.gauge
            target:
              entity_id: !input light
            data: >-
              {{ {
                'value': states(sensor) if has_number else minimum,
                'min': minimum,
                'max': maximum,
                'color': colors[0],
                'brightness_pct': percent,
              } }}
      - variables:
          worked: true
  - if: "{{ worked }}"
    then:
      - action: persistent_notification.dismiss
        data:
          notification_id: "{{ this.entity_id }}"
    else:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: The gauge could not be drawn
          message: >-
            Edit `{{ this.entity_id }}`.
            {% if minimum == maximum -%}
            Give **Empty at** and **Full at** different values.
            {%- else -%}
            Check that its **Color**, `{{ colors[0] }}`, is spelled right and is
            one that the light can show.
            {%- endif %}
