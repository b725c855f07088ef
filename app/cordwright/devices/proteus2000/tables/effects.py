"""The two effects processors: their algorithms, and the settings that come with each."""

from cordwright.model.parameter import Option

USE_MASTER = 0

# Name, decay, high-frequency damping; the first is number 1.
_A = (
    ("Room 1", 40, 96), ("Room 2", 44, 64), ("Room 3", 48, 96), ("Hall 1", 56, 64), ("Hall 2", 56, 80),
    ("Plate", 56, 64), ("Delay", 56, 120), ("Panning Delay", 36, 120), ("Multitap 1", 24, 64),
    ("Multitap Pan", 24, 64), ("3 Tap", 24, 64), ("3 Tap Pan", 24, 64), ("Soft Room", 48, 64),
    ("Warm Room", 48, 64), ("Perfect Room", 48, 64), ("Tiled Room", 48, 64), ("Hard Plate", 48, 64),
    ("Warm Hall", 40, 64), ("Spacious Hall", 37, 120), ("Bright Hall", 60, 120), ("Brt Hall Pan", 30, 120),
    ("Bright Plate", 45, 120), ("BBall Court", 48, 0), ("Gymnasium", 72, 0), ("Cavern", 80, 0),
    ("Concert 9", 64, 96), ("Concert 10 Pan", 32, 96), ("Reverse Gate", 0, 0), ("Gate 2", 0, 96),
    ("Gate Pan", 0, 64), ("Concert 11", 60, 120), ("MediumConcert", 60, 120), ("Large Concert", 64, 96),
    ("Lg Concert Pan", 48, 96), ("Canyon", 80, 0), ("DelayVerb 1", 64, 120), ("DelayVerb 2", 60, 8),
    ("DelayVerb 3", 60, 104), ("DelayVerb4Pan", 40, 104), ("DelayVerb5Pan", 48, 112),
    ("DelayVerb 6", 52, 112), ("DelayVerb 7", 40, 80), ("DelayVerb 8", 32, 56), ("DelayVerb 9", 56, 32),
)  # fmt: skip

# Name, feedback, LFO rate, delay.
_B = (
    ("Chorus 1", 0, 3, 0), ("Chorus 2", 4, 11, 0), ("Chorus 3", 8, 4, 0), ("Chorus 4", 16, 11, 0),
    ("Chorus 5", 64, 2, 0), ("Doubling", 0, 0, 0), ("Slapback", 0, 0, 0), ("Flange 1", 88, 3, 0),
    ("Flange 2", 64, 1, 0), ("Flange 3", 64, 6, 0), ("Flange 4", 104, 5, 0), ("Flange 5", 72, 2, 0),
    ("Flange 6", 16, 24, 0), ("Flange 7", 112, 1, 0), ("Big Chorus", 16, 4, 0), ("Symphonic", 48, 24, 0),
    ("Ensemble", 64, 9, 0), ("Delay", 32, 0, 50), ("Delay Stereo", 32, 0, 60), ("Delay Stereo 2", 32, 0, 80),
    ("Panning Delay", 32, 0, 80), ("Delay Chorus", 16, 9, 40), ("Pan Dly Chrs 1", 24, 24, 24),
    ("Pan Dly Chrs 2", 24, 3, 50), ("DualTap 1/3", 32, 0, 100), ("DualTap 1/4", 32, 0, 100),
    ("Vibrato", 0, 70, 0), ("Distortion 1", 100, 0, 0), ("Distortion 2", 70, 1, 0),
    ("DistortedFlange", 90, 6, 0), ("DistortedChorus", 20, 4, 0), ("DistortedDouble", 0, 0, 0),
)  # fmt: skip

A_OPTIONS = tuple(Option(value, row[0]) for value, row in enumerate(_A, 1))
B_OPTIONS = tuple(Option(value, row[0]) for value, row in enumerate(_B, 1))
A_SETTINGS: dict[int, tuple[int, ...]] = {value: row[1:] for value, row in enumerate(_A, 1)}
B_SETTINGS: dict[int, tuple[int, ...]] = {value: row[1:] for value, row in enumerate(_B, 1)}


def is_own(algorithm: int) -> bool:
    return algorithm != USE_MASTER


def uses_delay(algorithm: int) -> bool:
    return 18 <= algorithm <= 26


def uses_lfo(algorithm: int) -> bool:
    return algorithm not in (USE_MASTER, 6, 7, 18, 19, 20, 21, 25, 26, 28, 29, 32)
