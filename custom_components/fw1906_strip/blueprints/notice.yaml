blueprint:
  name: Notice
  description: >-
    Shows a color over a strip for a while, for the doorbell, the washer or a
    timer. Afterwards the strip shows what it would have shown, even if that is
    nothing.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    light:
      name: Light
      description: The strip or segment that shows the notice.
      selector:
        entity:
          filter:
            integration: fw1906_strip
            domain: light
            supported_features: [light.LightEntityFeature.EFFECT]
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
      default:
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
      description: How long the notice stays.
      default:
        hours: 0
        minutes: 0
        seconds: 10
      selector:
        duration:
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
          description: Of two notices at the same time, the higher is on top.
          default: 50
          selector:
            number:
              min: 0
              max: 100

mode: queued

variables:
  color: !input color
  style: !input style
  percent: !input brightness
  duration: !input duration
  priority: !input priority
  end_when: !input end_when
  # Triggers from an input cannot be given an id, so their place tells them apart.
  ends: >-
    {{ trigger.idx is defined
       and trigger.idx | int < (1 if end_when is mapping else end_when | count) }}
  # A layer's name has at most 64 characters.
  layer: "{{ this.entity_id[-64:] }}"

triggers:
  - triggers: !input end_when
  - triggers: !input show_when

conditions:
  - or:
      - "{{ ends }}"
      - and: !input only_when

actions:
  - if: "{{ ends }}"
    then:
      - action: fw1906_strip.clear_layer
        target:
          entity_id: !input light
        data:
          layer: "{{ layer }}"
    else:
      - action: fw1906_strip.{{ 'paint' if style == 'steady' else 'start_effect' }}
        target:
          entity_id: !input light
        data: >-
          {% set picked = color.get(color.active_choice, color.get('Text'))
             if color is mapping else color %}
          {{ dict(
            {} if style == 'steady' else {'effect': style},
            colors=[picked ~ 'K' if picked is number else picked],
            brightness_pct=percent,
            layer=layer,
            expires=duration,
            priority=priority,
          ) }}
