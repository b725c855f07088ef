# What type checkers and editors see of the names that __init__.py loads when they are first used.
from cordwright.errors import CordwrightError
from cordwright.scripting.files import demo_sounds, export_names, read, save
from cordwright.scripting.finding import BankChange, Difference, Match, compare, compare_banks, similar
from cordwright.scripting.making import batch_edit, morph, variations
from cordwright.scripting.snapshots import Snapshot, SnapshotUnit, read_snapshot
from cordwright.scripting.sound import Sound

__all__ = [
    "BankChange", "CordwrightError", "Difference", "Match", "Snapshot", "SnapshotUnit", "Sound", "__version__",
    "batch_edit", "compare", "compare_banks", "demo_sounds", "export_names", "morph", "read", "read_snapshot", "save",
    "similar", "variations",
]  # fmt: skip

__version__: str
