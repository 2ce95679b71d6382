"""Files as streams of bytes or lines: unpacked, decoded and held within the limits."""

import io
import logging
import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar

from corpus import decoding
from corpus.readers import limits
from corpus.readers.cleaning import clean_line
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

Item = TypeVar("Item")
Problem = Callable[[str], None]
Line = tuple[int, str]  # its number, and its text without the line end

_HEAD_BYTES = 2**16
_PACKED_SUFFIXES = (".gz", ".dz", ".bz2", ".xz")
_LINE_END = re.compile("\r\n|\r|\n")


class Expansion:
    """Bytes unpacked against bytes read, shared by all the layers of one file on disk."""

    def __init__(self) -> None:
        self.read = 0
        self.unpacked = 0

    @property
    def suspect(self) -> bool:
        return self.unpacked > limits.EXPANSION * self.read

    @property
    def excessive(self) -> bool:
        return is_bomb(self.read, self.unpacked)


def is_bomb(packed: int, unpacked: int) -> bool:
    return unpacked > limits.EXPANSION_ALLOWANCE + limits.EXPANSION * packed


def bomb_error(name: str) -> YakugoError:
    return YakugoError(
        f"{name} unpacks to more than {limits.EXPANSION} times its size, so it was refused. "
        "If you trust it, unpack it yourself first."
    )


class _Metered(io.BufferedReader):
    """Counts what zipfile reads, which bypasses `Input.read`."""

    def __init__(self, path: Path, expansion: Expansion) -> None:
        super().__init__(io.FileIO(path))
        self._expansion = expansion

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self._expansion.read += len(data)
        return data


class Input:
    """One file, read once from start to end. `head` holds its first bytes, to tell its kind."""

    def __init__(
        self, name: str, filename: str, stream: Any, expansion: Expansion, packed: bool = False
    ) -> None:
        self.name = name  # for messages
        self.filename = filename
        self.suffix = suffix_of(filename)
        self.expansion = expansion
        self._stream = stream
        self._packed = packed
        self._failure: YakugoError | None = None
        self._unread: deque[bytes] = deque()
        self._undecodable = False
        self._fill(_HEAD_BYTES)
        self.head = b"".join(self._unread)[:_HEAD_BYTES]
        self._opening: str | None = None

    def opening(self) -> str:
        """The first of the text, without the white space before it."""
        if self._opening is None:
            self._opening = decoding.decode(self.head).lstrip()
        return self._opening

    def read(self, size: int = limits.MB) -> bytes:
        """At most `size` bytes, and none only at the end."""
        if not self._unread:
            self._fill()
        if not self._unread:
            return b""
        data = self._unread.popleft()
        if len(data) > size:
            self._unread.appendleft(data[size:])
        if not self._packed:
            self.expansion.read += min(len(data), size)
        return data[:size]

    def _fill(self, least: int = 1) -> None:
        """Read ahead. While the file swells like a bomb, go on, to refuse it before parsing it."""
        try:
            while not self._failure and (least > 0 or (self._packed and self.expansion.suspect)):
                if not (data := self._next()):
                    break
                self._unread.append(data)
                least -= len(data)
        except YakugoError as error:
            self._failure = error  # raised once the part before the damage has been used
            if self.expansion.excessive:
                self._unread.clear()
        if self._failure and not self._unread:
            raise self._failure

    def _next(self) -> bytes:
        try:
            # read1 hands over what precedes a cut; read would drop it.
            data = self._stream.read1(limits.MB)
        except YakugoError:
            raise
        except Exception as error:  # each decompressor has its own
            cause = "it is cut short" if isinstance(error, EOFError) else error
            raise YakugoError(
                f"Cannot read {self.name} to its end: {cause}. Copy or download it again."
            ) from error
        if self._packed:
            self.expansion.unpacked += len(data)
            if self.expansion.excessive:
                raise bomb_error(self.name)
        return data

    def data(self, limit: int = decoding.MAX_FILE_BYTES) -> bytes:
        whole = io.BytesIO()
        while chunk := self.read():
            whole.write(chunk)
            if whole.tell() > limit:
                raise YakugoError(
                    f"{self.name} is larger than {limit // limits.MB} MB. Split it up."
                )
        return whole.getvalue()

    def seekable(self) -> IO[bytes]:
        """The whole file, for formats that keep their index at the end."""
        if self._packed or not self._stream.seekable():
            self._stream, self._packed = io.BytesIO(self.data()), False
        self._stream.seek(0)
        return self._stream

    def check_is_text(self) -> None:
        opening = self.opening()[:4096]
        if not opening:
            raise YakugoError(f"{self.name} is empty. Save or export it again.")
        if self.head.startswith(b"\xd0\xcf\x11\xe0"):
            raise YakugoError(
                f"{self.name} is an old or password-protected Office file. "
                "Save it as .docx or .xlsx, without a password."
            )
        binary = len(re.findall("[\x01-\x08\x0e-\x19]", opening)) * 30 > len(opening) + 60
        if binary or not opening.strip("\0") or opening.startswith(("{\\rtf", "%PDF-", "PK\3\4")):
            raise YakugoError(
                f"{self.name} is not a kind of file that can be read here. Save it as plain text."
            )

    def pieces(
        self, encoding: str | None, lang: str | None = None, declared: str | None = None
    ) -> Iterator[str]:
        """The text, in pieces of any length."""
        self.check_is_text()
        warned = False
        for piece in self._decoded(encoding, lang, declared):
            yield piece
            if self._undecodable and not warned:
                warned = True
                log.warning(
                    f"{self.name} has bytes that fit no known encoding, and they were read as "
                    "\ufffd. If the text looks wrong, name its encoding with --encoding."
                )

    def _decoded(
        self, encoding: str | None, lang: str | None, declared: str | None
    ) -> Iterator[str]:
        codec = (
            decoding.chosen_codec(self.head, encoding)
            if encoding
            else decoding.detect(self.head, declared, lang)
        )
        if encoding or codec.startswith(("utf-16", "utf-32", "iso2022")):
            decoder = decoding.decoder(codec)
            while chunk := self.read():
                piece = decoder.decode(chunk)
                if encoding:
                    decoding.check_fit(piece, encoding, self.name)
                yield piece.replace("\ufeff", "")
            return
        # The head may be all ASCII, and joined files differ, so each block is judged afresh.
        label = declared if codec == "utf-8" else codec
        for block in self._blocks():
            piece = decoding.decode(block, label, lang)
            if "\ufffd" in piece and "\ufffd".encode() not in block:
                lines = block.splitlines(keepends=True)
                piece = "".join(decoding.decode(line, label, lang) for line in lines)
                self._undecodable |= "\ufffd" in piece
            yield piece

    def _blocks(self) -> Iterator[bytes]:
        """Bytes cut at line ends, where no character is split."""
        held = bytearray()
        while chunk := self.read():
            cut = (chunk.rfind(b"\n") + 1) or (chunk.rfind(b"\r") + 1)
            if not cut and len(held) > limits.PAGE_BYTES // 8:
                cut = max(chunk.rfind(b" "), chunk.rfind(b">"), chunk.rfind(b'"')) + 1
            if cut or len(held) > 3 * limits.DOCUMENT_CHARACTERS:
                yield bytes(held + chunk[:cut])
                held.clear()
            held += chunk[cut:]
        if held:
            yield bytes(held)

    def text(
        self, encoding: str | None, lang: str | None, limit: int, declared: str | None = None
    ) -> str:
        parts, length = [], 0
        for piece in self.pieces(encoding, lang, declared):
            parts.append(piece)
            length += len(piece)
            if length > limit:
                raise YakugoError(f"{self.name} has more than {limit:,} characters. Split it up.")
        return "".join(parts)

    def lines(self, encoding: str | None, lang: str | None, problem: Problem) -> Iterator[Line]:
        """Every line. One that is too long is reported and left out."""
        held: list[str] = []
        number, length, after_return = 0, 0, False
        for piece in _ended(self.pieces(encoding, lang)):
            start = 1 if after_return and piece.startswith("\n") else 0
            after_return = piece.endswith("\r")
            *whole, rest = (
                _LINE_END.split(piece[start:]) if "\r" in piece else piece[start:].split("\n")
            )
            for line in whole:
                number += 1
                if length + len(line) > limits.DOCUMENT_CHARACTERS:
                    problem(
                        f"{self.name}, line {number}: longer than "
                        f"{limits.DOCUMENT_CHARACTERS:,} characters, so it was skipped. "
                        "Split it up."
                    )
                else:
                    yield number, "".join([*held, line]) if held else line
                if length:
                    held, length = [], 0
            length += len(rest)
            if rest and length <= limits.DOCUMENT_CHARACTERS:
                held.append(rest)


