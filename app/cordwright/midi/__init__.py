"""Private. MIDI bytes: framing, ports and the paced link."""
