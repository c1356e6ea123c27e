"""What was asked of the pixels, and what the lights report."""
