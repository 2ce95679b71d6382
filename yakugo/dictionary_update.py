"""Replacing the default dictionary with EDRDG's current files: wholly, or not at all."""

import hashlib
import re
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from corpus.atomic import atomic_file
from corpus.progress import Progress, silent
from corpus.seeds import default, editions, jmdict_xml
from corpus.seeds.editions import Edition
from corpus.seeds.jmdict import Jmdict
from corpus.seeds.jmdict_xml import Converted, NotTheDictionaryError
from corpus.store import read_only
from settings.errors import YakugoError
from yakugo.downloading import download, without_password

PUBLISHER = "https://www.edrdg.org/pub/Nihongo/"

_FILES = {"JMdict": "JMdict_e.gz", "JMnedict": "JMnedict.xml.gz"}
_LEAST_SHARE = 0.8  # of the entries in use
_UNCHANGED = "The dictionary is as it was."


@dataclass(frozen=True)
class _Copy:
    name: str
    origin: str  # for messages
    path: Path


def update(
    source: str = PUBLISHER, force: bool = False, progress: Progress = silent
) -> dict[str, Converted]:
    """`source` is the URL or the folder that holds both files. Empty if they are in use already."""
    with tempfile.TemporaryDirectory(prefix="yakugo-") as scratch:
        copies = [_obtain(name, source, Path(scratch), progress) for name in _FILES]
        digest = "".join(_sha256(copy.path) for copy in copies)
        if not force and editions.current().fact("sha256") == digest:
            return {}
        with atomic_file(editions.fetched_path()) as draft:
            converted = _write(copies, digest, draft, force, progress)
            # Indexed before it takes over, so that no look-up has to wait.
            default.folder(Jmdict(Edition.of(draft)), progress)
    return converted


def reset() -> bool:
    """Go back to the installed edition. Says whether another was in use."""
    was_fetched = editions.fetched_path().exists()
    editions.fetched_path().unlink(missing_ok=True)
    return was_fetched


def _obtain(name: str, source: str, scratch: Path, progress: Progress) -> _Copy:
    file = _FILES[name]
    if re.match("(?i)https?://", source):
        url = f"{source.rstrip('/')}/{file}"
        try:
            download(url, scratch / file, progress)
        except YakugoError as error:
            raise YakugoError(
                f"{error} {_UNCHANGED} You can also save {' and '.join(_FILES.values())} with a "
                "browser, and name their folder with --from."
            ) from error
        return _Copy(name, without_password(url), scratch / file)
    # Browsers may unpack what they save.
    for spelling in (file, file.removesuffix(".gz"), f"{file.partition('.')[0]}.xml"):
        if (path := Path(source).expanduser() / spelling).is_file():
            return _Copy(name, str(path), path)
    raise YakugoError(
        f"{without_password(source)} has no {file}. Give --from the folder, or the http or https "
        f"address, that holds {' and '.join(_FILES.values())}."
    )


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _write(
    copies: list[_Copy], digest: str, database: Path, force: bool, progress: Progress
) -> dict[str, Converted]:
    converted = {}
    try:
        with closing(jmdict_xml.create(database)) as db, db:
            for copy in copies:
                try:
                    converted[copy.name] = jmdict_xml.convert(copy.path, copy.name, db, progress)
                except NotTheDictionaryError as error:
                    raise YakugoError(
                        f"Cannot use {copy.origin}: {error}. {_UNCHANGED} Fetch the file again."
                    ) from error
                if not force:
                    _check_progress(copy, converted[copy.name])
            jmdict_xml.finish(db, {"date": converted["JMdict"].date, "sha256": digest})
    except sqlite3.OperationalError as error:
        raise YakugoError(
            f"Cannot write in {database.parent}: {error}. {_UNCHANGED} Free some disk space."
        ) from error
    return converted


def _check_progress(copy: _Copy, new: Converted) -> None:
    """A sound file may still be a sample, or come from a mirror that has fallen behind."""
    in_use = editions.current()
    with closing(read_only.connect(in_use.database)) as db:
        table = jmdict_xml.ENTRY_TABLES[copy.name]
        entries = db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]
    if new.entries < _LEAST_SHARE * entries:
        doubt = f"has {new.entries:,} entries, and the {copy.name} in use has {entries:,}"
    elif copy.name == "JMdict" and new.date < in_use.date:
        doubt = f"dates from {new.date}, and the {copy.name} in use from {in_use.date}"
    else:
        return
    raise YakugoError(f"{copy.origin} {doubt}. {_UNCHANGED} To take it anyway, add --force.")
