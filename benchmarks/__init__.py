"""Speed and memory, each measured against a yardstick taken in the same run."""
