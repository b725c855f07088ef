"""The SQLite file: opening, upgrading, and transactions that survive a kill or a second running copy."""

import contextlib
import sqlite3
import threading
import time
from collections.abc import Iterator
from pathlib import Path

from cordwright.errors import CordwrightError
from cordwright.library.schema import APPLICATION_ID, STEPS
from cordwright.storage import FileError, NewerFormatError

_PATIENCE = 30.0
_DAMAGED = "Move it aside to start a new library, or put a backup of it in its place. It has not been changed."
_REMEDIES = {
    "SQLITE_FULL": "Free some space, and try again.",
    "SQLITE_BUSY": "Another copy of Cordwright is writing to it. Try again in a moment.",
    "SQLITE_NOTADB": _DAMAGED,
    "SQLITE_CORRUPT": _DAMAGED,
}


class LibraryError(CordwrightError):
    pass


class Database:
    """Each thread gets a connection of its own, so that reading never waits for an import."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._connections: dict[int, sqlite3.Connection] = {}
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError.failed("create", path.parent, error) from error
        try:
            self._upgrade()
        except BaseException:
            self.close()
            raise

    def _version(self, db: sqlite3.Connection) -> int:
        query = "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
        version, owner, tables = db.execute(query).fetchone()
        if tables and owner != APPLICATION_ID:
            raise LibraryError(f"{self.path} is not a Cordwright library. {_DAMAGED}")
        if version > len(STEPS):
            raise NewerFormatError(
                f"{self.path} comes from a newer Cordwright, so it is left as it is. Update Cordwright."
            )
        return int(version)

    def _upgrade(self) -> None:
        with self.reading() as db:
            if self._version(db) == len(STEPS):
                return
        with self._explained():
            self._switch_to_wal()
        with self.writing() as db:
            for step in STEPS[self._version(db) :]:  # another copy may have got there first
                for statement in step:
                    db.execute(statement)
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {len(STEPS)}")

    def _switch_to_wal(self) -> None:
        # SQLite does not wait its turn for this, so two copies that start together need a second try.
        for _ in range(100):
            try:
                self._connection().execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                    raise
                time.sleep(0.02)

    def _connection(self) -> sqlite3.Connection:
        if (db := self._connections.get(threading.get_ident())) is None:
            db = sqlite3.connect(self.path, timeout=_PATIENCE, isolation_level=None, check_same_thread=False)
            self._connections[threading.get_ident()] = db
            db.execute("PRAGMA foreign_keys = ON")
        return db

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            remedy = _REMEDIES.get(name, "Check the disk's space and the folder's permissions.")
            raise LibraryError(f"The library {self.path} cannot be used: {error}. {remedy}") from error

    @contextlib.contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        with self._explained(), self._connection() as db:  # which commits, or rolls back
            db.execute(begin)
            yield db

    def reading(self) -> contextlib.AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN")

    def writing(self) -> contextlib.AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN IMMEDIATE")

    def revision(self) -> int:
        """Changes when any other thread or program has written."""
        with self.reading() as db:
            return int(db.execute("PRAGMA data_version").fetchone()[0])

    def close(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()
