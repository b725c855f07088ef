"""Private. The Librarian page."""
