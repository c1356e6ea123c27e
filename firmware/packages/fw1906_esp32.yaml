# A bridge on Wi-Fi, from a copy of this folder. It needs Wi-Fi credentials and `pin`.

packages:
  - !include fw1906_receiver.yaml
  - !include outputs.yaml
  - !include wifi.yaml
