# What only the build with four outputs has, since each other set of components is a whole build.

esphome:
  build_flags:
    - -fsanitize=address,undefined
    - -fno-sanitize-recover=all

ota:
  - platform: esphome
