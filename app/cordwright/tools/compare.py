"""What differs between two patches.

Rules:
- The slot, the device ID and the way a dump is cut into packets are not part of a sound.
- Bytes that have no name are compared too, so two patches are never the same because we cannot read them.
- A value that only one layout has counts unless it is Off or 0, which is what converting leaves there.
- What an older backup did not hold, such as a stored setup's triggers, is no difference.
"""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.model.anatomy import Anatomy, Cord, KnownName, Values
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

NAME, OTHER = "name", "other"
WHOLE_DUMP = "The dump as a whole"
_ABSENT = "not in this model"


class Verdict(StrEnum):
    SAME = "same"
    RENAMED = "renamed"
    MOVED = "moved"
    CHANGED = "changed"
    ADDED = "added"
    REMOVED = "removed"


class Difference(NamedTuple):
    name: str
    """Such as "Layer 2 Filter frequency"."""
    before: str
    after: str
    addresses: tuple[Address, ...] = ()
    """Those of its values that differ, in a Proteus preset."""
    section: str = OTHER
    part: str = ""
    """The title of its layer, step or channel; empty for the patch as a whole."""
    layer: int | None = None
    is_heard: bool = True
    """False if both ignore it, as they do a layer with no instrument."""

    @property
    def label(self) -> str:
        """Its name within its part."""
        rest = self.name.removeprefix(self.part).lstrip()
        return rest[:1].upper() + rest[1:]


def differences(before: Patch, after: Patch, names: KnownName | None = None) -> list[Difference]:
    """One line for each thing that a musician would say has changed: the name is one, and so is a cord."""
    if (before.family, before.kind) != (after.family, after.kind):
        return [Difference("Kind", _kind(before), _kind(after))]
    if before.data == after.data:
        return []
    if (anatomy := ANATOMIES.get(before.family)) and anatomy.holds(before):
        return list(_Presets(anatomy, before, after, names).lines())
    return list(_other_lines(before, after))


def verdict(lines: Iterable[Difference]) -> Verdict:
    sections = {line.section for line in lines}
    return Verdict.CHANGED if sections - {NAME} else Verdict.RENAMED if sections else Verdict.SAME


def summary(lines: list[Difference]) -> str:
    if (found := verdict(lines)) != Verdict.CHANGED:
        return "The same." if found == Verdict.SAME else "The same but for the name."
    unheard = sum(not line.is_heard for line in lines)
    return f"{len(lines)} difference{'s' * (len(lines) > 1)}" + (f", {unheard} not in use." if unheard else ".")


def grouped(lines: Iterable[Difference], family: str) -> dict[str, list[Difference]]:
    """By part, the whole first; within each, by section."""
    order = [NAME, *(ANATOMIES[family].sections if family in ANATOMIES else ()), OTHER]
    groups: dict[str, list[Difference]] = {}
    for line in sorted(lines, key=lambda line: (bool(line.part), line.layer or 0, order.index(line.section))):
        groups.setdefault(line.part, []).append(line)
    return groups


def section_title(section: str) -> str:
    return "LFOs" if section == "lfos" else section.capitalize()


def _kind(patch: Patch) -> str:
    return f"{FAMILIES[patch.family].name} {patch.kind}"


