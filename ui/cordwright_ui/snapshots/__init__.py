"""The Snapshots window."""
