"""Callbacks for the parts that cannot use Qt's signals."""

from collections.abc import Callable
from typing import Generic, TypeVarTuple

_Arguments = TypeVarTuple("_Arguments")


class Event(Generic[*_Arguments]):
    def __init__(self) -> None:
        self._listeners: list[Callable[[*_Arguments], object]] = []

    def connect(self, listener: Callable[[*_Arguments], object]) -> None:
        self._listeners.append(listener)

    def disconnect(self, listener: Callable[[*_Arguments], object]) -> None:
        if listener in self._listeners:
            self._listeners.remove(listener)

    def emit(self, *arguments: *_Arguments) -> None:
        for listener in tuple(self._listeners):
            listener(*arguments)
