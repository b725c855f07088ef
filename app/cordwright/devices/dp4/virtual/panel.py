"""The virtual unit's buttons and knob: a simple likeness of the real ones, with no display."""

from cordwright.devices.dp4.messages import CONFIG_GROUP, SYSTEM_GROUP, Button, Memory
from cordwright.devices.dp4.preset import BANK_SIZE, Field, Type
from cordwright.devices.dp4.virtual.memory import Store

_ALL_BYPASSED = 0b01010101


class Panel:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.held: set[Button] = set()
        self.mode = Button.SELECT
        self.parameter = 0
        self._numbers = dict.fromkeys(Type, 0)
        self._write_to: int | None = None

    @property
    def _group(self) -> int:
        return SYSTEM_GROUP if self.mode == Button.SYSTEM else self._store.active

    def show(self, group: int, parameter: int) -> None:
        """Parameter Change takes the panel to what it changes."""
        self.mode, self.parameter = Button.SYSTEM if group == SYSTEM_GROUP else Button.EDIT, parameter
        if group != SYSTEM_GROUP:
            self._store.active = group

    def hold(self, button: Button, pressed: bool) -> None:
        (self.held.add if pressed else self.held.discard)(button)
        if not pressed:
            return
        store, write_to, self._write_to = self._store, self._write_to, None
        if button == store.active != CONFIG_GROUP:
            store.buffer[Field.BYPASS] ^= 1 << 2 * button
        elif button <= Button.CONFIG:
            store.active, self.parameter = button, 0
        elif button <= Button.SYSTEM:
            self.mode, self.parameter = button, 0
        elif button <= Button.RIGHT:
            wanted = max(0, self.parameter + (1 if button == Button.RIGHT else -1))
            self.parameter = wanted if store.limits(self._group, wanted) else self.parameter
        elif button == Button.CANCEL and write_to is None:
            store.buffer[:], store.values = store.selected, {}
        elif button == Button.WRITE and write_to is None:
            self._write_to = self._numbers[store.active_type()] % BANK_SIZE
        elif button == Button.WRITE and write_to is not None:
            store.ram[store.active_type()][write_to] = store.active_preset()
        elif button in (Button.FOOT1, Button.FOOT2):
            store.buffer[Field.BYPASS] ^= _ALL_BYPASSED

    def turn(self, clicks: int) -> None:
        store = self._store
        if self._write_to is not None:
            self._write_to = max(0, min(BANK_SIZE - 1, self._write_to + clicks))
        elif self.mode == Button.SELECT:
            type = store.active_type()
            number = self._numbers[type] = max(0, min(2 * BANK_SIZE - 1, self._numbers[type] + clicks))
            store.load(store.bank(type, Memory(number // BANK_SIZE))[number % BANK_SIZE])
        elif limits := store.limits(self._group, self.parameter):
            value = store.value(self._group, self.parameter) + clicks
            value = max(limits[0], min(limits[-1], value))
            # Some algorithm numbers are not used, and the knob passes over them.
            while store.change(self._group, self.parameter, value) and value in limits:
                value += 1 if clicks > 0 else -1
