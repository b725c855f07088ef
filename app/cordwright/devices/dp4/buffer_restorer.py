"""Bringing the edit buffer back to given bytes by commands alone, since no message loads it without writing a slot.

A spoilt command may have reached any parameter, even one that chooses an algorithm. So nothing is assumed of what
differs: parameters are traced, the likeliest first, until those bytes are accounted for.
"""

import contextlib

from cordwright.devices.dp4 import config, remote
from cordwright.devices.dp4.algorithms import ALGORITHM, SECOND_HALVES, Entry, algorithm
from cordwright.devices.dp4.messages import CONFIG_GROUP, Button, Dump
from cordwright.devices.dp4.parameter_trace import DisturbedError, Trace, put_back, trace
from cordwright.devices.dp4.preset import BLOCKS, Preset
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.devices.dp4.verified_buffer import VerifiedBuffer
from cordwright.midi.errors import PASSING_FAULTS

MOST_PARAMETERS, LONGEST_GAP = 48, 2
"""A meter moves nothing, so a list of parameters has ended only after a longer run that moves nothing."""
_MOST_ROUNDS, _MOST_IDLE_ROUNDS, _MENU = 12, 3, range(64)
_UNITS = range(len(BLOCKS))


def entry_of(number: int, parameter: int, count: int | None = None) -> Entry:
    listed = algorithm(number, count).parameters
    return listed[parameter - 1] if parameter <= len(listed) else Entry(parameter, "", "", UNKNOWN)


class BufferRestorer:
    def __init__(self, verified: VerifiedBuffer) -> None:
        self.verified = verified
        self._traces: dict[tuple[int, int], dict[int, Trace]] = {}

    def traces(self, unit: int) -> dict[int, Trace]:
        """Of the algorithm that the unit has now, by parameter number."""
        return self._traces.setdefault((unit, self.verified.preset.algorithms[unit]), {})

    async def trace(self, unit: int, parameter: int) -> Trace:
        traces, entry = self.traces(unit), entry_of(self.verified.preset.algorithms[unit], parameter)
        traces[parameter] = await trace(self.verified, (unit, parameter), entry)
        return traces[parameter]

    async def choose(self, unit: int, number: int) -> int | None:
        """Returns the algorithm that the unit then has, or None if it refuses the number."""
        taken = await self.verified.takes((unit, ALGORITHM), number, True, will_look=True)
        found = (await self.verified.read()).algorithms[unit]
        return found if taken else None

    async def mend(self, target: Preset) -> bool:
        """Whether the buffer is now as the target."""
        suspect = self.verified.last_sent[1] if self.verified.last_sent else 1
        seen = [await self.verified.expect(target.data)]
        while seen[-1] != target and len(seen) <= _MOST_ROUNDS and seen.count(seen[-1]) <= _MOST_IDLE_ROUNDS:
            with contextlib.suppress(DisturbedError):
                await self._mend_config(target)
                for unit in _UNITS:
                    await self._mend_algorithm(unit, target)
                for unit in _UNITS:
                    await self._mend_block(unit, target, suspect, afresh=seen.count(seen[-1]) > 1)
            seen.append(await self.verified.expect(target.data))
        return seen[-1] == target

    async def _mend_config(self, target: Preset) -> None:
        verified = self.verified
        for number, value in config.values(target).items() if verified.client.is_plain_dp4 else ():
            if config.values(verified.preset).get(number) != value:
                await verified.takes((CONFIG_GROUP, number), value, True, will_look=True)
                if (await verified.read()).sources != target.sources:
                    return
        for unit in [*_UNITS] * 2:  # a first press may only make the unit active
            if verified.preset.is_bypassed(unit) != target.is_bypassed(unit):
                await self._press(Button(unit))
            if verified.preset.is_bypassed(unit) != target.is_bypassed(unit):
                await self._press(Button(unit))

    async def _press(self, button: Button) -> None:
        with contextlib.suppress(*PASSING_FAULTS):  # the reading tells whether it arrived
            await remote.operate(self.verified.client, [], [button], 0)
        await self.verified.read()

    async def _mend_algorithm(self, unit: int, target: Preset) -> None:
        number = target.algorithms[unit]
        if self.verified.preset.algorithms[unit] == number:
            return
        if number in SECOND_HALVES and unit % 2:
            unit, number = unit - 1, SECOND_HALVES[number]
        results = [await self.choose(unit, number)]
        while results[-1] not in (None, number) and results.count(results[-1]) < _MOST_IDLE_ROUNDS:
            results.append(await self.choose(unit, number))
        if results[-1] not in (None, number):  # parameter 0 takes a place in the unit's menu, it seems
            for place in _MENU:
                if await self.choose(unit, place) == number:
                    return

    async def _mend_block(self, unit: int, target: Preset, suspect: int, *, afresh: bool) -> None:
        verified, traces = self.verified, self.traces(unit)
        if (
            verified.preset.block(unit) == target.block(unit)
            or verified.preset.algorithms[unit] != target.algorithms[unit]
        ):
            return
        wrong = [each for each in traces.values() if each.bytes_in(verified.dump.data) != each.bytes_in(target.data)]
        for each in wrong:
            await put_back(verified, await self.trace(*each.address) if afresh else each, target.data, in_doubt=afresh)
        if wrong:
            await verified.expect(target.data)
        one_bit_away = (suspect ^ 1 << bit for bit in range(5))
        for parameter in dict.fromkeys([suspect, *one_bit_away, *range(MOST_PARAMETERS + 1)]):
            if not self._has_unexplained_bytes(unit, target):
                return
            gap = [traces.get(earlier) for earlier in range(parameter - LONGEST_GAP - 1, parameter)]
            if parameter and parameter not in traces and not all(each and not each.offsets for each in gap):
                await put_back(verified, await self.trace(unit, parameter), target.data)
                await verified.expect(target.data)
        if afresh and self._has_unexplained_bytes(unit, target):  # a trace that found nothing may have been misled
            for parameter in [number for number, each in traces.items() if not each.offsets]:
                del traces[parameter]

    def _has_unexplained_bytes(self, unit: int, target: Preset) -> bool:
        found, wanted = self.verified.preset.block(unit), target.block(unit)
        if found[0] != wanted[0]:
            raise DisturbedError
        owned = {offset - BLOCKS[unit] for each in self.traces(unit).values() for offset in each.offsets}
        return any(found[offset] != wanted[offset] for offset in range(len(found)) if offset not in owned)

    def can_rebuild(self, unit: int) -> bool:
        """Once all its parameters are traced: whether they account for every byte that is not zero."""
        owned = {offset - BLOCKS[unit] for each in self.traces(unit).values() for offset in each.offsets}
        return not any(
            byte for offset, byte in enumerate(self.verified.preset.block(unit)) if offset not in {0, *owned}
        )

    async def mend_active_unit(self, original: Dump) -> None:
        """A dump's heading names it, from 0 or from 1, and a Parameter Change makes its own unit the active one."""
        (target,), (code,) = original.presets(), original.arguments
        groups = sorted(range(CONFIG_GROUP + 1), key=lambda group: (group != code, group != code - 1))
        for group in groups * _MOST_IDLE_ROUNDS:
            if self.verified.dump.arguments == original.arguments:
                return
            if group == CONFIG_GROUP:
                await self._press(Button.CONFIG)
                continue
            with contextlib.suppress(DisturbedError):
                await put_back(self.verified, self.traces(group).get(1) or await self.trace(group, 1), target.data)
            await self.verified.read()
