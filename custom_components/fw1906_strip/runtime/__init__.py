"""A strip inside Home Assistant."""
