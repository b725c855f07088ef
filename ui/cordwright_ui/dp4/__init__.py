"""Private. The DP/4's pages."""

from cordwright_ui.models.page import PageEntry

PAGES: tuple[PageEntry, ...] = ()
