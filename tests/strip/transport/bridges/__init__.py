"""Tests of the network transports, against simulated bridges on loopback."""
