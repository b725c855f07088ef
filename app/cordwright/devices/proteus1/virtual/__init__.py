"""Private. The unit in software."""
