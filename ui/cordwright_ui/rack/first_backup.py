"""The offer of a backup before the first write to a unit."""

from PySide6.QtWidgets import QWidget

from cordwright.model.banks import Banks
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.dialogs import Role, ask

SETTING = "backup_settled"
_BACK_UP, _GO_ON = "Back Up First…", "Go On Without"


def _why(unit: Banks) -> str:
    optional = [f"its {bank.in_a_sentence}, unless you add them" for bank in unit.banks if bank.disturbs]
    left_out = [*filter(None, unit.beyond_reach.split("; ")), *optional]
    return (
        "This is the first time that Cordwright writes to it. It keeps a copy of each slot that it replaces, but a "
        "backup puts all that the unit will send in one file, and changes nothing on it."
        + f" A backup leaves out {'; '.join(left_out)}." * bool(left_out)
        + "\n\nYou are asked only once. Unit > Back Up makes one at any time."
    )


def _model_key(connection: Connection) -> str:
    unit = connection.unit
    return f"{'demo ' * connection.is_demo}{unit.model}, ID {unit.device}" if unit else ""


def _unit_key(connection: Connection) -> str:
    return f"{_model_key(connection)} on {connection.route.output}" if connection.unit and connection.route else ""


def _is_settled(connection: Connection) -> bool:
    """Version 0.2.0 noted no port, which does not tell two of one model apart."""
    settled = connection.services.settings.texts(SETTING)
    return _unit_key(connection) in settled or (not connection.is_one_of_several and _model_key(connection) in settled)


def settle(connection: Connection) -> None:
    """The unit has been backed up, or its owner has declined."""
    settings = connection.services.settings
    if key := _unit_key(connection):
        settings.set(**{SETTING: sorted({*settings.texts(SETTING), key})})


async def may_write(parent: QWidget, connection: Connection) -> bool:
    """False if the user would rather not go on, or the backup that they asked for was not finished."""
    unit = connection.require_banks()
    connection.require_no_transfer()
    if _is_settled(connection):
        return True
    answers = {_BACK_UP: Role.AcceptRole, _GO_ON: Role.DestructiveRole, "Cancel": Role.RejectRole}
    answer = await ask(parent, f"Back up the {unit.title} before writing to it?", _why(unit), answers)
    if answer == _GO_ON:
        settle(connection)
    elif answer == _BACK_UP and connection.back_up:
        await connection.back_up(parent)
    return _is_settled(connection)
