"""Copying the store while it is in use."""

import sqlite3
from contextlib import closing
from pathlib import Path

from corpus.store.connection import Store, explained
from settings.errors import YakugoError


def copy(store: Store, path: Path) -> None:
    """Write one consistent state of the store to a single file, and check the copy."""
    with closing(sqlite3.connect(path)) as target:
        # In one step: a copy in several starts again whenever an update commits.
        try:
            store.db.backup(target)
        except sqlite3.OperationalError as error:
            raise explained(error, path.parent) from error
        verdict = target.execute("PRAGMA quick_check").fetchone()[0]
        if verdict != "ok":
            raise YakugoError(
                f"{store.path}: the store is damaged ({verdict}), so no backup was made. "
                "Keep your earlier backups, and restore the latest."
            )
