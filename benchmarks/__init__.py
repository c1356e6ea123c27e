"""Measures the integration in a real Home Assistant, beside baselines."""

# It must come before voluptuous, which it replaces.
import homeassistant  # noqa: F401
