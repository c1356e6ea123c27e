# A whole bridge but for its network, taken from the repository. It needs `pin` and `board_file`.

substitutions:
  # A local path would be relative to the user's file, so the component comes by git too.
  repository: https://github.com/OWNER/fw1906_strip
  ref: main
  # Bridges that are flashed with one image need different names.
  factory_image: false

packages:
  - !include bridge.yaml

external_components:
  - source:
      type: git
      url: ${repository}
      ref: ${ref}
      path: firmware/components
    components: [fw1906_bridge]

esphome:
  name_add_mac_suffix: ${factory_image}
  project:
    name: fw1906_strip.bridge
    version: 2.0.0

api:
  # Without a key here, Home Assistant sets one when it adds the device.
  encryption:
  # A reboot would turn the strip dark while Home Assistant is away.
  reboot_timeout: 0s

# The component locks these: with the API's key, or else whenever the bridge is not open.
ota:
  - platform: esphome
    id: updates

dashboard_import:
  package_import_url: github://OWNER/fw1906_strip/firmware/${board_file}@main
