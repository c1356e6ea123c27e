"""Transports, live input and the supply's switch."""
