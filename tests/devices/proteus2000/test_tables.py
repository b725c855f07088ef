import pytest

from cordwright.devices.proteus2000.tables.preset import PRESET

SHOWN = [
    (1538, 0, 0, "57 Hz"), (1538, 255, 2, "20000 Hz"), (1538, 0, 8, "69 Hz"), (1538, 255, 9, "18000 Hz"),
    (1538, 0, 32, "83 Hz"), (1538, 255, 16, "10000 Hz"), (1538, 100, 131, "100"),
    (1539, 0, 32, "-24.0 dB"), (1539, 64, 33, "+0.0 dB"), (1539, 127, 34, "+23.6 dB"), (1539, 9, 0, "9"),
    (1537, 131, 0, "AceOfBass 12 EQ+"), (1537, 163, 0, "KlangKling 12 SFX"), (1537, 224, 0, "224"),
    (1665, 0, 0, "0.08 Hz"), (1665, 100, 0, "10.00 Hz"), (1665, 127, 0, "18.14 Hz"), (1665, -25, 0, "8/1"),
    (1665, -5, 0, "1/8t"), (1666, 4, 0, "Pulse 33%"), (1671, 15, 0, "Hemi-quaver"),
    (1432, 23, 0, "0.046 s"), (1432, 24, 0, "0.050 s"), (1432, 64, 0, "0.518 s"), (1432, 124, 0, "22.418 s"),
    (1432, 127, 0, "32.738 s"), (1413, 0, 0, "C-2"), (1413, 60, 0, "C3"), (1415, 127, 0, "G8"),
    (1426, 63, 0, "+98.7 ct"), (1426, -17, 0, "-26.2 ct"), (1411, -64, 0, "64L"),
    (1794, 7, 2, "1/64"), (1794, 36, 2, "1/8t"), (1794, 122, 2, "8/1d"), (1794, 127, 2, "16/1"), (1794, 36, 1, "36"),
    (1153, 44, 0, "DelayVerb 9"), (1160, 27, 0, "Vibrato"), (1163, -12, 18, "1/4d"), (1163, 127, 18, "635 ms"),
    (1921, 46, 0, "MIDI O"), (1922, 82, 0, "Filter env decay"), (1922, 191, 0, "Cord 24 amount"),
    (932, 131, 0, "Preset ramp rate"), (1438, 23, 0, "Mono I"), (923, 23, 0, "User 12"),
    (1435, -26, 0, "-26"), (1817, -32, 2, "-32"), (1922, 87, 0, "87"),
]  # fmt: skip


@pytest.mark.parametrize(("id", "value", "governing", "text"), SHOWN)
def test_values_are_shown_as_the_spec_and_real_units_show_them(id, value, governing, text):
    assert PRESET[id].text(value, governing) == text


@pytest.mark.parametrize(
    ("id", "typed", "value"),
    [
        (1538, "20k", 255), (1538, "57hz", 0), (1413, "c#3", 61), (1413, "60", 60), (1411, "20 l", -20),
        (1411, "-20", -20), (1411, "0", 0), (1410, "-6", -6), (1410, "500", 10), (1665, "1/8T", -5),
        (1665, "0,5", 12), (1153, "hall 2", 5), (1537, "klang", 163), (1410, "loud", None), (1153, "", None),
        (1163, "250", 50), (915, "off", -1), (915, "0", 0), (1427, "0", 0), (1411, "1 banana", None),
    ],
)  # fmt: skip
def test_typed_text_is_read_in_the_units_terms(id, typed, value):
    assert PRESET[id].parse(typed) == value


def test_whatever_is_shown_can_be_typed_back():
    for id in (1410, 1411, 1413, 1426, 1431, 1432, 1433, 1435, 1537, 1665, 1163, 1921, 1922, 1029):
        parameter = PRESET[id]
        for value in filter(parameter.knows, range(parameter.minimum, parameter.maximum + 1)):
            assert parameter.parse(parameter.text(value)) == value, (id, value)