class _Presets:
    def __init__(self, anatomy: Anatomy, before: Patch, after: Patch, names: KnownName | None) -> None:
        self._anatomy, self._family, self._names = anatomy, FAMILIES[before.family], names
        self._patches, self._sides = (before, after), (anatomy.values(before), anatomy.values(after))
        cords = (cord for layer in (None, *range(len(anatomy.layers))) for cord in anatomy.cords(layer))
        self._cords = {cord.addresses: cord for cord in cords}
        self._wholes = {at: whole for whole in (*anatomy.wholes, *self._cords) for at in whole}

    def lines(self) -> Iterator[Difference]:
        (before, after), (old, new) = self._patches, self._sides
        changed = dict.fromkeys(at for at in {**old, **new} if self._differs(at, old.get(at), new.get(at)))
        name = self._anatomy.name_addresses
        if letters := tuple(at for at in name if at in changed):
            yield Difference("Name", before.name, after.name, letters, NAME)
        wholes = dict.fromkeys(self._wholes.get(at, (at,)) for at in changed if at not in letters)
        for whole in (*(each for each in wholes if each not in self._cords), *filter(wholes.__contains__, self._cords)):
            yield self._line(whole, tuple(at for at in whole if at in changed))
        # With every value made equal, whatever still differs has no address.
        evened, facts = self._anatomy.with_values(before, new), self._family.facts
        if facts(evened).sound != facts(after).sound:
            yield _unread(before, after)

    def _differs(self, address: Address, old: int | None, new: int | None) -> bool:
        if old is None or new is None:
            return address.id not in self._anatomy.table or (old or new or 0) > 0
        return old != new

    def _line(self, whole: tuple[Address, ...], changed: tuple[Address, ...]) -> Difference:
        anatomy, first, cord = self._anatomy, whole[0], self._cords.get(whole)
        name, layer = anatomy.place_name(first), anatomy.layer_of(first)
        texts = [self._text(side, whole, cord) for side in self._sides]
        if texts[0] == texts[1]:  # a display can be coarser than its values
            raw = (" ".join(str(side.get(at, "-")) for at in whole) for side in self._sides)
            texts = [f"{text} ({numbers})" for text, numbers in zip(texts, raw, strict=True)]
        return Difference(
            name.removesuffix(" source") if cord else name,
            texts[0],
            texts[1],
            changed,
            anatomy.section_of(first) or OTHER,
            "" if layer is None else self._layer_title(layer),
            layer,
            any(self._is_heard(side, first, cord) for side in self._sides),
        )

    def _layer_title(self, layer: int) -> str:
        """A dump may have more layers than any model that we know."""
        layers = self._anatomy.layers
        return layers[layer].title if layer < len(layers) else f"Layer {layer + 1}"

    def _is_heard(self, values: Values, address: Address, cord: Cord | None) -> bool:
        anatomy, layer = self._anatomy, self._anatomy.layer_of(address)
        if layer is not None and layer < len(anatomy.layers) and not anatomy.instrument(values, layer).number:
            return False
        if address in self._wholes and values.get(address, 0) < 0:  # a link or riff that is off
            return False
        return anatomy.is_live(values, cord) if cord else anatomy.applies(values, address)

    def _text(self, values: Values, whole: tuple[Address, ...], cord: Cord | None) -> str:
        anatomy, layer = self._anatomy, self._anatomy.layer_of(whole[0])
        if whole[0] not in values:
            return _ABSENT
        texts = [anatomy.text(values, at) for at in whole if at in values]
        if cord:
            return " ".join([texts[0], "→", *texts[1:]])
        if layer is not None and layer < len(anatomy.layers) and whole == anatomy.layers[layer].instrument:
            rom, number = anatomy.instrument(values, layer)
            known = self._names(rom, number) if self._names and number else None
            place = f"{self._family.rom_name(rom)} {number}"
            return f"{known} ({place})" if known else place if number else "None"
        if len(texts) == 1:
            return texts[0]
        rom_name = self._family.rom_name(values[whole[1]])
        return f"{rom_name} {texts[0]}" if values[whole[0]] >= 0 else f"{texts[0]} ({rom_name})"


def _unread(before: Patch, after: Patch) -> Difference:
    sizes = (f"{len(before.data):,} bytes", f"{len(after.data):,} bytes, not the same")
    return Difference("Data that Cordwright has no name for", *sizes)


def _other_lines(before: Patch, after: Patch) -> Iterator[Difference]:
    family = FAMILIES[before.family]
    if before.name != after.name:
        yield Difference("Name", before.name, after.name, section=NAME)
    one, other = family.facts(before), family.facts(after)
    is_one_fuller = bool(one.extras) != bool(other.extras)  # as a stored setup is, with its triggers and knobs
    if one.sound == other.sound and (is_one_fuller or one.extras == other.extras):
        return
    if (unlike := family.unlike(before, after)) is not None:
        yield from (Difference(f"{part} {name}".strip(), old, new, part=part) for part, name, old, new in unlike)
        return
    if (first_score := family.score(before)) and (second_score := family.score(after)):
        from cordwright.tools.compare_scores import score_differences

        yield from (Difference(*line) for line in score_differences(family, first_score, second_score))
        sizes = [len(own.data) for each in (before, after) if (own := family.own_file(each))]
        yield Difference("The MIDI file as a whole", f"{sizes[0]:,} bytes", f"{sizes[1]:,} bytes, not the same")
        return
    from cordwright.tools.compare_values import worded_values

    old, new = worded_values(before), worded_values(after)
    for key, either in (old | new).items():
        sides = old.get(key), new.get(key)
        if sides[0].value != sides[1].value if sides[0] and sides[1] else not is_one_fuller:
            first, second = (side.text if side else "absent" for side in sides)
            yield Difference(either.name, first, second, part=key[0])
    # Their values need not cover their bytes.
    unequal = sum(a != b for a, b in zip(before.data, after.data, strict=False))
    unequal += abs(len(before.data) - len(after.data))
    yield Difference(WHOLE_DUMP, f"{len(before.data):,} bytes", f"{len(after.data):,} bytes, {unequal:,} unlike")
