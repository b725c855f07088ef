"""Private. Finding, comparing and making sounds."""
