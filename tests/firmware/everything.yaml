# What only the build with four outputs has, since each other set of components is a whole build.

esphome:
  build_flags:
    - -fsanitize=address,undefined
    - -fno-sanitize-recover=all
  on_boot:
    # Just before the network starts, and holding it up for as long as a test likes.
    priority: 301
    then:
      - lambda: while (bench::controls().network_held != 0) delay(1);

ota:
  - platform: esphome
