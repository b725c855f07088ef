"""Private. One folder for each device family, and their registry."""
