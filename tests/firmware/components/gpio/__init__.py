"""Stands in for ESPHome's GPIO, whose pins never change on the host platform."""
