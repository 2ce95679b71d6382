"""Documents from files, folders and archives."""

import datetime as dt
import hashlib
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from corpus import decoding
from corpus.document import Document
from corpus.readers import archives, days, limits, plain, records, warc
from corpus.readers.cleaning import clean_line, clean_text
from corpus.readers.direction import odds
from corpus.readers.inputs import Input, Problem, open_input, shown, suffix_of
from corpus.readers.language_names import language_code
from corpus.readers.markup import root_name
from corpus.readers.plain import HtmlReader
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
# What is taken from a folder or a zip. A file that is named outright may have any suffix.
_SUFFIXES = (
    *_JSON_SUFFIXES,
    *_TABLE_SUFFIXES,
    *plain.HTML_SUFFIXES,
    ".txt",
    ".text",
    ".md",
    ".xlsx",
    ".docx",
    ".pdf",
    ".warc",
    ".wet",
    ".zip",
    "",
)
# Log-odds by which a third language must win. Headlines often lean to one by chance.
_THIRD_LANGUAGE = 10.0


def read_documents(
    paths: Iterable[Path | str],
    languages: Sequence[str],
    *,
    lang: str | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
    html: HtmlReader,
    problem: Problem,
) -> Iterator[Document]:
    """Stream the documents in `paths`.

    A missing path or a bad option raises before anything is read. A file or a row that cannot be
    read goes to `problem`, and the rest follows.
    """
    named = [Path(path) for path in paths]
    for path in named:
        if not path.exists():
            raise YakugoError(f"There is no file or folder {shown(path)}. Check the path.")
    if lang and (lang := language_code(lang)) not in languages:
        raise YakugoError(f"--lang must be {' or '.join(languages)} in this project, not {lang}.")
    if date_order and date_order not in days.ORDERS:
        raise YakugoError(f"--date-order must be dmy or mdy, not {date_order}.")
    if encoding:
        decoding.chosen_codec(b"", encoding)
    return _Reader(languages, lang, encoding, date_order, html, problem).read(named)


