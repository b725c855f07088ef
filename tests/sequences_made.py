"""Small patterns and songs, written out byte by byte."""

from cordwright.devices.proteus2000.protocol.sequence import Sequence

END = "FF 2F 00"
_TEMPO_TRACK = "00 FF 51 03 07 A1 20  00 FF 58 04 03 02 18 08  00 " + END


def midi_file(*tracks, counted=None):
    chunks = (bytes.fromhex(track) for track in tracks)
    header = b"MThd\0\0\0\6\0\1" + (counted or len(tracks)).to_bytes(2) + (384).to_bytes(2)
    return header + b"".join(b"MTrk" + len(chunk).to_bytes(4) + chunk for chunk in chunks)


def track(channel, rom, preset, *, silent=False, more=""):
    """Two bars of 3/4 with one crotchet, in running status."""
    choice = f"00 B{channel:X} 00 {rom:02X} 00 20 {preset // 128:02X} 00 C{channel:X} {preset % 128:02X} {more}"
    return f"{choice} 92 00 {END}" if silent else f"{choice} 00 9{channel:X} 3C 64 83 00 3C 00 8F 00 {END}"


def pattern(number, title, *tracks, counted=None):
    file = midi_file(_TEMPO_TRACK, *(tracks or [track(0, 14, number % 512)]), counted=counted)
    return Sequence("pattern", number, title, file + bytes(-len(file) % 4)).patch()


def text(words):
    return f"FF 01 {len(words):02X} {words.encode().hex()}"


def song(number, title, *steps, start=""):
    """Each step is a slot and a title, and lasts a bar of 4/4."""
    changes = [f"{slot % 128:03}'{slot // 128} {name:<16}\nMutes: PM{'P' * 14}" for slot, name in steps]
    events = " 8C 00 ".join(text("Pattern Change: " + each) for each in [*changes, "-02'0 ------STOP------"])
    file = midi_file(f"{start} 00 {events} 00 {END}")
    return Sequence("song", number, title, file + bytes(-len(file) % 4)).patch()
