"""Fixtures for an SPI bus without hardware."""

import pytest

from .fake_spidev import fake_spidev


@pytest.fixture
def spidev(tmp_path):
    with fake_spidev(tmp_path) as fake:
        yield fake
