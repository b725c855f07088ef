"""The virtual unit's front panel.

The cursor buttons move between the fields of a page and the encoder changes the field at the cursor. In a
menu the first field is the page itself, and Enter goes back to it.
"""

from collections.abc import Callable

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import AnyButton, Button, Led, LedState, Rotary
from cordwright.devices.proteus2000.tables import setup as table
from cordwright.devices.proteus2000.tables.models import AUDITY_2000, COMMAND_STATIONS, rom_name
from cordwright.devices.proteus2000.tables.preset import CONTROLLER_IDS, PRESET
from cordwright.devices.proteus2000.virtual import menus
from cordwright.devices.proteus2000.virtual.editing import CHANNEL_SELECT, LAYER_SELECT, Editor
from cordwright.devices.proteus2000.virtual.memory import USER_PRESETS, Memory
from cordwright.devices.proteus2000.virtual.menus import GLYPH
from cordwright.devices.proteus2000.virtual.sequencer import Sequencer
from cordwright.model.parameter import Parameter

_HOME_FIELDS = (table.CHANNEL_PRESET, table.BASIC_CHANNEL, table.CHANNEL_VOLUME, table.CHANNEL_PAN, table.CHANNEL_ROM)
_PAGE = 0
_QUICK_EDIT = 267
_KNOB_ROWS = ("ABCD", "EFGH", "IJKL")
_SAVE_PAGES = ("Save edit buffer to", "Copy to edit buffer")


