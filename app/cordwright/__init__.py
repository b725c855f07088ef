"""Cordwright's library: MIDI, file formats and devices, without Qt. docs/scripting.md describes it.

Only the names in ``__all__`` are public. Every submodule is private and may change in any release.
"""

__all__ = [
    "BankChange", "CordwrightError", "Difference", "Match", "Snapshot", "SnapshotUnit", "Sound", "__version__",
    "batch_edit", "compare", "compare_banks", "demo_sounds", "export_names", "morph", "read", "read_snapshot", "save",
    "similar", "variations",
]  # fmt: skip

__version__ = "0.4.1"

_HOMES = {
    "errors": ("CordwrightError",),
    "scripting.sound": ("Sound",),
    "scripting.files": ("demo_sounds", "export_names", "read", "save"),
    "scripting.finding": ("BankChange", "Difference", "Match", "compare", "compare_banks", "similar"),
    "scripting.making": ("batch_edit", "morph", "variations"),
    "scripting.snapshots": ("Snapshot", "SnapshotUnit", "read_snapshot"),
}


def __getattr__(name: str) -> object:
    import importlib

    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
