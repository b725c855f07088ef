"""Private. Bytes in, values out."""
