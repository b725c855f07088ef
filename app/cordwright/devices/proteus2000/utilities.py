"""The unit's own commands: its copy utilities and its randomizer."""

from typing import NamedTuple

from cordwright.devices.proteus2000 import memories
from cordwright.devices.proteus2000.banks import ARPS, SETUP, UnitBanks
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol import parts
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.tables import models
from cordwright.errors import CordwrightError
from cordwright.model.patch import Patch, in_quotes

COPIES = {
    "preset": parts.COPY_PRESET,
    **{name: part.copy for name, part in parts.PARTS.items() if part.copy},
    "arp-pattern": parts.COPY_ARP_PATTERN,
    "setup": parts.COPY_SETUP,
    "pattern": parts.COPY_PATTERN,
    "song": parts.COPY_SONG,
}
_FLASH_TIME = 1.0


def copies_a_layer(what: str) -> bool:
    return what in parts.PARTS and parts.PARTS[what].is_of_a_layer


class CopyOrder(NamedTuple):
    """A number of -1 is the edit buffer, or the current setup."""

    what: str
    source: m.Slot
    destination: int
    source_layer: int = 0
    destination_layer: int = 0

    def message(self) -> m.Copy:
        (number, rom), command = self.source, COPIES[self.what]
        if copies_a_layer(self.what):
            return m.Copy(command, (number, self.source_layer, self.destination, self.destination_layer, rom))
        return m.Copy(command, (number, self.destination) if self.what == "setup" else (number, self.destination, rom))

    def check(self, client: Client) -> None:
        if self.what in ("pattern", "song") and client.identity.member not in models.COMMAND_STATIONS:
            raise CordwrightError(f"The {client.model} has no {self.what}s. Only Command Stations do.")
        if self.what == "setup" and (self.source.number < 0) == (self.destination < 0):
            raise CordwrightError("A setup is copied to or from the current one. Give -1 for just one of the two.")
        if self.source.rom not in (m.USER_ROM, *(rom.id for rom in client.configuration.roms)):
            raise CordwrightError(f"The {client.model} lacks {models.rom_title(self.source.rom)}. Choose a fitted ROM.")
        sizes = {"arp-pattern": ARPS.size, "setup": UnitBanks(client).stored_setups.size, "pattern": 1024, "song": 512}
        size = sizes.get(self.what, client.configuration.user_presets)
        first = 0 if self.what in ("arp", "arp-pattern") else -1
        if not first <= self.destination < size:
            raise CordwrightError(f"There is no such place to copy to. Choose one from {first} to {size - 1}.")

    async def read_destination(self, client: Client) -> Patch | None:
        """None for patterns and songs, which SysEx cannot read."""
        unit = UnitBanks(client)
        if self.what in ("pattern", "song"):
            return None
        if self.what == "setup":
            return await unit.read(SETUP if self.destination < 0 else unit.stored_setups, max(0, self.destination))
        if self.what == "arp-pattern":
            return await unit.read(ARPS, self.destination)
        return preset_patch((await client.read_preset(m.Slot(self.destination))).for_file())

    def source_name(self) -> str:
        if self.source.number < 0:
            return "the current setup" if self.what == "setup" else "the edit buffer"
        return f"number {self.source.number:03} of {models.rom_name(self.source.rom)}"

    def question(self, old: Patch | None) -> str:
        if old is None:
            return f"Overwrite {self.what} {self.destination}? It cannot be read, so no copy of it can be kept."
        live = "the current setup" if self.what == "setup" else "the edit buffer"
        place = live if self.destination < 0 else f"{old.kind} {self.destination:03}"
        part = f"the {self.what} of " if self.what in parts.PARTS else ""
        return f"Overwrite {part}{place}, {in_quotes(old.name)}? A copy of it is kept."

    async def carry_out(self, client: Client) -> None:
        if self.what == "setup" and self.destination < 0:
            await memories.load_setup(client, self.source.number)
        else:
            await _command(client, self.message())


async def randomize(client: Client, seed: int | None = None, slot: m.Slot = m.EDIT_BUFFER) -> None:
    await _command(client, m.Randomize(*slot) if seed is None else m.RandomizeFromSeed(*slot, seed))


async def _command(client: Client, message: m.Message) -> None:
    """These have no reply, unless they fail."""
    async with client.talk() as unit:
        await unit.send(message)
        if await unit.expect(lambda reply: isinstance(reply, m.Error), _FLASH_TIME):
            raise CordwrightError(f"The {client.model} refused that. Check that the source exists.")
