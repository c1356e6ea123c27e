"""Stand-ins for the devices at the other end, written from their sources."""
