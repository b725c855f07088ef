"""Writing a page's one patch to a slot."""

from collections.abc import Sequence

from cordwright.errors import CordwrightError
from cordwright.library.transfers import WriteTransfer
from cordwright.model.banks import Banks
from cordwright_ui.services.notices import Notices


async def write_or_fail(writing: WriteTransfer, unit: Banks, notices: Notices, losses: Sequence[str] = ()) -> None:
    """The user is told of ``losses``, and of any other slot that a write may have hit."""
    await writing.run(unit)
    if not writing.is_complete:
        raise CordwrightError(" ".join(line for line in writing.report()[1:] if line not in writing.advice))
    notices.list_problems("store", [*(f"On this unit it lost {each}." for each in losses), *writing.warnings])
    for advice in writing.advice:
        notices.post("advice", advice, "info")
