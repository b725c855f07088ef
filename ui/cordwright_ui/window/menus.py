"""What is in each menu."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QMenu, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright_ui.editing.page import Page
from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.rack.playing import Playing
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.commands import Command, Commands, FamilyItems, Item, Key, Submenu, shortcut
from cordwright_ui.services.services import Services
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.basics import menu_text
from cordwright_ui.window import help_texts
from cordwright_ui.window.appearance import Appearance
from cordwright_ui.window.midi_learn import MidiLearn
from cordwright_ui.window.rack_bar import RackBar
from cordwright_ui.window.rack_commands import RackCommands
from cordwright_ui.window.tool_windows import ToolWindows
from cordwright_ui.window.workspace import Workspace

if TYPE_CHECKING:
    from cordwright_ui.places.steps import Steps

Items = Sequence[Item | FamilyItems]


def _add_choice(menu: QMenu, text: str, choose: Callable[[], object], is_chosen: bool) -> None:
    action = menu.addAction(menu_text(text), choose)
    action.setCheckable(True)
    action.setChecked(is_chosen)


def _target(pages: Workspace) -> Page:
    """What Save and Store act on. Pages that hold nothing of their own leave those to the first."""
    return pages.page if pages.page and not pages.page.lends_to_first else pages.first_page


def file_items(
    pages: Workspace, services: Services, tools: ToolWindows, edit_paths: Callable[[list[Path]], object]
) -> Items:
    async def choose_and_open() -> None:
        edit_paths(await choose_sounds(pages.window(), services.settings, "Open"))

    def fill_recent(menu: QMenu) -> None:
        for name in services.settings.texts("recent"):
            menu.addAction(menu_text(name), partial(edit_paths, [Path(name)]))
        if menu.isEmpty():
            menu.addAction("Files that you open are listed here").setEnabled(False)

    async def daw_names() -> None:
        from cordwright_ui.window.daw_names import choose_and_export

        await choose_and_export(pages, pages.librarian_model())

    return [
        Command("new", "&New Preset", keys=(Key.New,)),
        Command("open", "&Open…", choose_and_open, (Key.Open,)),
        Submenu("Open &Recent", fill_recent),
        None,
        Command("save", "&Save", lambda: _target(pages).save(), (Key.Save,), lambda: _target(pages).saves),
        Command(
            "save as", "Save &As…", lambda: _target(pages).save_as(), ("Ctrl+Shift+S",), lambda: _target(pages).saves
        ),
        Command("keep", "&Keep in the Library", keys=("F6", "Ctrl+Shift+K")),
        Command("copies", "Show Safety &Copies", partial(help_texts.show_copies, services.notices)),
        None,
        Command("import", "Import into the &Library…", lambda: pages.open_librarian().import_files(), ("Ctrl+I",)),
        Command("import folder", "Import a &Folder…", lambda: pages.open_librarian().import_folder()),
        Command("export", "Export the Librar&y…", lambda: pages.open_librarian().export_library()),
        Command("daw names", "Export Names for a &DAW…", daw_names),
        None,
        FamilyItems("file"),
        Command("quit", "&Quit", lambda: pages.window().close(), ("Ctrl+Q",)),
    ]


def _history(pages: Workspace) -> "QUndoStack | Steps | None":
    if pages.librarian or _target(pages).uses_librarian:
        return pages.librarian_model().steps
    return None if pages.connection.transfer else _target(pages).history


def _undo_items(pages: Workspace) -> Items:
    history = partial(_history, pages)

    def undo_text() -> str:
        return "" if (steps := history()) is None else steps.undoText()

    def redo_text() -> str:
        return "" if (steps := history()) is None else steps.redoText()

    def undo() -> object:
        return None if (steps := history()) is None else steps.undo()

    def redo() -> object:
        return None if (steps := history()) is None else steps.redo()

    redo_keys = (Key.Redo, "Ctrl+Shift+Z", "Ctrl+Y")
    return [
        Command("undo", "&Undo", undo, (Key.Undo,), undo_text, title=lambda: f"&Undo {undo_text()}"),
        Command("redo", "&Redo", redo, redo_keys, redo_text, title=lambda: f"&Redo {redo_text()}"),
    ]


def edit_items(pages: Workspace, tools: ToolWindows, commands: Commands) -> Items:
    def find() -> None:
        tools.show_finder(commands.actions.values(), pages.first_page)

    return [
        *_undo_items(pages),
        None,
        Command("cut", "Cu&t", keys=(Key.Cut,)),
        Command("copy", "&Copy", keys=(Key.Copy,)),
        Command("paste", "&Paste", keys=(Key.Paste,)),
        None,
        FamilyItems("edit"),
        Command("rename", "Re&name", keys=("F2",)),
        Command("compare", "&Hear the Stored Sound (A/B)", keys=("Ctrl+B",)),
        Command("differences", "Show &Differences", keys=("Ctrl+D",)),
        Command("revert", "Re&vert All"),
        None,
        Command("compare sounds", "Compare Sounds or &Banks…", lambda: pages.open_librarian().offer_comparisons()),
        Command("batch edit", "Batch &Edit…", lambda: pages.open_librarian().batch_edit()),
        Command("fit", "Fit to This &Unit…"),
        None,
        Command("find", "&Find Parameter or Command…", find, ("Ctrl+K",)),
        Command("search", "Search Presets", keys=(Key.Find,)),
    ]


def rack_items(rack: Rack, commands: RackCommands, bar: Callable[[], RackBar]) -> Items:
    def several() -> bool:
        return len(rack.members) > 1

    def is_member() -> bool:
        return rack.showing in rack.members

    def has_name_in_use() -> bool:
        return several() or bool(rack.showing.name)

    def leaving() -> str:
        return "&Disconnect and Remove from the Rack" if several() else "&Disconnect"

    later, earlier = (
        ("Ctrl+PgDown", shortcut("Ctrl+Tab", mac="Meta+Tab")),
        ("Ctrl+PgUp", shortcut("Ctrl+Shift+Tab", mac="Meta+Shift+Tab")),
    )
    return [
        Command("connect", "&Connect…", commands.choose_units, ("Ctrl+Shift+C",)),
        Command("add unit", "Add a &Unit…", partial(commands.choose_units, to_add=True), is_shown=several),
        Command("disconnect", "&Disconnect", commands.disconnect, (), is_member, title=leaving),
        Command("rename unit", "Rename t&he Unit…", commands.rename, (), is_member, is_shown=has_name_in_use),
        Command("next unit", "Ne&xt Unit", lambda: bar().step(1), later, is_shown=several),
        Command("previous unit", "Pre&vious Unit", lambda: bar().step(-1), earlier, is_shown=several),
        Command("unit left", "Move the Unit Left", lambda: bar().shift(-1), ("Ctrl+Shift+PgUp",), is_shown=several),
        Command("unit right", "Move the Unit Right", lambda: bar().shift(1), ("Ctrl+Shift+PgDown",), is_shown=several),
        Command("backup rack", "Back Up the Rack…", commands.back_up, is_shown=several),
        None,
    ]


def unit_items(pages: Workspace, tools: ToolWindows) -> Items:
    def online() -> bool:
        return pages.connection.online_unit is not None and not pages.connection.transfer

    return [
        Command("previous", "&Previous Preset", keys=("Ctrl+Left",)),
        Command("next", "&Next Preset", keys=("Ctrl+Right",)),
        Command("read", "&Read the Edit Buffer", keys=("F5",)),
        Command("send", "S&end to the Edit Buffer"),
        Command(
            "store",
            "&Store…",
            lambda: _target(pages).store(),
            ("Ctrl+Return",),
            lambda: online() and _target(pages).stores,
            title=lambda: f"&{_target(pages).store_title}",
        ),
        FamilyItems("unit"),
        Command("snapshots", "Snaps&hots…", tools.show_snapshots, ("Ctrl+Shift+R",)),
        Command("backup", "&Back Up…", lambda: pages.open_librarian().transfers.back_up(), (), online),
        Command("restore", "Res&tore a Backup…", lambda: pages.open_librarian().transfers.restore(), (), online),
        Command(
            "record",
            "Rec&ord a Dump…",
            lambda: tools.record(lambda paths: pages.open_librarian().show_files(paths)),
        ),
        None,
    ]


def playing_items(pages: Workspace, playing: Playing, inputs: Inputs, learn: MidiLearn) -> Items:
    def plays() -> bool:
        return (unit := pages.connection.online_unit) is not None and unit.channel is not None

    def use_keyboard(name: str) -> None:
        inputs.use_keyboard(name)
        pages.connection.services.settings.set(keyboard=name)

    def fill_keyboards(menu: QMenu) -> None:
        inputs.listed.connect(menu.aboutToShow, Qt.ConnectionType.UniqueConnection)
        chosen = inputs.keyboard_name
        for name in ("", *inputs.choices(chosen)):
            _add_choice(menu, name or "None", partial(use_keyboard, name), name == chosen)

    return [
        Command("audition", "&Audition", keys=(shortcut("Ctrl+Space", mac="Ctrl+U"),)),
        Command("panic", "Pan&ic: All Notes Off", playing.player.panic, ("Ctrl+.",), plays),
        Submenu("MIDI &Keyboard", fill_keyboards),
        Command("learn", "MIDI &Learn", learn.learn_focused, ("Ctrl+Shift+L",)),
        Command("learnt", "MIDI Bindin&gs…", learn.show_list),
        None,
    ]


def view_items(pages: Workspace, appearance: Appearance) -> Items:
    def page(title: str, text: str, *keys: str) -> Command:
        return Command(title, text, partial(pages.show_page, title), keys, lambda: title in pages.titles)

    def fill_families(menu: QMenu) -> None:
        for key, family in FAMILIES.items():
            _add_choice(menu, family.name, partial(pages.use, key), key == pages.family)

    return [
        Submenu("&Device", fill_families),
        None,
        Command("Edit", "&Edit Page", partial(pages.show_page, "Edit"), ("Ctrl+E",)),
        page("Panel", "&Panel Page", "Ctrl+P"),
        page("Librarian", "&Librarian Page", "Ctrl+L"),
        page("Create", "&Create Page", "Ctrl+R"),
        *(page(title, f"{title} Page") for title in ("Setup", "Arps", "Map", "Tuning")),
        None,
        FamilyItems("view"),
        Command(
            "keys",
            "&Keyboard",
            partial(appearance.toggle, "keys"),
            ("F10",),
            lambda: pages.has_keys,
            partial(appearance.shows, "keys"),
        ),
        None,
        Command("zoom in", "Zoom &In", partial(appearance.zoom, 1), ("Ctrl++", "Ctrl+=")),
        Command("zoom out", "Zoom &Out", partial(appearance.zoom, -1), ("Ctrl+-",)),
        Command("zoom reset", "&Actual Size", partial(appearance.zoom, 0), ("Ctrl+0",)),
        Command("light", "&Light Theme", appearance.toggle_theme, checked=appearance.is_light),
    ]


def help_items(window: QWidget, tools: ToolWindows) -> Items:
    return [
        Command("manual", "&Manual", tools.show_manual, ("F1",)),
        FamilyItems("help"),
        Command("gestures", "Mouse and &Keys", partial(help_texts.show_gestures, window)),
        Command("about", "&About Cordwright", partial(help_texts.show_about, window)),
    ]
