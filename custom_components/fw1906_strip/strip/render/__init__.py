"""What the pixels show at a time."""
