"""The supply, and what the strip draws from it."""