@dataclass
class _Reader:
    languages: Sequence[str]
    lang: str | None
    encoding: str | None
    date_order: str | None
    html: HtmlReader
    problem: Problem
    _versions: dict[tuple[str, str], str] = field(default_factory=dict)  # by id and language
    _passed_over: list[str] = field(default_factory=list)

    def read(self, paths: list[Path]) -> Iterator[Document]:
        for path in paths:
            files = [path]
            if path.is_dir():
                files = [f for f in archives.walk(path, self.problem) if self._takes(shown(f))]
                if not files:
                    self._report_empty(shown(path))
            for each in files:
                with self._reported(), open_input(each) as file:
                    for document in self._file(file, 0):
                        yield replace(document, source=file.filename)
        if self._passed_over:
            log.warning(
                f"Files of other kinds were passed over: {len(self._passed_over):,}, "
                f"such as {self._passed_over[0]}."
            )

    @contextmanager
    def _reported(self) -> Iterator[None]:
        try:
            yield
        except YakugoError as error:
            self.problem(str(error))

    def _report_empty(self, name: str) -> None:
        self.problem(
            f"{name} holds no documents. They may be JSONL, text, HTML, CSV, TSV, xlsx, docx, "
            "PDF, WARC or zip files."
        )

    def _takes(self, name: str) -> bool:
        taken = suffix_of(name) in _SUFFIXES
        if not taken:
            self._passed_over.append(name)
        return taken

    def _file(self, file: Input, depth: int) -> Iterator[Document]:
        kind = _kind(file)
        if kind == "zip":
            yield from self._zip(file, depth)
        elif kind == "warc":
            yield from self._warc(file)
        elif kind in ("json", "table", "xlsx"):
            read = records.json_records if kind == "json" else records.table_records
            found = read(file, self.encoding, self.lang, self.problem)
            if not (first := next(found, None)):
                raise YakugoError(f"{file.name} holds no documents. Check that it is complete.")
            for record, day in days.dated(chain([first], found), self.date_order, self.problem):
                yield from self._record(record, day)
        elif kind == "html":
            page = self._page(plain.page_bytes(file, self.encoding), "", file.name)
            page = replace(page, date=page.date or _day_in_name(file.filename))
            yield from self._finished(page, file.name, file.filename)
        else:
            text = plain.prose_text(file, kind, self.encoding, self.lang)
            document = Document("", "", text, date=_day_in_name(file.filename))
            yield from self._finished(document, file.name, file.filename)

    def _zip(self, file: Input, depth: int) -> Iterator[Document]:
        if depth >= limits.ARCHIVE_DEPTH:
            raise YakugoError(
                f"{file.name} lies more than {limits.ARCHIVE_DEPTH} archives deep. Unpack it first."
            )
        archive = archives.open_zip(file.seekable(), file.name)
        taken = [item for item in archives.members(archive) if self._takes(item[1])]
        if not taken:
            self._report_empty(file.name)
        for member, path in taken:
            with self._reported(), archives.open_member(file, archive, member, path) as inner:
                yield from self._file(inner, depth + 1)
            if file.expansion.excessive:
                break

    def _warc(self, file: Input) -> Iterator[Document]:
        place = ""
        for url, body, is_html in warc.captures(file, self.problem):
            place = f"{file.name}, {url}"
            with self._reported():
                if is_html:
                    document = self._page(body, url, place)
                else:
                    document = Document("", "", clean_text(decoding.decode(body)).strip(), url=url)
                yield from self._finished(document, place)
        if not place:
            self.problem(f"{file.name} holds no web pages. Check that it is the right file.")

    def _page(self, page: bytes, url: str, place: str) -> Document:
        try:
            found = self.html(page, url, self.lang)
        except YakugoError as error:
            raise YakugoError(f"{place}: {error}") from error
        return replace(
            found,
            id="",
            text=clean_text(found.text),
            title=clean_line(found.title),
            url=clean_line(url or found.url),
        )

    def _record(self, record: records.Record, day: dt.date | None) -> Iterator[Document]:
        lang = language_code(record.lang)
        document = Document(record.id, lang, record.text, record.title, day, record.url)
        return self._finished(document, record.place)

    def _finished(self, document: Document, place: str, filename: str = "") -> Iterator[Document]:
        """The document with its language and id, or nothing if it is of no use."""
        if not document.text.strip():
            self.problem(
                f"{place}: skipped, because it has no text. "
                + ("Check the file." if filename else "Put it under the name text or body.")
            )
            return
        if len(document.text) > limits.DOCUMENT_CHARACTERS:
            self.problem(
                f"{place}: skipped, because it has more than {limits.DOCUMENT_CHARACTERS:,} "
                "characters. Split it up."
            )
            return
        lang = document.lang or self.lang or self._identified(document.content)
        if lang in self.languages:
            document = replace(document, lang=lang)
            yield replace(document, id=self._id(document, place, filename))
        else:
            verdict = f"its language is {lang[:20]}" if lang else "its language is unclear"
            remedy = (
                "correct its stated language" if document.lang and not filename else "give --lang"
            )
            self.problem(
                f"{place}: skipped, because {verdict}. "
                f"If it is in {' or '.join(self.languages)}, {remedy}."
            )

    def _identified(self, text: str) -> str:
        from corpus.languages.identify import identify

        found = identify(text)
        if found is None or found in self.languages:
            return found or ""
        ours = identify(text, self.languages)
        if ours == "ja":  # kanji alone look like Chinese, but only a heading goes without kana
            return ours if len(text) < 40 else found
        close = ours and found != "ja" and odds(text, found, ours) < _THIRD_LANGUAGE
        return ours if ours and close else found

    def _id(self, document: Document, place: str, filename: str) -> str:
        """Its own id, else its URL, else one made from what it says, wherever the file lies."""
        content = f"{document.date}\n{document.content}".replace("\xa0", " ").encode()
        version = hashlib.blake2b(content, digest_size=8).hexdigest()
        address = document.url if re.match(r"\w+://[^/]+/.", document.url) else ""
        key = document.id or address
        if not key:
            return f"{filename or 'text'}#{version}"
        if self._versions.setdefault((key, document.lang), version) == version:
            return key
        # Under one id, the two would replace each other at every import.
        if document.id:
            self.problem(
                f"{place}: another document has the id {key[:80]!r}, so this one is kept as "
                f"{key[:80]}#{version}. Give each document its own id."
            )
        return f"{key}#{version}"


def _kind(file: Input) -> str:
    if file.head.startswith(b"WARC/"):
        return "warc"
    kind = plain.prose_kind(file)
    if kind == "other office" or file.head[257:262] == b"ustar":
        raise YakugoError(
            f"{file.name} is not a kind of file that can be imported. "
            "Unpack it, or save it as docx, xlsx, PDF or text."
        )
    if kind != "text":
        return kind
    if root := root_name(file) if file.opening().startswith(("<?xml", "<tmx")) else None:
        advice = "Use `import --parallel`" if root == "tmx" else "Convert it to JSONL or text"
        raise YakugoError(f"{file.name} is XML ({root}), not documents. {advice}.")
    if file.suffix in _JSON_SUFFIXES or records.looks_like_json(file):
        return "json"
    return "table" if file.suffix in _TABLE_SUFFIXES or records.looks_like_table(file) else "text"


def _day_in_name(filename: str) -> dt.date | None:
    if found := re.search(r"(?<!\d)(?:19|20)\d\d-\d\d-\d\d(?!\d)", filename):
        with suppress(ValueError):
            return dt.date.fromisoformat(found[0])
    return None
