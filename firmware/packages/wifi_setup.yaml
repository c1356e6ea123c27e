# Ways to give the bridge a Wi-Fi network: Improv over USB, and an access point while it has none.

packages:
  - !include wifi.yaml
  - !include
    file: improv.yaml
    condition: ${serial_is_free}

wifi:
  ap: {}

captive_portal:
