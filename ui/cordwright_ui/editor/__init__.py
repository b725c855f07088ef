"""Private. The Edit page."""
