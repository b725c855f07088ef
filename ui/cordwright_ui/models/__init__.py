"""Private. State, and the work behind the window. Nothing here draws."""
