"""From what was asked of the pixels to the bytes of a frame, without Home Assistant."""
