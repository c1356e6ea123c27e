"""A real Home Assistant and a simulated strip, for the demo, tests and benchmarks."""
