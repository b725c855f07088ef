"""The hidden parameters by which a Command Station is told what to play. Their IDs hold for one OS version alone."""

FIRMWARE = "2.00"
NEXT_PATTERN, CONFIRM_PATTERN, TAP_IS_DOWN, SONG = 4231, 4228, 4217, 4222
