"""Messages that hold no sound for us, in a musician's words."""

from collections import Counter
from collections.abc import Iterable

from cordwright.devices.registry import family_of, maker_of

_MOST_KINDS = 4
_EMU, _NON_REAL_TIME, _REAL_TIME = 0x18, 0x7E, 0x7F
_EMU_MODELS = {
    0x02: "Emax",
    0x06: "Procussion",
    0x0A: "Vintage Keys, Orbit, Planet Phatt or Carnaval",
    0x0C: "Morpheus or UltraProteus",
    0x21: "Emulator IV",
}
_SAMPLE_DUMP = "MIDI Sample Dump (audio for a sampler)"
_UNIVERSAL = {
    (_NON_REAL_TIME, 0x01): _SAMPLE_DUMP,
    (_NON_REAL_TIME, 0x02): _SAMPLE_DUMP,
    (_NON_REAL_TIME, 0x03): "request for a sample",
    (_NON_REAL_TIME, 0x05): _SAMPLE_DUMP,
    (_NON_REAL_TIME, 0x06): "identity request or reply",
    (_NON_REAL_TIME, 0x07): "MIDI File Dump (a pattern, song or other file on its way to or from a sequencer)",
    (_NON_REAL_TIME, 0x09): "General MIDI on or off",
    **{(_NON_REAL_TIME, reply): "handshake of a transfer" for reply in range(0x7B, 0x80)},
    (_REAL_TIME, 0x01): "MIDI Time Code",
    (_REAL_TIME, 0x04): "master volume, balance or tuning",
    (_REAL_TIME, 0x06): "transport control (MMC)",
    (_REAL_TIME, 0x07): "transport control (MMC)",
}
_TUNINGS = {
    **dict.fromkeys((0, 3), "request for a tuning table"),
    **dict.fromkeys((2, 7), "tuning of single notes"),
    4: "tuning table with a bank number",
    **dict.fromkeys((5, 6, 8, 9), "tuning of the twelve notes of an octave"),
}


def _kind(message: bytes) -> str:
    maker, model, topic, detail = message[1:5]
    if (maker, topic) not in _UNIVERSAL and (family := family_of(message)):
        return f'{family.name}, "{family.describe(message).split(":")[0].split(",")[0]}"'
    if maker == _EMU:
        return f"E-MU {_EMU_MODELS.get(model, f'model {model:02X}')}, which Cordwright does not support"
    if maker not in (_NON_REAL_TIME, _REAL_TIME):
        return maker_of(message)
    if topic == 0x08:
        return f"{_TUNINGS.get(detail, 'tuning message')} (MIDI Tuning Standard)"
    return _UNIVERSAL.get((maker, topic), "a message for any maker's instrument")


def in_words(messages: Iterable[bytes]) -> str:
    """Each is whole, and longer than four bytes."""
    kinds = Counter(map(_kind, messages))
    listed = "; ".join(f"{count} × {kind}" for kind, count in kinds.most_common(_MOST_KINDS))
    return listed + "; and others" * (len(kinds) > _MOST_KINDS)
