"""Private. The page for Yamaha's consoles."""

from cordwright.devices.yamaha.kinds import KINDS
from cordwright_ui.models.page import PageEntry

PAGES = (PageEntry("Console", "cordwright_ui.yamaha.page:ConsolePage", tuple(kind.key for kind in KINDS)),)