def _ended(pieces: Iterator[str]) -> Iterator[str]:
    last = "\n"
    for last in filter(None, pieces):
        yield last
    if not last.endswith(("\n", "\r")):
        yield "\n"


def unpacked(file: Input) -> Input:
    """What a gzip, bzip2 or xz file holds; any other file as it is."""
    stream: io.BufferedIOBase
    source: Any = file  # the decompressors need `read` alone
    if file.head.startswith(b"\x1f\x8b"):
        import gzip

        stream = gzip.GzipFile(fileobj=source, mode="rb")
    elif re.match(rb"BZh\d1AY&SY", file.head):
        import bz2

        stream = bz2.BZ2File(source)
    elif file.head.startswith(b"\xfd7zXZ\0"):
        import lzma

        stream = lzma.LZMAFile(source)  # noqa: SIM115 - closing the file beneath is enough
    else:
        return file
    return Input(file.name, file.filename, stream, file.expansion, packed=True)


def until_broken(items: Iterable[Item], problem: Problem) -> Iterator[Item]:
    """Damage in the middle of a file is reported, and what came before it is kept."""
    begun = False
    try:
        for item in items:
            begun = True
            yield item
    except YakugoError as error:
        if not begun:
            raise
        problem(str(error))


def leading(
    items: Iterator[Item], length: Callable[[Item], int], most: int | None = None
) -> list[Item]:
    """The next batch: as many items as may be held, or `most`. The rest stay in `items`."""
    taken, characters = [], 0
    for item in islice(items, most or limits.BATCH_ROWS):
        taken.append(item)
        characters += length(item)
        if characters >= limits.BATCH_CHARACTERS:
            break
    return taken


def suffix_of(filename: str) -> str:
    """In lower case, and .jsonl for news.jsonl.gz."""
    name = PurePosixPath(filename.lower())
    return PurePosixPath(name.stem).suffix if name.suffix in _PACKED_SUFFIXES else name.suffix


def shown(path: Path | str) -> str:
    """A path as text that can be printed and stored, whatever bytes its name has."""
    return clean_line(decoding.decode(os.fsencode(path)))


@contextmanager
def open_input(path: Path | str) -> Iterator[Input]:
    path, expansion = Path(path), Expansion()
    try:
        stream = _Metered(path, expansion)
    except OSError as error:
        raise YakugoError(
            f"Cannot read {shown(path)}: {error.strerror}. Check the path."
        ) from error
    with stream:
        yield unpacked(Input(shown(path), shown(path.name), stream, expansion))
