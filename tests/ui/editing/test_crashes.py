"""What is left after a crash or a bug, and closing the window while the unit does not answer."""

import shutil

import pytest

from cordwright.devices.yamaha import kinds
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Faults
from cordwright_ui.families.yamaha import record_reader
from cordwright_ui.places.place import DropPosition
from cordwright_ui.running import offer_leftovers, survive
from tests.clock import now
from tests.ui.driver import editor
from tests.ui.librarian.test_librarian import _a_small_unit, bank  # noqa: F401
from tests.ui.walk_units import RIGS


def crash(home, monkeypatch):
    """The next window finds what is on the disk at this moment, and no lock."""
    shutil.copytree(home, after := home.with_name("after"), ignore=shutil.ignore_patterns("*.lock"))
    return lambda: monkeypatch.setenv("CORDWRIGHT_HOME", str(after))


def edit(ui, family, title):
    ui.window.pages.use(family)
    page = ui.window.pages.open(title)
    address, value = next(each for each in reversed(dict(page.document.values).items()) if each[1] in (0, 127))
    page.document.edit({address: abs(value - 1)}, "An Edit")
    assert page.unsaved
    return page.document


async def restore_all(ui):
    offer_leftovers(ui.window)
    for _ in [each for each in ui.window.services.notices.standing.values() if "Restore" in each.actions]:
        await ui.pause()
        ui.answer_notice("Restore")
        await ui.pause(1)


async def stage(ui, path):
    """Two slots swap, a sound of the file lands on another, and the file loses one."""
    librarian = ui.window.open_librarian().model
    await ui.pause(2)
    user, file = librarian.banks[0], await librarian.open_file(path)
    await librarian.drop(user, [0], user, DropPosition(1, is_between=False), copy=False)
    await librarian.drop(file, [2], user, DropPosition(5, is_between=False), copy=False)
    return staged(librarian)


def staged(librarian):
    return {
        place.title: [
            (item.home, item.patch and item.patch.data, place.is_staged(n)) for n, item in enumerate(place.items)
        ]
        for place in librarian.unwritten
    }


@pytest.mark.parametrize(
    ("family", "titles"),
    [("proteus2000", ["Setup", "Arps", "Map", "Tuning"]), ("proteus1", ["Setup", "Map", "Tuning"])],
)
async def test_each_pages_edits_come_back_after_a_hard_crash_and_can_be_undone(home, monkeypatch, family, titles):
    async with editor(route=None) as ui:
        before = {title: edit(ui, family, title) for title in titles}
        wanted = {title: (each.stored.data, each.patch.data) for title, each in before.items()}
        await ui.pause(1)
        restart = crash(home, monkeypatch)
    assert not list(home.glob("recovery/**/*.json"))  # closing, and discarding, leaves nothing
    restart()
    async with editor(unit=RIGS[family].unit(family)) as ui:
        await restore_all(ui)
        for title, (stored, edited) in wanted.items():
            page = ui.window.pages.open(title)
            await ui.settle()
            assert (page.unsaved, page.document.patch.data) == (True, edited)
            ui.command("undo")
            assert page.document.patch.data == stored
        await ui.pause(1)
        assert not list(home.with_name("after").glob("recovery/**/*.json"))


async def test_staged_changes_come_back_after_a_hard_crash_once_their_unit_is_there(home, monkeypatch, bank):  # noqa: F811
    async with editor() as ui:
        wanted = await stage(ui, bank)
        await ui.pause(1)
        crash(home, monkeypatch)()
    async with editor(route=None) as ui:
        await restore_all(ui)
        assert "Connect that unit" in ui.notices and "were not saved" in ui.notices
    async with editor() as ui:
        await restore_all(ui)
        assert len(wanted) == 2 and staged(ui.librarian_model) == wanted
        assert ui.unit.memory.flash_writes == 0


async def test_a_files_staged_sounds_come_back_though_the_file_has_gone(home, monkeypatch, bank):  # noqa: F811
    async with editor() as ui:
        wanted = (await stage(ui, bank))[bank.name]
        await ui.pause(1)
        crash(home, monkeypatch)()
    bank.unlink()
    async with editor() as ui:
        await restore_all(ui)
        assert [each[:2] for each in staged(ui.librarian_model)[bank.name]] == [each[:2] for each in wanted]


@pytest.mark.parametrize("folder", ["edits", "staged"])
async def test_a_damaged_journal_is_named_and_left_alone(home, monkeypatch, bank, folder):  # noqa: F811
    async with editor() as ui:
        await stage(ui, bank)
        edit(ui, "proteus2000", "Tuning")
        await ui.pause(1)
        crash(home, monkeypatch)()
    (path,) = home.with_name("after").glob(f"recovery/{folder}/*.json")
    path.write_text(path.read_text().replace('"f0', '"'))
    async with editor(route=None) as ui:
        offer_leftovers(ui.window)
        assert f"{path} are damaged" in ui.notices and path.exists()


async def test_a_bug_is_logged_and_all_edits_are_saved_at_once_even_if_a_page_cannot(home, monkeypatch, bank):  # noqa: F811
    async with editor() as ui:
        wanted = await stage(ui, bank)
        monkeypatch.setattr(ui.window.pages.open("Map"), "keep_unsaved", lambda: 1 / 0)
        tuning = edit(ui, "proteus2000", "Tuning").patch.data
        ui.model.replace(ui.model.preset.with_name("Nearly lost"), "Rename")
        survive(ui.window, KeyError("a bug"))
        assert "errors.log" in ui.notices
        crash(home, monkeypatch)()
    assert all(each in (home / "errors.log").read_text() for each in ("KeyError: 'a bug'", "ZeroDivisionError"))
    async with editor() as ui:
        await restore_all(ui)
        assert staged(ui.librarian_model) == wanted
        assert ui.window.pages.open("Tuning").document.patch.data == tuning
        assert ui.model.preset.name == "Nearly lost"


@pytest.mark.parametrize("faults", [Faults(silence=True), Faults(late=1)], ids=["lost", "late"])
@pytest.mark.parametrize("family", RIGS)
async def test_closing_in_the_midst_of_a_transfer_does_not_wait_long_for_replies(family, faults, monkeypatch):
    monkeypatch.setattr(record_reader, "_ONLY_WHEN_SHOWN", kinds.KINDS)
    async with editor(unit=RIGS[family].unit(RIGS[family].models[0]), wire_speed=True) as ui:
        banks = ui.connection.banks
        slowest = max(banks.banks, key=lambda each: (each.disturbs, each.size))
        reading = ui.tasks.spawn(ReadTransfer((slowest, n) for n in slowest.numbers).run(banks), "Reading")
        await ui.pause(2.5 if slowest.disturbs else 0.3)
        assert not reading.done()
        ui.cable.faults, started = faults, now()
        ui.window.close()
        await ui.until_closed(within=600)
        assert now() - started < 10
