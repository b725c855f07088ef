"""Learning the algorithm that one unit of the edit buffer has now."""

import contextlib
from collections.abc import Callable

from cordwright.devices.dp4 import parameter_trace
from cordwright.devices.dp4.algorithms import MODULATOR_GROUPS, Entry, algorithm
from cordwright.devices.dp4.buffer_restorer import LONGEST_GAP, MOST_PARAMETERS, BufferRestorer, entry_of
from cordwright.devices.dp4.layout import Address, Layout, NoPlace, Place
from cordwright.devices.dp4.parameter_trace import DisturbedError, Trace, put_back
from cordwright.devices.dp4.preset import BLOCKS, Preset
from cordwright.devices.dp4.probes import may_try_highest, may_try_lowest
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.devices.dp4.verified_buffer import VerifiedBuffer, differing
from cordwright.errors import CordwrightError
from cordwright.midi.errors import CorruptDataError

_MOST_TRIALS = 8


class StuckError(CordwrightError):
    """The unit does not do what learning needs of it."""


async def _limit(verified: VerifiedBuffer, address: Address, taken: int, listed: int, edge: int) -> int:
    """The last value that the unit takes on the way from ``taken`` to ``edge``. The table says ``listed``."""
    step = 1 if edge > taken else -1
    guess = listed if listed in range(taken, edge + step, step) else taken
    for trial in range(_MOST_TRIALS):
        good, bad, is_listed = taken, edge + step, trial == 0 and guess == listed
        if not await verified.takes(address, guess, True):
            bad = guess
        elif guess == edge or not await verified.takes(address, guess + step, False if is_listed else None):
            return guess
        else:
            good = guess + step
        while abs(bad - good) > 1:  # single answers will do, as the result is tried again above
            middle = (good + bad) // 2
            good, bad = (middle, bad) if await verified.send(address, middle) else (good, middle)
        guess = good
    raise DisturbedError


async def _with_limits(verified: VerifiedBuffer, trace: Trace, place: Place, entry: Entry, held: int) -> Place:
    """The table's limits count unless the unit has taken a value beyond them, or has another lowest one."""
    scale, seen = entry.scale, [value for value in (*trace.sightings, held) if place.minimum <= value <= place.maximum]
    low, high = max(place.minimum, scale.minimum), min(place.maximum, scale.maximum)
    is_belied = scale == UNKNOWN or not low <= min(seen) <= max(seen) <= high or (scale.minimum < 0) != place.is_signed
    if may_try_lowest(entry):
        low = await _limit(verified, trace.address, min(seen), low, place.minimum)
        is_belied |= scale.unit == "dB" and low != scale.minimum
    elif is_belied:
        low = place.minimum
    if may_try_highest(entry):
        high = await _limit(verified, trace.address, max(seen), high, place.maximum)
    elif is_belied:
        high = place.maximum
    return place._replace(minimum=low, maximum=high)


async def _parameter(restorer: BufferRestorer, unit: int, entry: Entry, target: Preset) -> Place | NoPlace:
    """The buffer is as the target before and after."""
    verified, address = restorer.verified, (unit, entry.number)
    left_over: list[set[int]] = []
    recodings = 0
    for trial in range(_MOST_TRIALS):
        with contextlib.suppress(DisturbedError):
            trace = await parameter_trace.trace(verified, address, entry, is_quick=not trial)
            found = trace.found
            if isinstance(found, Place):
                found = await _with_limits(verified, trace, found, entry, found.read(target.data[BLOCKS[unit] :]))
            await put_back(verified, trace, target.data)
            if not (moved := differing((await verified.expect(target.data)).data, target.data)):
                restorer.traces(unit)[entry.number] = trace
                return found
            left_over.append(moved - set(trace.offsets))
        if not await restorer.mend(target):
            raise StuckError(f"Learning stopped, because the {verified.client.title} would not take a value back.")
        if left_over and left_over[-1] and left_over.count(left_over[-1]) > 2:  # it pushes another parameter along
            return NoPlace.SEVERAL
        latest = restorer.traces(unit).get(entry.number)
        if (recodings := recodings + bool(latest and latest.found == NoPlace.RECODED)) > 2:
            return NoPlace.RECODED
    raise CorruptDataError(verified.client.link.name)


def _counted(found: dict[int, Place | NoPlace]) -> int:
    return max((number for number, each in found.items() if each != NoPlace.METER), default=0)


async def learn_layout(restorer: BufferRestorer, unit: int, on_parameter: Callable[[int], None]) -> Layout:
    """``on_parameter`` is told how many have been done."""
    target, found = restorer.verified.preset, dict[int, Place | NoPlace]()
    number = target.algorithms[unit]

    async def ask(parameter: int, count: int | None) -> None:
        on_parameter(len(found))
        found[parameter] = await _parameter(restorer, unit, entry_of(number, parameter, count), target)

    # The end of the table's list comes first: its names say what is safe to hear, and hold only if the count does.
    listed = algorithm(number).parameters
    if is_as_listed := listed[-1].group in MODULATOR_GROUPS:
        for parameter in range(len(listed), len(listed) + LONGEST_GAP + 2):
            await ask(parameter, None)
        if not (is_as_listed := _counted(found) == len(listed)):
            found.clear()
    for parameter in range(1, len(listed) if is_as_listed else MOST_PARAMETERS + 1):
        if is_as_listed or parameter <= _counted(found) + LONGEST_GAP + 1:
            await ask(parameter, None if is_as_listed else MOST_PARAMETERS)
    layout = Layout(
        number, tuple(_unless_shared(restorer, unit, found[each]) for each in range(1, _counted(found) + 1))
    )
    return layout if is_as_listed else _with_modulators_limits(layout)


def _unless_shared(restorer: BufferRestorer, unit: int, found: Place | NoPlace) -> Place | NoPlace:
    """Switches may be bits of one byte, of which the lowest looks like a byte of its own."""
    traces = (each for each in restorer.traces(unit).values() if each.found != NoPlace.SEVERAL)
    owned = [offset - BLOCKS[unit] for each in traces for offset in each.offsets]
    is_shared = isinstance(found, Place) and any(owned.count(offset) > 1 for offset in found.offsets)
    return NoPlace.RECODED if is_shared else found


def _with_modulators_limits(layout: Layout) -> Layout:
    """Only their places have shown which parameters those are."""
    parameters = list(layout.parameters)
    for number, group, _, scale in layout.listed.parameters:
        if group in MODULATOR_GROUPS and (place := layout.places.get(number)):
            parameters[number - 1] = place._replace(minimum=scale.minimum, maximum=scale.maximum)
    return Layout(layout.number, tuple(parameters))
