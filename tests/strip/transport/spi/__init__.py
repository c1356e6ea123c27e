"""Tests of strips on a local SPI bus."""
