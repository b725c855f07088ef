"""Getting and setting the edit buffer's parameters. An element is one of the units, A to D."""

import difflib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from cordwright.devices.dp4 import config, dumps, layout_store
from cordwright.devices.dp4.algorithms import ALGORITHM, CATEGORIES, SECOND_HALVES, Algorithm, Entry, algorithm
from cordwright.devices.dp4.banks import UnitBanks
from cordwright.devices.dp4.buffer_restorer import MOST_PARAMETERS
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.comparing import in_words
from cordwright.devices.dp4.layout import Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.preset import BLOCKS, UNIT_LETTERS, Preset
from cordwright.devices.dp4.verified_buffer import VerifiedBuffer
from cordwright.errors import CordwrightError, UsageError
from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import EDITING, Area
from cordwright.model.parameter import Option, Parameter, Section, choice, key_of
from cordwright.model.parameter_words import value_of
from cordwright.model.remote_control import Listing, ParameterAccess, Part

_MOST_SENDINGS = 3


class _Found(NamedTuple):
    address: Address
    parameter: Parameter


def _chooser() -> Parameter:
    options = (Option(each, algorithm(each).name) for each in sorted(CATEGORIES) if each not in SECOND_HALVES)
    return choice(ALGORITHM, "Algorithm", options)


def _of_algorithm(listed: Algorithm) -> tuple[Parameter, ...]:
    return Section(
        "", _chooser(), *(each.scale.parameter(each.number, each.title) for each in listed.parameters)
    ).parameters


def _of_config(sources: int) -> tuple[Parameter, ...]:
    listed = enumerate(config.settings(sources))
    return Section("", *(setting.scale.parameter(number, setting.name) for number, setting in listed)).parameters


def _words(unit: int, listed: Algorithm, sources: Iterable[int]) -> dict[str, _Found]:
    """A name that is the only one serves without its group's. The config has only names, as its numbers clash."""
    words = {each.key: _Found((CONFIG_GROUP, each.id), each) for count in sources for each in _of_config(count)}
    rows, names = _of_algorithm(listed), Counter(entry.name for entry in listed.parameters)
    short = {
        key_of(entry.name): rows[entry.number] for entry in listed.parameters if entry.name and names[entry.name] == 1
    }
    own = short | {each.key: each for each in rows} | {str(each.id): each for each in rows}
    return words | {word: _Found((unit, each.id), each) for word, each in own.items()}


def _key(word: str) -> str:
    return (word.lstrip("0") or "0") if word.isdecimal() else key_of(word)


@cache
def _all_words() -> set[str]:
    numbers = (f"{prefix}{number}" for number in range(MOST_PARAMETERS + 1) for prefix in ("", "parameter-"))
    return {*numbers, *_words(0, algorithm(0), range(1, 5))}.union(
        *(_words(0, algorithm(each), ()) for each in CATEGORIES)
    )


def _unit(part: Part) -> int:
    if part.layer or (part.element or 1) > len(UNIT_LETTERS):
        raise UsageError("A DP/4 has no layers. Choose one of its units, A to D, with --element 1 to 4.")
    return (part.element or 1) - 1


def _find(word: str, preset: Preset, layouts: Layouts, unit: int) -> _Found:
    listed = layouts.algorithm(preset.algorithms[unit])
    if found := (words := _words(unit, listed, [preset.sources])).get(_key(word)):
        return found
    close = "".join(f" Did you mean {each}?" for each in difflib.get_close_matches(key_of(word), words, n=1))
    raise UsageError(
        f'Unit {UNIT_LETTERS[unit]} holds {listed.title}, and neither that nor the config has "{word}".{close} '
        "--element 1 to 4 chooses the unit, and `cordwright parameters --port P` lists what each has."
    )


def _require_place(preset: Preset, layouts: Layouts, address: Address) -> int:
    if (value := layouts.value(preset, address)) is not None:
        return value
    title = parameter_title(preset, address, layouts)
    if why := layouts.why_no_place(preset, address):
        raise CordwrightError(f"{title} {why.reason}, so it cannot be read back. Leave it out.")
    raise CordwrightError(
        f"{title} cannot be read yet, as {algorithm(preset.algorithms[address[0]]).title} has not been learnt. "
        "Run `cordwright learn --port P` while the unit holds it, or import a file of layouts."
    )


