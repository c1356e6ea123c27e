"""Stands in for ESPHome's RMT strip on the host platform, and records its pin."""
