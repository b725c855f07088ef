"""Having another core load Qt's libraries and the font list, while this one runs PySide's own Python."""

import contextlib
import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from importlib.machinery import PathFinder
from pathlib import Path

_LIBRARIES = ("lib/libQt6Widgets.so.6", "lib/libQt6XcbQpa.so.6")


def _load(qt: Path) -> None:
    # Nothing depends on this: whatever fails here, Qt tries again and reports.
    with contextlib.suppress(OSError, AttributeError):
        dlopen = ctypes.CDLL(None).dlopen  # called as a C function, it lets go of the GIL
        for name in _LIBRARIES:
            dlopen(os.fsencode(qt / name), os.RTLD_LAZY)
        ctypes.CDLL("libfontconfig.so.1").FcInit()


@contextlib.contextmanager
def preloading() -> Iterator[None]:
    found = PathFinder.find_spec("PySide6") if sys.platform == "linux" else None
    loader = (
        threading.Thread(target=_load, args=[Path(found.origin).with_name("Qt")]) if found and found.origin else None
    )
    if loader:
        loader.start()
    try:
        yield
    finally:
        if loader:
            loader.join()
