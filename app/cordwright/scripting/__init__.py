"""Private. What ``cordwright`` exports is written here: import it from there."""
