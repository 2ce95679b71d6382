"""TBX and TMX, the exchange formats of translation tools."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from html import escape
from importlib import metadata
from itertools import chain, islice, starmap
from pathlib import Path

from corpus.readers.cleaning import clean_line
from lexicon.exports.selection import by_concept, provenance
from lexicon.results import Entry, Example, Sentence, SentencePair

_PARTS_OF_SPEECH = {
    "noun": "noun",
    "name": "properNoun",
    "verb": "verb",
    "adj": "adjective",
    "adv": "adverb",
}
# The DTD demands an entry, so an empty glossary has one with no term.
_NO_CONCEPT = (
    "\n<termEntry><note>This glossary is empty.</note>"
    '<langSet xml:lang="{}"><tig><term/></tig></langSet></termEntry>'
)
_STATUSES = {"accepted": "preferredTerm-admn-sts", "rejected": "deprecatedTerm-admn-sts"}


def xml(text: str) -> str:
    """Text for an element or a quoted attribute."""
    return escape(clean_line(text))


def write_xml(path: Path, opening: str, items: Iterable[str], closing: str) -> int:
    written = 0
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{opening}\n')
        for item in items:
            file.write(f"{item}\n")
            written += 1
        file.write(f"{closing}\n")
    return written


def write_tbx(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    """TBX 2 (`martif`), which more tools read than version 3. A term's variants share a concept."""
    answered = (entry for entry in entries if entry.source and entry.target)
    first = list(islice(answered, 1))
    sources = "".join(f"<p>{xml(source)}</p>" for source in ("yakugo", credit) if source)
    opening = (
        f'<martif type="TBX" xml:lang="{xml(first[0].source_lang if first else languages[0])}">\n'
        f"<martifHeader><fileDesc><sourceDesc>{sources}</sourceDesc></fileDesc></martifHeader>\n"
        "<text><body>"
    )
    if not first:
        opening += _NO_CONCEPT.format(xml(languages[0]))
    groups = by_concept(chain(first, answered))
    write_xml(path, opening, starmap(_concept, enumerate(groups, 1)), "</body></text>\n</martif>")
    return sum(map(len, groups))


def _concept(number: int, variants: list[Entry]) -> str:
    head = variants[0]
    lines = [f'<termEntry id="c{number}">', f"  <note>{provenance(head)}</note>"]
    sources: dict[str, list[str]] = {}
    targets: dict[str, list[str]] = {}
    for entry in variants:
        example = entry.example or Example(None, None)
        status = _STATUSES.get(entry.state)
        sources.setdefault(entry.source, _term(entry.source, entry.pos, example.source, None))
        targets.setdefault(entry.target, _term(entry.target, entry.pos, example.target, status))
    for lang, terms in ((head.source_lang, sources), (head.target_lang, targets)):
        lines += [f'  <langSet xml:lang="{xml(lang)}">', *chain(*terms.values()), "  </langSet>"]
    return "\n".join([*lines, "</termEntry>"])


def _term(term: str, pos: str, sentence: Sentence | None, status: str | None) -> list[str]:
    lines = [f"    <tig><term>{xml(term)}</term>"]
    lines.append(
        f'      <termNote type="partOfSpeech">{_PARTS_OF_SPEECH.get(pos, "other")}</termNote>'
    )
    if status:
        lines.append(f'      <termNote type="administrativeStatus">{status}</termNote>')
    if sentence:
        lines.append(f'      <descrip type="context">{xml(sentence.text)}</descrip>')
    if sentence and sentence.url:
        lines.append(f'      <admin type="source">{xml(sentence.url)}</admin>')
    return [*lines, "    </tig>"]


def write_tmx(path: Path, languages: tuple[str, str], pairs: Iterable[SentencePair]) -> int:
    version = "unknown"
    with suppress(metadata.PackageNotFoundError):
        version = metadata.version("yakugo")
    opening = (
        '<tmx version="1.4">\n'
        f'<header creationtool="yakugo" creationtoolversion="{version}" segtype="sentence" '
        f'o-tmf="yakugo" adminlang="en" srclang="{xml(languages[0])}" datatype="plaintext"/>\n'
        "<body>"
    )
    return write_xml(path, opening, _units(languages, pairs), "</body>\n</tmx>")


def _units(languages: tuple[str, str], pairs: Iterable[SentencePair]) -> Iterator[str]:
    for pair in pairs:
        if clean_line(pair.source.text) and clean_line(pair.target.text):
            variants = "".join(map(_variant, languages, (pair.source, pair.target)))
            yield f'<tu>\n  <prop type="x-score">{pair.score:.3f}</prop>\n{variants}</tu>'


def _variant(lang: str, sentence: Sentence) -> str:
    origin = {"x-document": sentence.document, "x-url": sentence.url, "x-date": sentence.date}
    props = "".join(f'<prop type="{name}">{xml(v)}</prop>' for name, v in origin.items() if v)
    return f'  <tuv xml:lang="{xml(lang)}">{props}<seg>{xml(sentence.text)}</seg></tuv>\n'
