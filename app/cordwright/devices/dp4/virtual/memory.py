"""What the virtual unit holds, and the changes that commands and dumps make to it."""

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import ALGORITHM, CATEGORIES, SECOND_HALVES
from cordwright.devices.dp4.firmware import preset_mark
from cordwright.devices.dp4.messages import CONFIG_GROUP, SYSTEM_GROUP, SYSTEM_SIZE, Code, Dump, Memory
from cordwright.devices.dp4.preset import BANK_SIZE, BLOCK_SIZE, BLOCKS, NAME, Field, Preset, Type
from cordwright.devices.dp4.virtual.arrangement import Cell, block, cells
from cordwright.devices.dp4.virtual.demo import demo_bank

# Where a real unit keeps each parameter is not known. Here a system parameter's number is its offset.
SYSEX_ID, RECEPTION_OFF = 50, 51
_SYSTEM_PARAMETERS = 64
_INDEPENDENT = 2


class Store:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.ram = {type: list(demo_bank(type, Memory.RAM, seed)) for type in Type}
        self.system = bytearray(SYSTEM_SIZE)
        self.buffer = bytearray(self.ram[Type.CONFIG][0].data)
        self.selected = bytes(self.buffer)
        """The edit buffer as it was before it was edited."""
        self.active = CONFIG_GROUP
        self.values: dict[tuple[int, int], int] = {}
        """The units' parameters that have been set since their algorithm was loaded."""

    @property
    def edit_buffer(self) -> Preset:
        return Preset(Type.CONFIG, bytes(self.buffer))

    def bank(self, type: Type, memory: Memory) -> list[Preset]:
        return self.ram[type] if memory == Memory.RAM else list(demo_bank(type, memory, self.seed))

    def keep(self, dump: Dump) -> None:
        for type, number, start, end in dump.pieces():
            if type is None:
                self.system[:] = dump.data[start:end]
            elif number is None:
                self.load(Preset(type, dump.data))
            elif number < BANK_SIZE:
                self.ram[type][number] = Preset(type, dump.data[start:end])

    def active_type(self) -> Type:
        """The type of preset that the active unit can load."""
        sources = self.edit_buffer.sources
        if self.active == CONFIG_GROUP:
            return Type.CONFIG
        if sources == 1:
            return Type.FOUR_UNIT
        return Type.TWO_UNIT if sources == 2 or (sources == 3 and self.active >= 2) else Type.ONE_UNIT

    def _place(self, type: Type) -> slice:
        start = BLOCKS[self.active - self.active % type.units if type != Type.CONFIG else 0]
        return slice(start, start + type.size - NAME.stop)

    def load(self, preset: Preset) -> None:
        self.buffer[self._place(preset.type)] = preset.data[NAME.stop :]
        self.buffer[: NAME.stop] = preset.data[: NAME.stop]
        self.selected, self.values = bytes(self.buffer), {}

    def active_preset(self) -> Preset:
        type = self.active_type()
        return Preset(type, bytes(self.buffer[: NAME.stop] + self.buffer[self._place(type)]))

    def limits(self, group: int, parameter: int) -> range:
        """Empty if there is no such parameter."""
        if group == SYSTEM_GROUP and parameter < _SYSTEM_PARAMETERS:
            return range({SYSEX_ID: 16, RECEPTION_OFF: 2}.get(parameter, 128))
        if group == CONFIG_GROUP and parameter < len(settings := config.settings(self.edit_buffer.sources)):
            return range(settings[parameter].maximum + 1)
        if group >= CONFIG_GROUP:
            return range(0)
        if parameter == ALGORITHM:
            return range(max(CATEGORIES) + 1)
        return cell.limits if (cell := self.cell(group, parameter)) else range(0)

    def cell(self, unit: int, parameter: int) -> Cell | None:
        return cells(self.seed, self.buffer[BLOCKS[unit]]).get(parameter)

    def _was_loaded_with(self, group: int, parameter: int, value: int) -> bool:
        """A real unit's preset reads as nonsense in our order. Those values are taken, so that it can be put back."""
        if group >= CONFIG_GROUP or not (cell := self.cell(group, parameter)) or not cell.place:
            return False
        is_same = (value - cell.read(self.selected[BLOCKS[group] :])) % 0x10000 == 0
        return is_same and self.selected[0] != preset_mark(self.seed)

    def value(self, group: int, parameter: int) -> int:
        if group == SYSTEM_GROUP:
            return self.system[parameter]
        if group == CONFIG_GROUP:
            return config.values(self.edit_buffer).get(parameter, 0)
        cell, held = self.cell(group, parameter), self.edit_buffer.block(group)
        return cell.read(held) if cell else held[0]

    def change(self, group: int, parameter: int, value: int) -> Code:
        if not (limits := self.limits(group, parameter)):
            return Code.BAD_ARGUMENT
        if value not in limits and not self._was_loaded_with(group, parameter, value):
            return Code.BAD_VALUE
        if group == SYSTEM_GROUP:
            self.system[parameter] = value
        elif group == CONFIG_GROUP:
            self._configure(config.settings(self.edit_buffer.sources)[parameter], value)
        elif parameter == ALGORITHM:
            return self._choose(group, value)
        elif cell := self.cell(group, parameter):
            self.values[group, parameter] = value
            cell.write(self.buffer, BLOCKS[group], value)
        return Code.DONE

    def _configure(self, setting: config.Setting, value: int) -> None:
        if setting == config.SOURCES and value != self.buffer[setting.field]:
            self.buffer[Field.AB_TO_CD] = _INDEPENDENT if value else config.SERIAL
            self.buffer[Field.AB_ROUTING] = self.buffer[Field.CD_ROUTING] = config.SERIAL
        self.buffer[:] = setting.set_in(self.edit_buffer, value).data

    def _choose(self, unit: int, number: int) -> Code:
        second = next((each for each, first in SECOND_HALVES.items() if first == number), None)
        if number not in CATEGORIES or number in SECOND_HALVES or (second and unit % 2):
            return Code.BAD_VALUE
        chosen = {unit: number}
        if second:
            chosen[unit + 1] = second
        elif self.buffer[BLOCKS[unit | 1]] in SECOND_HALVES:
            chosen[unit ^ 1] = 0
        for each, loaded in chosen.items():
            self.buffer[BLOCKS[each] : BLOCKS[each] + BLOCK_SIZE] = block(self.seed, loaded)
        self.values = {address: value for address, value in self.values.items() if address[0] not in chosen}
        return Code.DONE
