"""Folders and zip files, and the zip packages that Office files are."""

import os
import zipfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from corpus import decoding
from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from corpus.readers.inputs import Input, Problem, bomb_error, is_bomb, shown, unpacked
from settings.errors import YakugoError

MQXLZ_DOCUMENT = "document.mqxliff"


def is_clutter(name: str) -> bool:
    """Hidden files, Office's lock files and the Mac's resource forks."""
    return name.startswith((".", "~$", "__MACOSX")) and name not in (".", "..")


def walk(folder: Path, problem: Problem) -> Iterator[Path]:
    """The files under a folder in a fixed order, without the assets of saved pages."""

    def unreadable(error: OSError) -> None:
        problem(f"Cannot read {shown(error.filename)}: {error.strerror}. Check its permissions.")

    for parent, folders, files in os.walk(folder, onerror=unreadable):
        assets = {f"{Path(name).stem}_files" for name in files if ".htm" in name.lower()}
        folders[:] = sorted(name for name in folders if not is_clutter(name) and name not in assets)
        paths = (Path(parent, name) for name in sorted(files) if not is_clutter(name))
        yield from filter(Path.is_file, paths)


def open_zip(stream: IO[bytes], name: str) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise YakugoError(f"{name} is damaged or cut short. Copy or save it again.") from error
    if len(archive.infolist()) > limits.ARCHIVE_MEMBERS:
        raise YakugoError(f"{name} holds more than {limits.ARCHIVE_MEMBERS:,} files. Split it up.")
    return archive


def check_package(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse a docx or xlsx file before a library unpacks its parts into memory."""
    parts = archive.infolist()
    for part in parts:
        _check_member(part, name)
    size = sum(part.file_size for part in parts)
    if is_bomb(sum(part.compress_size for part in parts), size):
        raise bomb_error(name)
    if size > 2 * decoding.MAX_FILE_BYTES:
        limit = 2 * decoding.MAX_FILE_BYTES // limits.MB
        raise YakugoError(f"{name} unpacks to more than {limit} MB. Split it up.")


def members(archive: zipfile.ZipFile) -> Iterator[tuple[zipfile.ZipInfo, str]]:
    """The files in a zip, each with its path."""
    for member in archive.infolist():
        path = member.filename
        if not member.flag_bits & 0x800:  # no UTF-8 flag: the code page of the packer's machine
            path = decoding.decode(path.encode("cp437", "replace"), "cp850")
        if not member.is_dir() and not any(map(is_clutter, PurePosixPath(path).parts)):
            yield member, clean_line(path)


@contextmanager
def open_member(
    file: Input, archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: str
) -> Iterator[Input]:
    name = f"{file.name}/{path}"
    _check_member(member, name)
    try:
        stream = archive.open(member)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise YakugoError(f"{name} is damaged. Copy or pack it again.") from error
    with stream:
        yield unpacked(Input(name, PurePosixPath(path).name, stream, file.expansion, packed=True))


def open_mqxlz(file: Input) -> AbstractContextManager[Input]:
    """The XLIFF in a memoQ package."""
    archive = open_zip(file.seekable(), file.name)
    return open_member(file, archive, archive.getinfo(MQXLZ_DOCUMENT), MQXLZ_DOCUMENT)


def _check_member(member: zipfile.ZipInfo, name: str) -> None:
    if member.flag_bits & 1:
        raise YakugoError(f"{name} has a password. Unpack it yourself first.")
    # zipfile cannot bound its output for the other methods.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise YakugoError(f"{name} is packed by an unusual method. Unpack it yourself first.")
    if is_bomb(member.compress_size, member.file_size):
        raise bomb_error(name)
