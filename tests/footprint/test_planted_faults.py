"""The footprint test notices each kind of fault that it is there for."""

import contextlib

import pytest

from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.library import transfers
from cordwright.library.transfers import ReadTransfer
from cordwright.model.footprint import BORROWING, LOOKING
from cordwright.model.unit import Unit
from cordwright_ui.cli import transfers as commands
from cordwright_ui.window import closing_failures
from tests.footprint.proteus2000 import SUBJECT
from tests.footprint.running import run
from tests.footprint.trouble import Trouble

RESTORE = SUBJECT.operations["restore some slots"]


def faults(operation, *trouble):
    return "\n".join(run(SUBJECT, operation, 0, *trouble).faults)


def followed_by(operation, mischief, **changes):
    def script(user):
        operation.script(user)
        mischief(user)

    return operation._replace(script=script, **changes)


def rename(unit, number):
    unit.memory.write(number, unit.memory.preset(Slot(number)).with_name("Astray"))


def test_a_change_outside_the_footprint():
    assert "outside the footprint" in faults(followed_by(RESTORE, lambda user: rename(user.unit, 4)))


def test_a_change_to_a_neighbour():
    astray = followed_by(RESTORE, lambda user: rename(user.rack.neighbours[0], 3), needs=frozenset({"crowded"}))
    assert "changed a neighbour" in faults(astray)


def test_a_declaration_that_is_too_wide():
    assert "declared too much" in faults(RESTORE._replace(allows=LOOKING))


def test_a_write_that_is_not_declared(monkeypatch):
    async def undeclared(_unit, _footprint):
        pass

    monkeypatch.setattr(transfers, "prepare", undeclared)
    assert "outside the footprint" in faults(RESTORE)


def test_a_copy_that_is_not_kept_unless_the_user_waives_it(monkeypatch):
    async def unkept(*_slot):
        pass

    monkeypatch.setattr(transfers, "keep_slot", unkept)
    assert "no copy kept" in faults(RESTORE)
    assert not faults(RESTORE._replace(waives=RESTORE.allows))


def test_something_borrowed_and_not_put_back():
    def keep_it(user):
        Unit.declare(type("Client", (), {"footprint": LOOKING})(), BORROWING)
        user.unit.memory.setup = user.unit.memory.setup.with_name("Borrowed")

    assert "not put back" in faults(followed_by(RESTORE, keep_it, allows=RESTORE.allows | BORROWING))


def test_a_failure_to_put_back_that_is_told_only_to_the_closed_window(monkeypatch):
    editing = SUBJECT.operations["edit"]

    async def edit_until_the_cable_fails(user):
        await editing.script(user)
        user.cable.faults.silence = True

    operation = editing._replace(script=edit_until_the_cable_fails, needs=frozenset({"basic-channel=5"}))
    assert not faults(operation)
    monkeypatch.setattr(closing_failures, "telling_of_failures", lambda _notices: contextlib.nullcontext())
    assert "not put back" in faults(operation)


def test_a_backup_that_differs_from_the_unit(monkeypatch):
    monkeypatch.setattr(ReadTransfer, "data", lambda self: b"".join(each.data for each in [*self.patches.values()][1:]))
    assert "without having done its job" in faults(SUBJECT.operations["backup"])


def test_success_that_is_reported_in_spite_of_trouble(monkeypatch):
    assert not faults(RESTORE, Trouble.LONG_OUT, 0)
    monkeypatch.setattr(transfers.WriteTransfer, "is_complete", True)
    assert "without having done its job" in faults(RESTORE, Trouble.LONG_OUT, 0)


def test_a_traceback(monkeypatch):
    monkeypatch.setattr(commands, "plan_restore", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        faults(RESTORE)
