"""Changing the edit buffer for a while: a copy first, and afterwards every byte as it was, or word of what is not."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Collection
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from cordwright.devices.dp4 import dumps, layout_store
from cordwright.devices.dp4.banks import UnitBanks
from cordwright.devices.dp4.buffer_restorer import BufferRestorer
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.comparing import in_words
from cordwright.devices.dp4.messages import SYSTEM_GROUP, Dump, Request, Subject
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.verified_buffer import OtherPresetError, VerifiedBuffer
from cordwright.errors import CordwrightError
from cordwright.midi.errors import PASSING_FAULTS, NoReplyError, NotPutBackError
from cordwright.midi.retries import to_the_end
from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import BORROWING, EDITING, Area, Footprint

_BORROWING_THE_BUFFER = Footprint(Area.CONTROLS, borrows=Area.EDIT_BUFFER)
_SYSTEM = Request(Subject.SYSTEM)
_BESIDE_SYSTEM = SYSTEM_GROUP ^ 4
"""Unit B: one flipped bit turns a change to it into a change to a system parameter."""
_MOST_TRIES = 4


@dataclass
class BorrowedBuffer:
    restorer: BufferRestorer
    original: Dump
    copy: Path
    system: tuple[Dump, Path] | None = None

    @property
    def verified(self) -> VerifiedBuffer:
        return self.restorer.verified

    async def _mend(self) -> bool:
        (target,) = self.original.presets()
        for _ in range(_MOST_TRIES):
            if not await self.restorer.mend(target):
                return False
            await self.restorer.mend_active_unit(self.original)
            if self.verified.preset == target:
                return True
        return await self.restorer.mend(target)

    def _not_put_back(self, cause: str) -> NotPutBackError:
        client, (target,) = self.verified.client, self.original.presets()
        layouts = layout_store.for_firmware(client.system_version)
        found = [in_words(self.verified.preset, target, layouts)]
        found += [
            f"perhaps {parameter_title(self.verified.preset, each, layouts)}" for each in sorted(self.verified.unread)
        ]
        return NotPutBackError(
            f"The edit buffer of the {client.title} could not be put back. {cause}\n"
            f"What differs: {'; '.join(filter(None, found)) or 'nothing that is known of'}.\n"
            f"The copy from before is in the librarian's History, and in {self.copy}\n"
            "`cordwright learn --port P --put-back COPY` tries again, and writes no slot."
        )

    async def _mend_system(self, system: Dump, copy: Path) -> None:
        client, cause = self.verified.client, "They keep arriving altered."
        for _ in range(_MOST_TRIES):
            try:
                if await self.verified.retrier(partial(client.read, _SYSTEM, earlier=system)) == system:
                    return
                await client.load_system(system)
            except CordwrightError as error:
                cause = str(error)
                if not isinstance(error, PASSING_FAULTS):
                    break
        raise NotPutBackError(
            f"The edit buffer is as it was, but a spoilt message may have left a system parameter of the "
            f"{client.title} changed. {cause}\nThe copy from before is in the librarian's History, and in {copy}"
        )

    async def give_back(self) -> None:
        self.verified.retrier.tell("Putting the edit buffer back")
        try:
            is_mended = await self._mend()
        except OtherPresetError as error:
            raise self.left_alone(error) from error
        except CordwrightError as error:
            raise self._not_put_back(str(error)) from error
        if not is_mended:
            raise self._not_put_back("The unit does not take every value that it had.")
        if self.system:
            await self._mend_system(*self.system)

    def left_alone(self, error: OtherPresetError) -> NotPutBackError:
        return NotPutBackError(f"{error} The preset from before was not put back: its copy is in {self.copy}")


async def _system(verified: VerifiedBuffer) -> Dump | None:
    """None if it does not come: some interfaces drop messages of that length, and learning needs none."""
    for _ in range(2):
        try:
            return await verified.client.read(_SYSTEM)
        except PASSING_FAULTS:
            await verified.retrier(verified.client.ping)
    return None


@contextlib.asynccontextmanager
async def borrow(
    verified: VerifiedBuffer, copies: SafetyCopies, units: Collection[int]
) -> AsyncIterator[BorrowedBuffer]:
    """``verified`` has just been read, and ``units`` are those that will be changed."""
    client, buffer, banks = verified.client, verified.dump, UnitBanks(verified.client)
    verified.retrier.tell("Keeping a copy")
    copy = await copies.keep_live(banks, Area.EDIT_BUFFER, dumps.patch_of(buffer, client.device))
    borrowed = BorrowedBuffer(BufferRestorer(verified), buffer, copy)
    if _BESIDE_SYSTEM in units and (system := await _system(verified)):
        borrowed.system = system, await copies.keep_live(banks, Area.SETTINGS, dumps.patch_of(system, client.device))
    client.declare(BORROWING if borrowed.system else _BORROWING_THE_BUFFER)
    try:
        yield borrowed
    except OtherPresetError as error:
        raise borrowed.left_alone(error) from error
    except (Exception, asyncio.CancelledError) as error:
        await to_the_end(borrowed.give_back())
        if isinstance(error, CordwrightError):
            stopped = "The unit fell silent for a while, so learning stopped." if type(error) is NoReplyError else error
            raise CordwrightError(f"{stopped} The edit buffer is as it was.") from error
        raise
    await to_the_end(borrowed.give_back())


async def put_back(client: Client, copies: SafetyCopies, copy: Dump, path: Path, tell: Callable[[str], None]) -> None:
    """Finish what a pulled cable prevented. ``copy`` is from the file at ``path``. It raises unless that succeeds."""
    verified = await VerifiedBuffer.begin(client, tell)
    if (name := verified.preset.name) != (copied := copy.presets()[0].name):
        raise CordwrightError(
            f'The {client.title} is playing "{name}", and {path} is a copy of "{copied}", so nothing was sent. '
            "Choose that preset at the unit first, or store the copy in a slot with the librarian."
        )
    await copies.keep_live(UnitBanks(client), Area.EDIT_BUFFER, dumps.patch_of(verified.dump, client.device))
    client.declare(EDITING)
    await to_the_end(BorrowedBuffer(BufferRestorer(verified), copy, path).give_back())
