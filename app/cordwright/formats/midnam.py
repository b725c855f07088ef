"""The MMA's MIDINameDocument 1.0. Each model is a device, and each set of names is one of its modes."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from cordwright.model.programs import NameSet, one_line, shown_name, unreached_line

_HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<!DOCTYPE MIDINameDocument PUBLIC "-//MIDI Manufacturers Association//DTD MIDINameDocument 1.0//EN" '
    '"http://www.midi.org/dtds/MIDINameDocument10.dtd">\n'
)
_CHANNELS = [str(channel) for channel in range(1, 17)]


def encode(sets: Sequence[NameSet]) -> bytes:
    """At least one program must have a name, as the format has no empty document."""
    document = Element("MIDINameDocument")
    SubElement(document, "Author").text = "Cordwright"
    usable = [each for each in sets if each.banks()]
    for model in dict.fromkeys(each.model for each in usable):
        _add_device(document, model, [each for each in usable if each.model == model])
    if unreached := [unreached_line(preset) for each in sets for preset in each.unreached()]:
        for line in ("No program selects these:", *unreached):
            document.append(Comment(f" {re.sub('-(?=-)', '- ', line)} "))  # two hyphens would end the comment
    indent(document)
    return f"{_HEAD}{tostring(document, encoding='unicode')}\n".encode()


def _add_device(document: Element, model: str, sets: list[NameSet]) -> None:
    device = SubElement(document, "MasterDeviceNames")
    SubElement(device, "Manufacturer").text = "E-MU"
    SubElement(device, "Model").text = one_line(model)
    # Modes refer to their sets by name, so no two may share one.
    titles = [one_line(f"{n}: " * (len(sets) > 1) + each.title) for n, each in enumerate(sets, 1)]
    for title in titles:
        assignments = SubElement(SubElement(device, "CustomDeviceMode", Name=title), "ChannelNameSetAssignments")
        for channel in _CHANNELS:
            SubElement(assignments, "ChannelNameSetAssign", Channel=channel, NameSet=title)
    for title, names in zip(titles, sets, strict=True):
        _fill_set(SubElement(device, "ChannelNameSet", Name=title), names)


def _fill_set(parent: Element, names: NameSet) -> None:
    channels = SubElement(parent, "AvailableForChannels")
    for channel in _CHANNELS:
        SubElement(channels, "AvailableChannel", Channel=channel, Available="true")
    for title, select, programs in names.banks():
        bank = SubElement(parent, "PatchBank", Name=one_line(title))
        if select:
            commands = SubElement(bank, "MIDICommands")
            for controller, value in zip((0, 32), select, strict=True):
                SubElement(commands, "ControlChange", Control=str(controller), Value=str(value))
        patches = SubElement(bank, "PatchNameList")
        for program, preset in programs:
            SubElement(patches, "Patch", Number=f"{program:03}", Name=shown_name(preset), ProgramChange=str(program))
