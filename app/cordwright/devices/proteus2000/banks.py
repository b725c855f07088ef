"""A unit's user presets and ROMs, for the librarian."""

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.converting import losses
from cordwright.devices.proteus2000.family import Proteus2000
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind, Slot
from cordwright.devices.proteus2000.protocol.reading import decode_preset, preset_patch
from cordwright.devices.proteus2000.tables.models import rom_name
from cordwright.model.banks import Bank, Banks
from cordwright.model.family import Converted
from cordwright.model.patch import Patch


class PresetBanks(Banks):
    family = Proteus2000()
    seconds_to_read = 0.55

    def __init__(self, client: Client) -> None:
        self._client = client
        self.model = client.model
        user, roms = client.configuration.user_presets, client.configuration.roms
        self.roms = frozenset(rom.id for rom in roms)
        self.banks = (
            Bank(USER_ROM, rom_name(USER_ROM), "preset", user, writable=True),
            *(Bank(rom.id, rom_name(rom.id), "preset", rom.presets, writable=False) for rom in roms),
        )

    async def read(self, bank: Bank, number: int) -> Patch:
        return preset_patch((await self._client.read_preset(Slot(number, bank.key))).for_file())

    async def read_name(self, bank: Bank, number: int) -> str:
        return await self._client.read_name(NameKind.PRESET, Slot(number, bank.key))

    async def fit(self, patch: Patch, number: int) -> Converted:
        client = self._client
        layout = client.layout or (await client.read_preset()).preset.layout
        preset = decode_preset(patch.data).preset
        dump = PresetDump(
            preset.in_layout(layout), Slot(number), client.identity.device, packet_size=client.packet_size
        )
        return Converted(preset_patch(dump), losses(preset, layout))

    async def write(self, bank: Bank, patch: Patch) -> None:
        dump = decode_preset(patch.data)
        await self._client.write_preset(dump.preset, dump.slot.number)
