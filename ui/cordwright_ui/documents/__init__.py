"""Pages that edit one patch of any family. Private."""
