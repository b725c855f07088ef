"""Putting off a slow import until after the first paint, without touching the modules that name it."""

import contextlib
import importlib
import sys
from collections.abc import Iterator
from types import ModuleType


@contextlib.contextmanager
def deferred(name: str) -> Iterator[None]:
    """Meanwhile ``import name`` gives a stand-in, which imports the real module when it is first used.

    importlib's LazyLoader will not do: a second ``import`` statement sets it off.
    """
    stand_in = ModuleType(name)

    def withdraw() -> None:
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]

    def fetch(attribute: str) -> object:
        withdraw()
        return getattr(importlib.import_module(name), attribute)

    vars(stand_in)["__getattr__"] = fetch
    sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        withdraw()
