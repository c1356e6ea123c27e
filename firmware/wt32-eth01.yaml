# A bridge on a WT32-ETH01, with Ethernet. Take it as a remote package: see docs/esphome.md.

substitutions:
  pin: GPIO4
  board_file: wt32-eth01.yaml

packages:
  - !include packages/device.yaml

ethernet:
  type: LAN8720
  mdc_pin: GPIO23
  mdio_pin: GPIO18
  clk:
    pin:
      number: GPIO0
      ignore_strapping_warning: true
    mode: CLK_EXT_IN
  phy_addr: 1
  power_pin: GPIO16
