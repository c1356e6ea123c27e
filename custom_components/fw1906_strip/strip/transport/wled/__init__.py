"""Stock WLED, 0.14 to 16, as a bridge."""
