"""The messages of E-MU's editor protocol, as values. ``codec`` turns them into bytes and back."""

from enum import IntEnum
from typing import ClassVar, NamedTuple, Self, dataclass_transform

from cordwright.devices.proteus2000.protocol.panel import StationButton

USER_ROM = 0


class Slot(NamedTuple):
    number: int
    rom: int = USER_ROM


EDIT_BUFFER = Slot(-1)


class Rom(NamedTuple):
    id: int
    presets: int
    instruments: int


class NameKind(IntEnum):
    PRESET = 1
    INSTRUMENT = 2
    ARP = 3
    SETUP = 4
    DEMO = 5
    RIFF = 6


@dataclass_transform(frozen_default=True)
class Message:
    """A frozen record of the fields that a subclass annotates.

    Dataclasses would do the same, but generating one takes half a millisecond of every start.
    """

    __match_args__: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls.__match_args__ = tuple(cls.__annotations__)  # type: ignore[misc]

    def __init__(self, *values: object) -> None:
        vars(self).update(zip(self.__match_args__, values, strict=True))

    def but(self, **changes: object) -> Self:
        return type(self)(*(vars(self) | changes).values())

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((type(self), *vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}{tuple(vars(self).values())}"


class ParameterEdit(Message):
    """Also the reply to a request for parameters."""

    values: tuple[tuple[int, int], ...]


class ParameterRequest(Message):
    ids: tuple[int, ...]


class LimitsReply(Message):
    id: int
    minimum: int
    maximum: int
    default: int
    read_only: int


class LimitsRequest(Message):
    id: int


class Configuration(Message):
    user_presets: int
    roms: tuple[Rom, ...]


class ConfigurationRequest(Message):
    pass


class NameReply(Message):
    kind: int
    number: int
    rom: int
    name: str


class NameRequest(Message):
    kind: int
    number: int
    rom: int


class PresetHeader(Message):
    closed_loop: bool
    number: int
    size: int
    counts: tuple[int, ...]
    rom: int


class PresetPacket(Message):
    closed_loop: bool
    number: int
    data: bytes
    checksum: int


class PresetRequest(Message):
    closed_loop: bool
    number: int
    rom: int


class ArpDump(Message):
    number: int
    steps: int
    values_per_step: int
    loop_point: int
    name: str
    data: bytes
    rom: int


class ArpRequest(Message):
    number: int
    rom: int


class PartialDump(Message):
    part: int
    data: bytes


class PartialRequest(Message):
    """The words are the preset, a layer if the part is of one, and the ROM."""

    part: int
    words: tuple[int, ...]


class ProgramMap(Message):
    presets: tuple[int, ...]
    roms: tuple[int, ...]


class ProgramMapRequest(Message):
    pass


class GenericRequest(Message):
    version: int
    type: int
    subtype: int
    number: int
    rom: int


class GenericDump(Message):
    version: int
    type: int
    subtype: int
    number: int
    rom: int
    groups: int
    words: tuple[int, ...]


class Copy(Message):
    command: int
    words: tuple[int, ...]


class Randomize(Message):
    number: int
    rom: int


class RandomizeFromSeed(Message):
    number: int
    rom: int
    seed: int


class SetupDump(Message):
    counts: tuple[int, ...]
    data: bytes


class SetupRequest(Message):
    pass


class Error(Message):
    command: int
    detail: int


class Ack(Message):
    packet: int


class Nak(Message):
    packet: int


class Cancel(Message):
    pass


class Wait(Message):
    pass


class EndOfFile(Message):
    pass


class OpenPanel(Message):
    pass


class ClosePanel(Message):
    pass


class ButtonEvent(Message):
    button: int
    pressed: bool


class StationEvent(Message):
    """A button that only a Command Station has."""

    button: StationButton
    pressed: bool


class RotaryEvent(Message):
    """Clicks turned, for the data encoder; the position, for a knob."""

    rotary: int
    value: int


class LedEvent(Message):
    led: int
    state: int


class Screen(Message):
    """``custom`` says which glyph of the palette each of the lowest character codes stands for."""

    rows: int
    columns: int
    custom: bytes
    characters: bytes


class ScreenRequest(Message):
    pass


class Palette(Message):
    glyphs: tuple[bytes, ...]


class PaletteRequest(Message):
    pass


class Unknown(Message):
    """A command that is not in our table."""

    body: bytes


class Malformed(Message):
    """A known command that is cut off or of the wrong length."""

    body: bytes
