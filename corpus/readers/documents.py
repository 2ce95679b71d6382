"""Documents from files, folders and archives."""

import datetime as dt
import hashlib
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

from corpus import decoding
from corpus.document import Document
from corpus.languages import language
from corpus.readers import days, limits, plain, records, warc
from corpus.readers.cleaning import clean_line, clean_text
from corpus.readers.direction import odds
from corpus.readers.inputs import Input, Problem, suffix_of
from corpus.readers.kinds import HTML_SUFFIXES
from corpus.readers.language_names import language_code
from corpus.readers.markdown import MARKDOWN_SUFFIXES
from corpus.readers.markup import root_name
from corpus.readers.parallel import SegmentReader
from corpus.readers.plain import HtmlReader
from corpus.readers.po import PO_SUFFIXES
from corpus.readers.subtitles import SUBTITLE_SUFFIXES
from corpus.readers.walking import Found, Walk, existing, reported
from corpus.readers.xliff import XLIFF_SUFFIXES
from settings.errors import YakugoError

log = logging.getLogger("yakugo")

_JSON_SUFFIXES = (".jsonl", ".ndjson", ".json")
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
# What is taken from a folder or a zip. A file that is named outright may have any suffix.
SUFFIXES = (
    *_JSON_SUFFIXES,
    *_TABLE_SUFFIXES,
    *HTML_SUFFIXES,
    *MARKDOWN_SUFFIXES,
    *PO_SUFFIXES,
    *SUBTITLE_SUFFIXES,
    *XLIFF_SUFFIXES,
    ".mqxlz",
    ".txt",
    ".text",
    ".xlsx",
    ".docx",
    ".pptx",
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
    named = existing(list(paths))
    if lang and (lang := language_code(lang)) not in languages:
        raise YakugoError(f"--lang must be {' or '.join(languages)} in this project, not {lang}.")
    if date_order and date_order not in days.ORDERS:
        raise YakugoError(f"--date-order must be dmy or mdy, not {date_order}.")
    if encoding:
        decoding.chosen_codec(b"", encoding)
    return DocumentReader(languages, lang, encoding, date_order, html, problem).read(named)


@dataclass
class DocumentReader:
    languages: Sequence[str]
    lang: str | None
    encoding: str | None
    date_order: str | None
    html: HtmlReader
    problem: Problem
    _versions: dict[tuple[str, str], str] = field(default_factory=dict)  # by id and language
    _bilingual: list[str] = field(default_factory=list)  # files whose translations went unused

    def read(self, paths: list[Path]) -> Iterator[Document]:
        walk = Walk(SUFFIXES, self.problem)
        for path in paths:
            for found in walk.files(path):
                with reported(self.problem):
                    if found.kind == "docx" and self._is_bilingual(found.file):
                        self._bilingual.append(found.file.name)
                    yield from self.documents(found)
        walk.report_passed_over()
        self._bilingual += [name for name in walk.passed_over if suffix_of(name) == ".tmx"]
        if self._bilingual:
            first, *rest = self._bilingual
            names = f"{len(rest) + 1:,} files, such as {first}, hold" if rest else f"{first} holds"
            log.warning(f"{names} translations too. `import --parallel` would use them.")

    def _is_bilingual(self, file: Input) -> bool:
        trial = SegmentReader(self.languages, self.encoding, False, None, lambda message: None)
        return any(trial.if_bilingual(file, "docx"))

    def documents(self, found: Found) -> Iterator[Document]:
        return (replace(document, source=found.origin) for document in self._file(found))

    def prose(self, found: Found) -> Iterator[Document]:
        """The file as one document."""
        file, lang = found.file, ""
        if found.kind in plain.UNIT_KINDS:
            units = plain.units(file, found.kind, self.encoding)
            text = "\n".join(unit.source for unit in units)
            if units and not self.lang and units[0].languages[0] in self.languages:
                lang = units[0].languages[0]
            if any(unit.target not in ("", unit.source) for unit in units):
                self._bilingual.append(file.name)
        else:
            text = plain.prose_text(file, found.kind, self.encoding, self.lang)
        document = Document("", lang, text, date=_day_in_name(file.filename), source=found.origin)
        return self._finished(document, file.name, found.path)

    def _file(self, found: Found) -> Iterator[Document]:
        file, kind = found.file, _kind(found)
        if kind == "warc":
            yield from self._warc(file)
        elif kind in ("json", "table", "xlsx"):
            read = records.json_records if kind == "json" else records.table_records
            rows = read(file, self.encoding, self.lang, self.problem)
            if not (first := next(rows, None)):
                raise YakugoError(f"{file.name} holds no documents. Check that it is complete.")
            for record, day in days.dated(chain([first], rows), self.date_order, self.problem):
                yield from self._record(record, day)
        elif kind == "html":
            page = self._page(plain.page_bytes(file, self.encoding), "", file.name)
            page = replace(page, date=page.date or _day_in_name(file.filename))
            yield from self._finished(page, file.name, found.path)
        else:
            yield from self.prose(found)

    def _warc(self, file: Input) -> Iterator[Document]:
        place = ""
        for url, body, is_html in warc.captures(file, self.problem):
            place = f"{file.name}, {url}"
            with reported(self.problem):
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
        if ours and not language(ours).spaced:  # a heading may have only shared characters
            return ours if len(text) < 40 else found
        close = ours and odds(text, found, ours) < _THIRD_LANGUAGE
        return ours if ours and close else found

    def _id(self, document: Document, place: str, filename: str) -> str:
        """Its own id, else its URL, else its path in the folder and a hash of what it says."""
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


def _kind(found: Found) -> str:
    file, kind = found.file, found.kind
    if kind == "unreadable":
        raise YakugoError(
            f"{file.name} is not a kind of file that can be imported. "
            "Unpack it, or save it as docx, pptx, xlsx, PDF or text."
        )
    if kind in ("tmx", "xml"):
        advice = "Use `import --parallel`" if kind == "tmx" else "Convert it to JSONL or text"
        raise YakugoError(f"{file.name} is XML ({root_name(file)}), not documents. {advice}.")
    if kind != "text":
        return kind
    if file.suffix in _JSON_SUFFIXES or records.looks_like_json(file):
        return "json"
    return "table" if file.suffix in _TABLE_SUFFIXES or records.looks_like_table(file) else "text"


def _day_in_name(filename: str) -> dt.date | None:
    if found := re.search(r"(?<!\d)(?:19|20)\d\d-\d\d-\d\d(?!\d)", filename):
        with suppress(ValueError):
            return dt.date.fromisoformat(found[0])
    return None
