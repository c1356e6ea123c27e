# Wi-Fi that suits a stream of frames. A `wifi` key makes an Ethernet board invalid.

wifi:
  # A reboot would turn the strip dark, and a dozing radio delays frames.
  reboot_timeout: 0s
  power_save_mode: none
  # Packets are lost while it scans for a better access point.
  post_connect_roaming: false
