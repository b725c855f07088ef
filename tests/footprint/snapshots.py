"""Saving a snapshot, comparing, recalling and undoing. Each family's rack has them."""

import json

from cordwright.library.snapshots.file import read_snapshot
from cordwright.model.footprint import Area
from tests.footprint.judging import changed, safety_copies
from tests.footprint.users import GaveUp
from tests.ui.driver import click


def heard_changes(before, after):
    return [item for item in changed(before, after) if item.place != Area.CONTROLS]


def assert_recalled(user, saved, replaced):
    """The undo would hide a missing copy from the usual verdict."""
    assert heard_changes(saved, user.now) == []
    copies = safety_copies(user.subject.key)
    assert all(user.subject.is_kept(item, replaced, user.now, copies) for item in heard_changes(replaced, user.now))


def add_snapshot_commands(subject, work_on, allows, needs=()):
    """``work_on`` changes a virtual unit as its owner would, and ``allows`` is the footprint of recalling that."""

    @subject.operation(
        "snapshot", allows, covers=[f"snapshot {each}" for each in ("save", "diff", "recall", "undo")], needs=needs
    )
    def _snapshot(user):
        def types(command, *words, **options):
            return user.types(f"snapshot {command}", *words, names_the_unit=False, **options)

        saved = user.now
        types("save", "-o", path := user.folder / "song.snapshot.zip")
        assert user.went_astray or heard_changes(saved, user.now) == []
        if len(read_snapshot(path).units) < len(user.cable.devices):
            raise GaveUp("a unit missed the question who is there")
        with user.at_the_panel():
            work_on(user.unit)
        later = user.now
        rows = [json.loads(line) for line in types("diff", path, "--json").stdout.splitlines()]
        assert {(row["family"], row["device"]) for row in rows} == {(subject.key, user.unit.device)}
        assert user.went_astray or heard_changes(later, user.now) == []
        types("recall", path, answer="y")
        if not user.went_astray:
            assert_recalled(user, saved, later)
        types("undo", "--yes")
        assert user.went_astray or heard_changes(later, user.now) == []


async def recall_in_the_window(user, work_on):
    saved = user.now
    user.command("snapshots")
    dialog = user.window.tools.opened["snapshots"]
    await user.answer("Save the Rack")
    await user.until(lambda: dialog.job is None)
    with user.at_the_panel():
        work_on(user.unit)
    later = user.now
    click(dialog.details.recall)
    await user.answer("Recall")
    await user.sees(" is recalled")
    await user.settle()
    if not user.went_astray:
        assert_recalled(user, saved, later)
    await user.answer("Undo This Recall…")
    await user.answer("Undo")
    await user.sees("The recall is undone")
    await user.settle()
    assert user.went_astray or heard_changes(later, user.now) == []
