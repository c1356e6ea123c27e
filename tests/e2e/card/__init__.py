"""The card in headless Chromium, with a real Home Assistant and a simulated strip."""
