"""What the requests to one server share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property

from flask import abort, current_app

from corpus.store import Store
from lexicon.browsing.review_queue import ReviewQueue
from lexicon.browsing.usage import WordIndex
from settings.errors import YakugoError
from yakugo.folder import Folder
from yakugo.project import Project
from yakugo.web.access import Access
from yakugo.web.updating import Updater


class Served:
    """The folder need not hold a project yet: the page, or a command, may create it later."""

    def __init__(self, folder: Folder, access: Access) -> None:
        self.folder = folder
        self.access = access
        self.updater = Updater(folder, then=self.prepare)
        self.ranking = threading.Lock()  # the taggers serve one thread at a time
        self.adding = threading.Lock()  # so that each import can tell what it brought

    @property
    def has_project(self) -> bool:
        return self.folder.store_path.is_file()

    @cached_property
    def project(self) -> Project:
        if not self.has_project:
            abort(409, "This folder has no project yet. Create one in the page first.")
        return Project(self.folder.path)

    @cached_property
    def indexes(self) -> dict[str, WordIndex]:
        return {lang: WordIndex(lang) for lang in self.project.languages}

    @cached_property
    def queues(self) -> dict[str, ReviewQueue]:
        return {lang: ReviewQueue(lang) for lang in self.project.languages}

    def prepare(self) -> None:
        """Do the slow work before it is asked for. A request would report any failure."""
        with suppress(YakugoError), self.folder.open() as store, store.reading():
            for index in self.indexes.values():
                index.prepare(store)
            for waiting in self.queues.values():
                waiting.prepare(store)


def served() -> Served:
    return current_app.extensions["yakugo"]


@contextmanager
def reading() -> Iterator[Store]:
    with Folder(served().project.folder).open() as store, store.reading():
        yield store