def _value_of(parameter: Parameter, typed: str, entry: Entry | None) -> int:
    """A time or gain beyond the range is refused, where a knob would stop at its end."""
    if entry and (scale := entry.scale).unit:
        beyond = scale._replace(minimum=scale.minimum - 1, maximum=scale.maximum + 1).parameter(
            entry.number, entry.title
        )
        if (value := beyond.parse(typed)) is not None and not parameter.limits.holds(value):
            raise UsageError(
                f'{parameter.key} ({parameter.id}) cannot be "{typed}", so nothing was sent. '
                f"It takes {scale.minimum} to {scale.maximum} {scale.unit}."
            )
    return value_of(parameter, typed, parameter.limits)


def _wanted(typed: Sequence[tuple[str, str]], preset: Preset, layouts: Layouts, unit: int) -> dict[Address, int]:
    """An algorithm or a number of sources comes first, and gives the other words their meanings."""
    wanted = {}
    for word, text in sorted(typed, key=lambda each: _key(each[0]) not in ("0", "algorithm", "sources")):
        address, parameter = _find(word, preset, layouts, unit)
        _require_place(preset, layouts, address)
        wanted[address] = value = _value_of(parameter, text, layouts.entry(preset, address))
        if address == (unit, ALGORITHM):
            preset = preset.with_bytes(BLOCKS[unit], bytes([value]))
        elif address == (CONFIG_GROUP, 0):
            preset = config.SOURCES.set_in(preset, value)
    return wanted


async def _set(verified: VerifiedBuffer, layouts: Layouts, address: Address, value: int) -> str:
    """Returns what went wrong, if anything."""
    before = verified.preset
    for _ in range(_MOST_SENDINGS):
        if layouts.value(verified.preset, address) == value:
            break
        if not await verified.takes(address, value, True, will_look=True):
            return f"It refuses {value} for {parameter_title(before, address, layouts)}."
        await verified.read()
    if address[1] != 0:
        differences = in_words(verified.preset, layouts.with_value(before, address, value), layouts)
        return f"After the change, {differences}." * bool(differences)
    found = f"{parameter_title(before, address)} has become {layouts.text(verified.preset, address)}."
    return found * (layouts.value(verified.preset, address) != value)


class Dp4Parameters(ParameterAccess[Client]):
    tables = ()

    def knows(self, word: str) -> bool:
        return _key(word) in _all_words()

    def listing(self) -> Iterator[Listing]:
        for number in sorted(CATEGORIES):
            yield Listing(f"{algorithm(number).title} (algorithm {number})", _of_algorithm(algorithm(number))[1:])
        for sources, title in enumerate(config.SOURCES.options, 1):
            yield Listing(f"Config with {title} (by name only)", _of_config(sources))

    async def listing_on(self, client: Client, part: Part) -> list[Listing]:
        units = [_unit(part)] if part.element else range(len(UNIT_LETTERS))
        preset, layouts = await self._read(client)
        found = []
        for unit in units:
            listed = layouts.algorithm(preset.algorithms[unit])
            remark = ", not learnt yet" * (listed.number not in layouts.known)
            title = f"Unit {UNIT_LETTERS[unit]} (--element {unit + 1}): {listed.title}{remark}"
            found.append(Listing(title, _of_algorithm(listed)))
        return found if part.element else [*found, Listing("Config (by name only)", _of_config(preset.sources))]

    async def _read(self, client: Client) -> tuple[Preset, Layouts]:
        verified = await VerifiedBuffer.begin(client)
        return verified.preset, layout_store.for_firmware(client.system_version)

    async def get(self, client: Client, words: Sequence[str], part: Part) -> list[tuple[int, int]]:
        unit = _unit(part)
        preset, layouts = await self._read(client)
        addresses = [_find(word, preset, layouts, unit).address for word in words]
        return [(address[1], _require_place(preset, layouts, address)) for address in addresses]

    async def set(self, client: Client, typed: Sequence[tuple[str, str]], part: Part, copies: SafetyCopies) -> None:
        unit, verified = _unit(part), await VerifiedBuffer.begin(client)
        layouts = layout_store.for_firmware(client.system_version)
        wanted = _wanted(typed, verified.preset, layouts, unit)
        if not client.is_plain_dp4 and any(group == CONFIG_GROUP for group, _ in wanted):
            raise CordwrightError(
                f"The {client.title} may number its config otherwise than a DP/4. Set that at the unit."
            )
        copy = await copies.keep_live(UnitBanks(client), Area.EDIT_BUFFER, dumps.patch_of(verified.dump, client.device))
        client.declare(EDITING)
        for address, value in wanted.items():
            if fault := await _set(verified, layouts, address, value):
                raise CordwrightError(
                    f"The {client.title} did not do as it was asked, so nothing more was sent. {fault}\n"
                    f"The edit buffer from before is in the librarian's History, and in {copy}"
                )


PARAMETER_ACCESS = Dp4Parameters()
