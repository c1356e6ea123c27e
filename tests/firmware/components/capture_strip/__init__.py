"""A light for the host platform that records what would go on the wire."""
