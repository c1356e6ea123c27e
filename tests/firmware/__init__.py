"""Tests of the ESPHome bridge."""
