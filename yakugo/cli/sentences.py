"""The `concordance` command's work and its three formats."""

from collections.abc import Iterator

from lexicon.results import Concordance, Sentence
from yakugo import arguments, searching
from yakugo.cli import terminal
from yakugo.cli.answer_table import example_lines
from yakugo.cli.answers import FORMATS
from yakugo.folder import Folder

_PAGE = 20  # sentences
_COLUMNS = ("sentence", "translation", "match", "rendering", "lang", "date", "document", "url")


def show(
    folder: str,
    phrase: str,
    lang: str | None = None,
    format: str = "table",
    page: int | None = None,
    limit: int | None = None,
) -> None:
    format = arguments.one_of(format, FORMATS, "format")
    if limit is None and (format == "table" or page is not None):
        limit = _PAGE
    page = arguments.at_least(1 if page is None else page, 1, "The page")
    offset = (page - 1) * max(limit or 0, 0)
    found = searching.concordance(Folder(folder), phrase, lang, limit, offset, terminal.progress)
    if format == "json":
        terminal.out([terminal.as_json(found, 2)])
    else:
        terminal.out(terminal.as_tsv(_rows(found)) if format == "tsv" else _table(found))
    terminal.say(_summary(found, page))


def _rows(found: Concordance) -> Iterator[tuple[str, ...]]:
    yield _COLUMNS
    nothing = Sentence("", 0, 0)
    for example in found.sentences:
        own, other = example.source or nothing, example.target or nothing
        facts = (found.lang, own.date or "", own.document, own.url)
        yield (own.text, other.text, own.term, other.term, *facts)


def _table(found: Concordance) -> Iterator[str]:
    for example in found.sentences:
        yield from example_lines(example, found.lang, found.target_lang)
        yield ""


def _summary(found: Concordance, page: int) -> str:
    if not found.total:
        return f"No sentence of this project holds {found.phrase}."
    total = ("" if found.complete else "at least ") + terminal.counted(found.total, "sentence")
    end = found.offset + len(found.sentences)
    if not found.sentences:
        return f"There is no page {page:,}: {found.phrase} is in {total}."
    if len(found.sentences) == found.total:
        return f"{total}."
    following = f" Next: --page {page + 1}" if end < found.total else ""
    return f"{found.offset + 1:,} to {end:,} of {total}.{following}"
