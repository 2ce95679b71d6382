"""The files that some paths name, in folders and zip files too."""

import logging
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from corpus.readers import archives, limits
from corpus.readers.inputs import Input, Problem, open_input, shown, suffix_of
from corpus.readers.kinds import kind_of
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

Opener = Callable[[], AbstractContextManager[Input]]


class Found(NamedTuple):
    file: Input  # open until the next is found
    kind: str
    path: str  # below the folder or zip that was named; or else the file's name
    origin: str  # the name of the file on disk
    named: bool  # whether the user named this very file
    reopen: Opener


def existing(paths: Sequence[Path | str]) -> list[Path]:
    for path in paths:
        if not Path(path).exists():
            raise YakugoError(f"There is no file or folder {shown(path)}. Check the path.")
    return [Path(path) for path in paths]


@contextmanager
def reported(problem: Problem) -> Iterator[None]:
    """One file's failure does not stop the others."""
    try:
        yield
    except YakugoError as error:
        problem(str(error))


@dataclass
class Walk:
    suffixes: Collection[str]  # of what is taken from a folder or a zip; a named file may have any
    problem: Problem
    passed_over: list[str] = field(default_factory=list)

    def files(self, path: Path) -> Iterator[Found]:
        if not path.is_dir():
            yield from self._found(partial(open_input, path), shown(path.name), path, 0, True)
            return
        taken = [each for each in archives.walk(path, self.problem) if self._takes(shown(each))]
        if not taken:
            self._report_empty(shown(path))
        for each in taken:
            below = shown(each.relative_to(path).as_posix())
            yield from self._found(partial(open_input, each), below, each, 0, False)

    def report_passed_over(self) -> None:
        if self.passed_over:
            log.warning(
                f"Files of other kinds were passed over: {len(self.passed_over):,}, "
                f"such as {self.passed_over[0]}."
            )

    def _takes(self, name: str) -> bool:
        taken = suffix_of(name) in self.suffixes
        if not taken:
            self.passed_over.append(name)
        return taken

    def _report_empty(self, name: str) -> None:
        self.problem(
            f"{name} holds no documents. They may be JSONL, text, Markdown, HTML, CSV, TSV, xlsx, "
            "docx, pptx, PDF, XLIFF, PO, subtitles, WARC or zip files."
        )

    def _found(
        self, opener: Opener, below: str, origin: Path, depth: int, named: bool
    ) -> Iterator[Found]:
        with reported(self.problem), opener() as file:
            if (kind := kind_of(file)) != "zip":
                yield Found(file, kind, below, shown(origin.name), named, opener)
                return
            if depth >= limits.ARCHIVE_DEPTH:
                raise YakugoError(
                    f"{file.name} lies more than {limits.ARCHIVE_DEPTH} archives deep. "
                    "Unpack it first."
                )
            archive = archives.open_zip(file.seekable(), file.name)
            taken = [item for item in archives.members(archive) if self._takes(item[1])]
            if not taken:
                self._report_empty(file.name)
            for member, path in taken:
                inner = partial(archives.open_member, file, archive, member, path)
                inner_path = path if named else f"{below}/{path}"
                yield from self._found(inner, inner_path, origin, depth + 1, False)
                if file.expansion.excessive:
                    break
