"""The Proteus 2000 family in the footprint test."""

from tests.footprint import (  # noqa: F401  they add operations
    proteus2000_editor,
    proteus2000_pages,
    proteus2000_sequences,
    proteus2000_station,
    proteus2000_typed,
)
from tests.footprint.proteus2000_rack import SUBJECT

__all__ = ["SUBJECT"]
