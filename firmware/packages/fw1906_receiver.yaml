# The receiver, from a copy of the component beside your file. It needs a light called `strip`.

substitutions:
  components_folder: components

packages:
  - !include bridge.yaml

external_components:
  - source:
      type: local
      path: ${components_folder}