class Panel:
    def __init__(self, memory: Memory, send: Callable[[m.Message], None]) -> None:
        self.is_remote = False
        """A remote-control session is open."""
        self.held: set[int | AnyButton] = set()
        self.sequencer = Sequencer() if memory.model.member in COMMAND_STATIONS else None
        self.volume = 100
        self.overlay: m.Screen | None = None
        """Shown instead of the page until the panel is next touched."""
        self._memory, self._send = memory, send
        self._editor = Editor(memory)
        self._editor.selectors[LAYER_SELECT] = 0
        self._menu: Button | None = None
        self._pages = dict.fromkeys([*menus.MENUS, Button.SAVE], 0)
        self._cursor = self._knob_row = self._slot = 0
        self._is_auditioning = self._hears_notes = False
        self._turned_knobs: set[int] = set()
        self._reported: dict[Led, LedState] = {}

    def handle(self, message: m.Message) -> None:
        """A panel message that came by MIDI."""
        if isinstance(message, m.OpenPanel | m.ClosePanel):
            self.is_remote, self._reported = isinstance(message, m.OpenPanel), {}
            self._report_leds()
        elif self.is_remote:
            self._act(message)

    def touch(self, event: m.ButtonEvent | m.StationEvent | m.RotaryEvent) -> None:
        """Someone's hand on the panel itself."""
        if self.is_remote:
            self._send(event)
        self._act(event)

    def hear_notes(self, any_held: bool) -> None:
        self._hears_notes = any_held
        self._report_leds()

    def _act(self, event: m.Message) -> None:
        match event:
            case m.ButtonEvent(button, False):
                self.held.discard(button)
            case m.ButtonEvent(button, True):
                self.held.add(button)
                self.overlay = None
                self._press(button)
            case m.StationEvent(own, pressed) if self.sequencer:
                self.held = self.held | {own} if pressed else self.held - {own}
                self.sequencer.hold(own, pressed)
                self._menu = None if self.sequencer.screen else self._menu
            case m.RotaryEvent(Rotary.ENCODER, clicks) if self.sequencer and self.sequencer.has_the_encoder:
                self.sequencer.turn(clicks)
            case m.RotaryEvent(Rotary.ENCODER, clicks):
                self.overlay = None
                self._turn(clicks)
            case m.RotaryEvent(Rotary.VOLUME, position):
                self.volume = position
                self._show_level("Master volume", position)
            case m.RotaryEvent(knob, position) if Rotary.KNOB_1 <= knob <= Rotary.KNOB_4:
                letter = _KNOB_ROWS[self._knob_row][knob - Rotary.KNOB_1]
                self._turned_knobs.add(knob - Rotary.KNOB_1)
                if self._editor.get(_QUICK_EDIT):
                    self._editor.set(CONTROLLER_IDS[letter], position)
                self._show_level(f"Controller {letter}", position)
        self._report_leds()

    def _show_level(self, name: str, position: int) -> None:
        self.overlay = menus.screen(f"{name:<20}{position:>4}", menus.bar(position, table.SETUP[131].limits, 24))

    def _press(self, button: int) -> None:
        before = self._menu
        if button in self._pages:
            self._menu = None if self._menu == button else Button(button)
            self._cursor = int(self._menu is Button.SAVE)
            current = self._memory.slot_of(self._memory.basic_channel)
            self._slot = min(current.number, USER_PRESETS - 1)
        elif button in (Button.LEFT, Button.RIGHT):
            self._cursor = (self._cursor + (1 if button == Button.RIGHT else -1)) % len(self._fields())
        elif button == Button.ENTER:
            if self._menu is Button.SAVE:
                self._save_or_copy()
            self._cursor = 0
        elif button == Button.CONTROL:
            self._knob_row, self._turned_knobs = (self._knob_row + 1) % len(_KNOB_ROWS), set()
        elif button == Button.AUDITION and self._memory.model.member != AUDITY_2000:
            self._is_auditioning = not self._is_auditioning
        if self.sequencer and self._menu != before:
            self.sequencer.show_menu(self._menu is not None)
        elif self.sequencer and button == Button.ENTER:
            self.sequencer.enter()

    def _save_or_copy(self) -> None:
        memory = self._memory
        if self._pages[Button.SAVE] == 0:
            memory.write(self._slot, memory.edit_buffer)
            self._select_basic_channel()
            self._editor.set(table.CHANNEL_ROM, m.USER_ROM)
            self._editor.set(table.CHANNEL_PRESET, self._slot)
        elif preset := memory.preset(m.Slot(self._slot)):
            memory.edit_buffer = preset
        self._menu = None

    def _select_basic_channel(self) -> None:
        self._editor.set(CHANNEL_SELECT, self._memory.basic_channel)

    def _parameters(self, menu: Button) -> list[Parameter]:
        return [each for each in menus.MENUS[menu] if self._editor.get(each.id) is not None]

    def _parameter(self, menu: Button) -> Parameter:
        parameters = self._parameters(menu)
        return parameters[min(self._pages[menu], len(parameters) - 1)]

    def _fields(self) -> tuple[int, ...]:
        """The IDs of the parameters that the cursor can be on."""
        if self._menu is None:
            self._select_basic_channel()
            return _HOME_FIELDS
        if self._menu is Button.SAVE:
            return (_PAGE, table.CHANNEL_PRESET)
        parameter = self._parameter(self._menu)
        selector = LAYER_SELECT if parameter.id in PRESET else CHANNEL_SELECT
        return (_PAGE, parameter.id, *[selector] * parameter.section.per_part)

    def _turn(self, clicks: int) -> None:
        fields, editor = self._fields(), self._editor
        id = fields[self._cursor % len(fields)]
        if self._menu and id == _PAGE:
            count = len(_SAVE_PAGES if self._menu is Button.SAVE else self._parameters(self._menu))
            self._pages[self._menu] = max(0, min(count - 1, self._pages[self._menu] + clicks))
        elif self._menu is Button.SAVE:
            self._slot = max(0, min(USER_PRESETS - 1, self._slot + clicks))
        else:
            value, parameter = editor.get(id) or 0, PRESET.get(id) or table.SETUP.get(id)
            choices = [option.value for option in parameter.options] if parameter else []
            if parameter and parameter.name.endswith("ROM"):
                choices = [m.USER_ROM, *self._memory.roms]
            if choices:
                place = choices.index(value) + clicks if value in choices else 0
                editor.set(id, choices[max(0, min(len(choices) - 1, place))])
            else:
                editor.set(id, max(0, min(3, value + clicks)) if id == LAYER_SELECT else value + clicks)
            if id == table.CHANNEL_ROM and editor.get(id) != value:
                editor.set(table.CHANNEL_PRESET, 0)
                self._memory.reload_edit_buffer()

    def _text(self, id: int) -> str:
        value, parameter = self._editor.get(id) or 0, PRESET.get(id) or table.SETUP[id]
        governing = self._editor.get(parameter.governor or 0) or 0
        if parameter.catalogue and value >= 0:
            return f"{value:03} {self._memory.name(m.NameKind[parameter.catalogue.upper()], m.Slot(value, governing))}"
        return rom_name(value) if parameter.name.endswith("ROM") else parameter.text(value, governing)

    def screen(self) -> m.Screen:
        if self.overlay:
            return self.overlay
        fields, memory = self._fields(), self._memory
        at = [GLYPH["cursor"] if place == self._cursor % len(fields) else " " for place in range(5)]
        if self._menu is None:
            slot = memory.slot_of(memory.basic_channel)
            channel, volume, pan, rom = map(self._text, _HOME_FIELDS[1:])
            pan = pan.replace("Centre", "0")
            top = f"{at[1]}{channel}{at[2]}{GLYPH['speaker']}{volume:<3}{at[3]}{GLYPH['pan']}{pan:<3}{at[4]}{rom:>9}"
            is_edited = memory.edit_buffer != memory.preset(slot)
            mark = GLYPH["note"] if self._is_auditioning else GLYPH["pencil"] if is_edited else " "
            return menus.screen(top, f"{at[0]}{slot.number:03} {memory.edit_buffer.name:<18}{mark}")
        if self._menu is Button.SAVE:
            name = memory.name(m.NameKind.PRESET, m.Slot(self._slot))
            return menus.screen(
                f"{at[0]}{_SAVE_PAGES[self._pages[self._menu]]:<22}{GLYPH['chip']}", f"{at[1]}{self._slot:03} {name}"
            )
        parameter, part = self._parameter(self._menu), ""
        if fields[2:]:
            number = self._editor.get(fields[2]) or 0
            part = at[2] + (f"L{number + 1}" if fields[2] == LAYER_SELECT else table.channel_name(number))
        title = parameter.full_name.replace(" envelope", " env").removeprefix("Master ")[: 23 - len(part)]
        bottom, limits = f"{at[1]}{self._text(parameter.id)}", self._editor.limits(parameter.id)
        if limits and not parameter.options and len(bottom) < 14 and not parameter.moving_limits:
            bottom = f"{bottom:<14}{menus.bar(self._editor.get(parameter.id) or 0, limits, 10)}"
        return menus.screen(f"{at[0]}{title[0].upper()}{title[1:]:<{22 - len(part)}}{part}", bottom)

    def leds(self) -> dict[Led, LedState]:
        lit = {Led(Led.A_TO_D + self._knob_row), *(Led(Led.KNOB_1 + knob) for knob in self._turned_knobs)}
        lit |= {Led(self._menu)} if self._menu else set()
        lit |= {led for led, is_lit in ((Led.AUDITION, self._is_auditioning), (Led.MIDI, self._hears_notes)) if is_lit}
        flashing = {Led.ENTER: LedState.FLASH_ON} if self._menu is Button.SAVE else {}
        return {led: LedState(led in lit) for led in Led} | flashing

    def _report_leds(self) -> None:
        if self.is_remote:
            before, self._reported = self._reported, self.leds()
            for led, state in self._reported.items():
                if state != before.get(led, LedState.OFF):
                    self._send(m.LedEvent(led, state))
