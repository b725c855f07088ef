"""Working a unit by typed words: its parameters, and its front panel. A family may offer either, or neither."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import Generic, NamedTuple, TypeVar

from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import SAVING_AT_THE_PANEL, Footprint
from cordwright.model.parameter import Parameter, Table
from cordwright.model.parameter_words import look_up
from cordwright.model.unit import Unit

_Client = TypeVar("_Client", bound=Unit)
_Button = TypeVar("_Button", bound=Enum)


class Part(NamedTuple):
    """Which layer's, and which channel's, trigger's or knob's, parameters are meant. Each counts from 1."""

    layer: int | None = None
    element: int | None = None


class Listing(NamedTuple):
    title: str
    """Empty if there is only one."""
    parameters: Sequence[Parameter]


class ParameterAccess(ABC, Generic[_Client]):
    """Each word is a parameter's ID or name. It raises ``UsageError`` for one that the unit cannot have."""

    tables: tuple[Table, ...]

    def knows(self, word: str) -> bool:
        return look_up(word, *self.tables) is not None

    def listing(self) -> Iterable[Listing]:
        listed = (each for table in self.tables for each in table.values())
        return [Listing("", sorted(listed, key=lambda each: each.id))]

    async def listing_on(self, client: _Client, part: Part) -> Iterable[Listing]:
        """For a family whose parameters depend on what the unit holds."""
        return self.listing()

    @abstractmethod
    async def get(self, client: _Client, words: Sequence[str], part: Part) -> list[tuple[int, int]]:
        """Each one's ID and value."""

    @abstractmethod
    async def set(self, client: _Client, typed: Sequence[tuple[str, str]], part: Part, copies: SafetyCopies) -> None:
        """``typed`` has each word with its value. It raises unless they read back."""


class Risk(NamedTuple):
    """What a button can change with no copy kept."""

    footprint: Footprint
    words: str
    """They follow "can"."""


OVERWRITING = Risk(SAVING_AT_THE_PANEL, "overwrite a slot")


class FrontPanel(ABC, Generic[_Client, _Button]):
    buttons: Mapping[str, _Button]
    """Those of all its models, by their typed names."""
    risks: Mapping[_Button, Risk]
    has_display = False
    """Whether its display can be read and written."""

    def buttons_of(self, client: _Client) -> Mapping[str, _Button]:
        return self.buttons

    @abstractmethod
    async def operate(
        self, client: _Client, held: Sequence[_Button], pressed: Sequence[_Button], clicks: int | None
    ) -> None:
        """Press buttons in turn and then turn the data encoder, while others are held."""

    async def read_display(self, client: _Client) -> Sequence[str]:
        raise NotImplementedError

    def write_display(self, client: _Client, lines: Sequence[str]) -> None:
        raise NotImplementedError
