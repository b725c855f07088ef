"""Private. The few types that every device family shares."""
