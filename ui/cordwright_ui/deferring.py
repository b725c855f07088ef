"""Putting off slow imports, without touching the modules that name them."""

import builtins
import contextlib
import importlib
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PYSIDE_TOOLS, _STUB_WRITERS = "shibokensupport.signature.lib", ("enum_sig", "pyi_generator")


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
        try:
            return getattr(importlib.import_module(name), attribute)
        except ModuleNotFoundError as error:  # PySide probes every module when a call is wrong, and aborts on this
            raise AttributeError(attribute) from error

    vars(stand_in).update(__getattr__=fetch, __spec__=ModuleSpec(name, None))
    sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        withdraw()


@contextlib.contextmanager
def lean_pyside() -> Iterator[None]:
    """For PySide's first import, which sets up two things that we never use and that are slow.

    Its writers of .pyi files are compiled from source at every start. Its import hook, which is gone again after this
    block, reads every module's source in search of ``__feature__``.
    """
    plain_import = builtins.__import__

    def sparing_import(name: str, *details: Any, **more: Any) -> ModuleType:
        if name == _PYSIDE_TOOLS:  # not sooner: PySide begins by clearing its own names from sys.modules
            for writer in _STUB_WRITERS:
                stack.enter_context(deferred(f"{name}.{writer}"))
        return plain_import(name, *details, **more)

    with contextlib.ExitStack() as stack:
        stack.callback(setattr, builtins, "__import__", plain_import)
        builtins.__import__ = sparing_import
        yield
