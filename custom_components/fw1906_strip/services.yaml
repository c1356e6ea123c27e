# The action editor ticks every field that has a default, even in a folded section. So a
# field has one only where sending it is the same as leaving it out.
paint:
  target: &target
    entity:
      - integration: fw1906_strip
        domain: light
        # Half and pixel lights have no effects, which keeps them out of the picker.
        supported_features:
          - light.LightEntityFeature.EFFECT
      - integration: group
        domain: light
  fields:
    colors:
      required: true
      example: '["red", "#ff8800", "2700K"]'
      selector: &colors
        text:
          multiple: true
    mode:
      default: gradient
      selector:
        select:
          translation_key: paint_mode
          options: [gradient, blocks, repeat]
    first:
      selector: &pixel
        number:
          min: 1
          max: 8192
          mode: box
    last:
      selector: *pixel
    brightness: &brightness
      selector:
        number:
          min: 0
          max: 255
    brightness_pct: &brightness_pct
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    transition: &transition
      selector:
        number:
          min: 0
          max: 6553
          step: 0.1
          mode: box
          unit_of_measurement: s
    as_layer: &as_layer
      collapsed: true
      fields:
        expires:
          example: 10
          selector:
            duration:
        layer: &layer
          example: doorbell
          selector:
            text:
        priority:
          selector:
            number:
              min: 0
              max: 100

gauge:
  target: *target
  fields:
    value:
      required: true
      example: 75
      selector: &number
        number:
          step: any
          mode: box
    min:
      default: 0
      selector: *number
    max:
      default: 100
      selector: *number
    color: &color
      example: green
      selector:
        text:
    background:
      example: "#101040"
      selector:
        text:
    brightness: *brightness
    brightness_pct: *brightness_pct
    transition: *transition
    as_layer: *as_layer

wipe:
  target: *target
  fields:
    direction:
      default: forward
      selector:
        select:
          translation_key: direction
          options: [forward, backward, outward, inward]
    duration:
      default: 2
      selector:
        number:
          min: 0
          max: 6553
          step: 0.1
          mode: box
          unit_of_measurement: s
    state:
      default: "on"
      selector:
        select:
          translation_key: wipe_state
          options: ["on", "off"]
    steps:
      example: 3, 4, 5
      selector:
        text:
    color: *color
    brightness: *brightness
    brightness_pct: *brightness_pct
    transition: *transition
    as_layer: *as_layer

start_effect:
  target: *target
  fields:
    effect:
      example: rainbow
      selector:
        select:
          translation_key: effect
          mode: dropdown
          options:
            - rainbow
            - color_loop
            - breathe
            - comet
            - twinkle
            - candle
            - fire
            - white_drift
            - sunrise
            - sunset
            - aurora
            - ocean
            - forest
            - lava
            - storm
            - sparkle
            - chase
            - scanner
            - fireworks
            - tv
    speed:
      selector:
        number:
          min: 0.05
          max: 20
          step: 0.05
          mode: box
    colors:
      example: '["red", "gold"]'
      selector: *colors
    brightness: *brightness
    brightness_pct: *brightness_pct
    transition: *transition
    as_layer: *as_layer

clear_layer:
  target: *target
  fields:
    layer: *layer
    transition: *transition

dim:
  target: *target
  fields:
    direction:
      required: true
      selector:
        select:
          translation_key: dim_direction
          options: [up, down, stop]
    duration:
      default: 5
      selector:
        number:
          min: 0
          max: 6553
          step: 0.1
          mode: box
          unit_of_measurement: s
