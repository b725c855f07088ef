"""The library's tables. A new version adds a step to ``STEPS``; a step that has been released never changes."""

APPLICATION_ID = 0x43577274

STEPS = (
    (
        # One row for each distinct sound. What it is found by lies here, and its bytes in "copies".
        """CREATE TABLE sounds (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            family TEXT NOT NULL,
            kind TEXT NOT NULL,
            sound BLOB NOT NULL,
            extras BLOB NOT NULL,
            copy INTEGER NOT NULL,
            name TEXT NOT NULL,
            other_names TEXT NOT NULL DEFAULT '',
            number INTEGER,
            source TEXT NOT NULL,
            model TEXT NOT NULL,
            roms TEXT NOT NULL,
            terms TEXT NOT NULL,
            rating INTEGER NOT NULL DEFAULT 0,
            tags TEXT NOT NULL DEFAULT '',
            trashed INTEGER NOT NULL DEFAULT 0
        )""",
        "CREATE INDEX sounds_by_sound ON sounds (sound)",
        # Every form in which a sound has arrived, byte for byte.
        """CREATE TABLE copies (
            id INTEGER PRIMARY KEY,
            sound INTEGER NOT NULL REFERENCES sounds ON DELETE CASCADE,
            name TEXT NOT NULL,
            number INTEGER,
            source TEXT NOT NULL,
            added INTEGER NOT NULL,
            data BLOB NOT NULL
        )""",
        "CREATE INDEX copies_by_sound ON copies (sound)",
        """CREATE TABLE bins (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            parent INTEGER,
            position REAL NOT NULL,
            name TEXT NOT NULL,
            query TEXT,
            trashed INTEGER NOT NULL DEFAULT 0
        )""",
        """CREATE TABLE bin_items (
            bin INTEGER NOT NULL REFERENCES bins ON DELETE CASCADE,
            position INTEGER NOT NULL,
            sound INTEGER NOT NULL REFERENCES sounds ON DELETE CASCADE,
            copy INTEGER NOT NULL,
            PRIMARY KEY (bin, position)
        )""",
        "CREATE INDEX bin_items_by_sound ON bin_items (sound)",
    ),
)
