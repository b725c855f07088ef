"""The Proteus 2000 family in the footprint test."""

from tests.footprint import proteus2000_editor, proteus2000_pages, proteus2000_station, proteus2000_typed  # noqa: F401  they add operations
from tests.footprint.proteus2000_rack import SUBJECT

__all__ = ["SUBJECT"]
