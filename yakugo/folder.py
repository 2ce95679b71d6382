"""A project's files: where they are, and how they are opened."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from corpus.store import Store
from corpus.store.connection import explained
from settings.errors import YakugoError
from yakugo import arguments

if TYPE_CHECKING:
    from settings.project import Settings


class Folder:
    """Holds no connection, so any thread may use it."""

    def __init__(self, path: arguments.PathLike) -> None:
        self.path = arguments.path(path).absolute()
        self.store_path = self.path / "yakugo.db"
        self.settings_path = self.path / "yakugo.toml"
        self.lock_path = self.path / "yakugo.lock"

    @contextmanager
    def open(self) -> Iterator[Store]:
        """The store. SQLite's troubles inside the block come out as YakugoError."""
        if not self.store_path.is_file():
            raise YakugoError(
                f"{self.path} is not a yakugo project: it has no yakugo.db. Name the project's "
                "folder with `yakugo -p DIR`, or create one with `yakugo init --languages en ja`."
            )
        with self.explaining_errors(), Store(self.store_path) as store:
            yield store

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise explained(error, self.store_path) from error

    def settings(self, languages: tuple[str, str] | None = None) -> Settings:
        """yakugo.toml as it is now. It must name `languages`, by default the store's."""
        from settings.parsing import parse

        settings = parse(self.settings_text(), str(self.settings_path))
        if languages is None:
            with self.open() as store:
                languages = store.languages
        if settings.languages != languages:
            raise YakugoError(
                f"{self.settings_path} names the languages {' and '.join(settings.languages)}, but "
                f"the project is in {' and '.join(languages)}, in that order. Change `languages` "
                "back; another pair needs a project of its own."
            )
        return settings

    def settings_text(self) -> str:
        from corpus.decoding import read_text

        if not self.settings_path.exists():
            raise YakugoError(
                f"{self.settings_path} is missing. Restore it, or write a new one by running "
                "`yakugo init` with the project's languages; nothing stored is touched."
            )
        return read_text(self.settings_path)

    def write_settings(self, text: str) -> None:
        from corpus.atomic import atomic_file
        from settings.parsing import parse

        parse(text, str(self.settings_path))
        with atomic_file(self.settings_path) as partial:
            partial.write_bytes(text.encode())

    def edit_settings(self, edit: Callable[[str], str]) -> None:
        # The store's write lock keeps two edits from overwriting each other.
        with self.open() as store, store.writing():
            self.settings(store.languages)
            self.write_settings(edit(self.settings_text()))

    def discard_journal(self) -> None:
        """Before a new yakugo.db is moved in: an old log would be replayed over it."""
        for ending in ("-wal", "-shm"):
            Path(f"{self.store_path}{ending}").unlink(missing_ok=True)
