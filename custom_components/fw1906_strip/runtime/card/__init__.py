"""What the card asks for."""
