"""A dictionary for the Yomitan browser extension: a zip of JSON files, in its format 3."""

import datetime as dt
import json
import zipfile
from collections.abc import Iterable
from pathlib import Path

from corpus.languages import language
from lexicon.exports.selection import usable
from lexicon.results import Entry

_BANK_TERMS = 10_000
_WORD_CLASSES = {"noun": "n", "name": "n", "verb": "v", "adj": "adj", "adv": "adv"}
_TAGS = {
    "learned": "Learned from text by yakugo",
    "dictionary": "From a seed dictionary",
    "web": "Found on the web by yakugo",
    "person": "Entered by a person",
    "accepted": "Accepted in review",
}


def write_yomitan(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    kept = usable(entries, languages)
    source, target = (kept[0].source_lang, kept[0].target_lang) if kept else languages
    sequences = {term: n for n, term in enumerate(dict.fromkeys(e.source for e in kept), 1)}
    files: dict[str, object] = {
        "index.json": {
            "title": f"yakugo {source}-{target}",
            "revision": dt.date.today().isoformat(),
            "format": 3,
            "sequenced": True,
            "description": "Translations of terms, exported from a yakugo project.",
            "sourceLanguage": source,
            "targetLanguage": target,
            **({"attribution": credit} if credit else {}),
        },
        # name, category, order, notes, score
        "tag_bank_1.json": [[name, "", 0, notes, 0] for name, notes in _TAGS.items()],
    }
    for number, start in enumerate(range(0, len(kept), _BANK_TERMS), 1):
        bank = kept[start : start + _BANK_TERMS]
        files[f"term_bank_{number}.json"] = [_term(e, sequences[e.source]) for e in bank]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, json.dumps(content, ensure_ascii=False))
    return len(kept)


def _term(entry: Entry, sequence: int) -> list[object]:
    """Term, reading, definition tags, inflection rules, score, definitions, sequence, term tags."""
    tags = " ".join(tag for tag in (entry.origin, entry.state) if tag in _TAGS)
    score = round(100 * entry.score)
    return [entry.source, "", tags, _inflection_rules(entry), score, [entry.target], sequence, ""]


def _inflection_rules(entry: Entry) -> str:
    """Yomitan finds a headword from an inflected form only if these name its class."""
    if (own := language(entry.source_lang).conjugations(entry.source, entry.pos)) is not None:
        return own
    phrasal = (entry.source_lang, entry.pos) == ("en", "verb") and " " in entry.source
    return "v v_phr" if phrasal else _WORD_CLASSES.get(entry.pos, "")
