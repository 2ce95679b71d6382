"""Projects of several kinds of text. Adding dates or a memory must not make answers worse."""

import datetime as dt
import random
import statistics
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.sets import Bench, Figures, score, store_of
from benchmarks.timing import command, medians
from corpus.store import documents
from lexicon.query import finding
from yakugo import Project

_MADE_UP_DAYS = 3 * 365
_MEMORY_TIMES = 5  # the size of the documents
_UNLISTED_PHRASES = 5


def names_apart(bench: Bench) -> Figures:
    """The names of `wikinews` that stand in no pair."""
    return score(bench.learned("wikinews"), bench.gold("wikinews", "apart.tsv"))["all"]


def with_made_up_dates(bench: Bench) -> Figures:
    chance, first = random.Random(0), dt.date(2020, 1, 1)
    dated = [
        replace(document, date=first + dt.timedelta(chance.randrange(_MADE_UP_DAYS)))
        for document in bench.documents("medical")
    ]
    project = bench.imported("medical", "medical-dated", dated)
    project.update()
    return score(project, bench.gold("medical"))["all"]


def with_a_large_memory(bench: Bench) -> Figures:
    project = bench.learned("software").backup(bench.work / "software-memory", overwrite=True)
    size = _MEMORY_TIMES * sum(len(document.text) for document in bench.documents("software"))
    with store_of(project) as store:
        documents.add_parallel(
            store, _varied(bench.table("software", "parallel.tsv"), size), "memory"
        )
    project.update()
    return score(project, bench.gold("software"))["all"]


def _varied(segments: list[list[str]], characters: int) -> Iterator[tuple[str, str]]:
    """Two random segments in a row, again and again, so that hardly any is a copy."""
    chance = random.Random(0)
    while characters > 0:
        (a, b), (c, d) = (segment[:2] for segment in chance.sample(segments, 2))
        characters -= len(a + b + c + d)
        yield f"{a} {c}", f"{b} {d}"


def unlisted_lookups(bench: Bench, name: str) -> Figures:
    project = bench.learned(name)
    stored = next(project.entries()).source
    lang = ("--lang", project.languages[0])
    phrases = [stored, *_unlisted(project)]
    one, *others = medians([command(project, "lookup", phrase, *lang) for phrase in phrases], 3)
    return {
        "stored seconds": one,
        "unlisted seconds": statistics.median(others),
        "ratio": statistics.median(others) / one,
        "slowest ratio": max(others) / one,
    }


def _unlisted(project: Project) -> list[str]:
    """Runs of three long words from the text, which have no row."""
    chance, lang, found = random.Random(0), project.languages[0], []
    with store_of(project) as store:
        for document in project.documents(lang):
            words = document.text.split()
            at = chance.randrange(max(len(words) - 3, 1))
            phrase = " ".join(words[at : at + 3])
            is_plain = all(len(word) > 3 and word.isalpha() for word in phrase.split())
            if is_plain and phrase.count(" ") == 2 and not finding.stored(store, lang, [phrase]):
                found.append(phrase)
            if len(found) == _UNLISTED_PHRASES:
                break
    return found
