"""What a strip is made of: chips, their wiring, and where each pixel is."""
