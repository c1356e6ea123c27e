"""The ways that a frame reaches a strip, without Home Assistant."""
