# A bridge on Wi-Fi, from a copy of this folder. It needs Wi-Fi credentials and `pin`.

substitutions:
  components_folder: components

packages:
  - !include bridge.yaml
  - !include wifi.yaml

external_components:
  - source:
      type: local
      path: ${components_folder}
