blueprint:
  name: Notice
  description: >-
    Shows a color over strips for a while, for the doorbell, the washer or a
    timer. Afterwards each strip shows what it would have shown, even if that is
    nothing.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      # The form cannot show a saved single light in a picker for several.
      name: Light
      description: The strip or segment that shows the notice.
      default: ""
      selector:
        entity:
          filter: &strips
            integration: fw1906_strip
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
    targets:
      name: More lights or areas
      description: These show it too. With any of them, the light above may be left empty.
      default: {}
      selector:
        target:
          entity: *strips
    show_when:
      name: Show when
      description: What the notice is about, such as the doorbell ringing.
      selector:
        trigger:
    color:
      name: Color
      description: >-
        The color of the notice. As text, it is a name such as `blue`, a code such
        as `#ff8800`, or a white such as `2700K`.
      default: &usual
        active_choice: Color
        Color: [0, 0, 255]
        White: 2700
        Text: blue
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
    style:
      name: Style
      description: How the color is shown.
      default: steady
      selector:
        select:
          mode: dropdown
          options:
            - { value: steady, label: Steady }
            - { value: breathe, label: Breathe }
            - { value: comet, label: Comet }
            - { value: twinkle, label: Twinkle }
    brightness:
      name: Brightness
      description: How bright the notice is, whatever the light is set to.
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    duration:
      name: Duration
      description: How long the notice stays. It must be more than 0.
      default:
        hours: 0
        minutes: 0
        seconds: 10
      selector:
        duration:
    stay:
      name: Stay when the light is turned off
      description: >-
        For a notice that must not be missed, such as the washer's. Otherwise turning
        the light off ends it.
      default: false
      selector:
        boolean:
    more:
      name: More options
      collapsed: true
      input:
        end_when:
          name: End early when
          description: What makes the notice needless, such as the washer's door opening.
          default: []
          selector:
            trigger:
        only_when:
          name: Only when
          description: Conditions for showing it, such as someone being awake.
          default: []
          selector:
            condition:
        priority:
          name: Priority
          description: >-
            Of two notices at the same time, the higher is on top. One over 50 always
            stays when the light is turned off.
          default: 50
          selector:
            number:
              min: 0
              max: 100

mode: queued

variables:
  light: !input light
  targets: !input targets
  target: >-
    {% set lights = [light, (targets or {}).get('entity_id')] | flatten | select | list %}
    {{ dict(targets or {}, entity_id=lights) }}
  has_target: "{{ target.values() | select | list | count > 0 }}"
  missing: >-
    {% set found = namespace(missing=[]) %}
    {% for one in target.entity_id if '.' in one and states[one] is none %}
      {% set found.missing = found.missing + [one] %}
    {% endfor %}
    {{ found.missing }}
  color: !input color
  usual: *usual
  # A tab can be left empty. In a list, a color such as 112233 stays text.
  colors: >-
    {% set picked = color.get(color.active_choice) or color.get('Text')
       or usual[color.active_choice] if color is mapping else color %}
    {{ [picked ~ 'K' if picked is number else picked] }}
  style: !input style
  percent: !input brightness
  duration: !input duration
  stay: !input stay
  chosen_priority: !input priority
  # A turn-off clears the layers of priority 50 and under.
  priority: "{{ [chosen_priority, 51 if stay else 0] | max }}"
  show_when: !input show_when
  end_when: !input end_when
  # Triggers from an input cannot be given an id, so their place tells them apart.
  cause: >-
    {% set place = trigger.idx | default(-1) | int %}
    {% if place == 0 %} saved
    {% elif 0 < place <= (1 if end_when is mapping else end_when | count) %} end
    {% else %} show
    {% endif %}
  # A layer's name has at most 64 characters.
  layer: "{{ this.entity_id[-64:] }}"

triggers:
  - trigger: event
    event_type: automation_reloaded
  - triggers: !input end_when
  - triggers: !input show_when

conditions:
  - alias: Saving another automation changes nothing
    condition: template
    value_template: >-
      {{ cause != 'saved'
         or now() - as_datetime(this.last_changed) < timedelta(seconds=10) }}
  - or:
      - "{{ cause != 'show' }}"
      - and: !input only_when

actions:
  - variables:
      worked: false
  - continue_on_error: true
    choose:
      - conditions: "{{ cause == 'end' }}"
        sequence:
          - action: fw1906_strip.clear_layer
            target: "{{ target }}"
            data:
              layer: "{{ layer }}"
          - stop: The notice has ended
      - conditions: "{{ has_target and duration | string is search('[1-9]') }}"
        sequence:
          - if: "{{ cause == 'saved' }}"
            then:
              - alias: Try the color on a layer that nobody sees
                action: fw1906_strip.paint
                target: "{{ target }}"
                data: >-
                  {{ dict(colors=['transparent'] + colors, mode='repeat', last=1,
                          expires=0, transition=0) }}
            else:
              - action: fw1906_strip.{{ 'paint' if style == 'steady' else 'start_effect' }}
                target: "{{ target }}"
                data: >-
                  {{ dict(
                    {} if style == 'steady' else {'effect': style},
                    colors=colors,
                    brightness_pct=percent,
                    layer=layer,
                    expires=duration,
                    priority=priority,
                  ) }}
          - variables:
              worked: true
  - if: "{{ worked and show_when | count > 0 and not missing }}"
    then:
      - action: persistent_notification.dismiss
        data:
          notification_id: "{{ this.entity_id }}"
    else:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: A notice cannot be shown
          message: >-
            Edit `{{ this.entity_id }}`.
            {% if not has_target -%}
            Choose a **Light**, or **More lights or areas**.
            {%- elif missing -%}
            There is no `{{ missing[0] }}`. Choose another light.
            {%- elif not show_when -%}
            Add a trigger under **Show when**.
            {%- elif duration | string is not search('[1-9]') -%}
            Its **Duration** is 0. Set how long the notice stays.
            {%- else -%}
            Check that its **Color**, `{{ colors[0] }}`, is spelled right and is one that
            the lights can show. If it is, the automation's trace has the reason.
            {%- endif %}
