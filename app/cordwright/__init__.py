"""Cordwright's library: MIDI, file formats and devices, without Qt.

Only the names in ``__all__`` are public. Every submodule is private and may change in any release.
"""

__all__ = ["__version__"]

__version__ = "0.1.0"
