"""Private. The user's files and the copies that keep sounds safe."""
