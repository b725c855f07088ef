"""The Create page: finding and making sounds, for both Proteus families. Private."""
