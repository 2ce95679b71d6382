"""The lexicon as lists: entries, linked sentences and changes."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from corpus.folding import fold
from corpus.store import Store, decisions, pairs, terms
from corpus.store.sentences import LINKED
from corpus.store.terms import TermRow
from lexicon.query import finding, known
from lexicon.query.merging import grouped, merged
from lexicon.records import Reader
from lexicon.results import GOOD_ANSWER, Change, Entry, Sentence, SentencePair, State, Translation
from lexicon.web.stored import Rechecks

_BATCH = 2000


@dataclass(frozen=True)
class Selection:
    lang: str | None = None  # of the sources; by default the project's first
    min_score: float = GOOD_ANSWER
    since: str | None = None  # the day a term was first seen, both ends included
    until: str | None = None
    states: tuple[str, ...] = ("unreviewed", "accepted")
    top: int = 1  # accepted translations are all listed
    coverage: float | None = None
    dictionary: bool = True  # keep the learned pairs that a dictionary also has
    examples: bool = False


def entries(store: Store, selection: Selection) -> Iterator[Entry]:
    """Decided terms first, then the commonest. Decisions hold whatever the scores."""
    lang = selection.lang or store.languages[0]
    verdicts = _verdicts(store, lang)
    decided = finding.stored(store, lang, list(verdicts))
    reader, rechecks = Reader(store), Rechecks(store)
    rechecked = rechecks.ids(lang)

    def learned(row: TermRow, top: int) -> list[Translation]:
        if row.id in rechecked:
            return rechecks.rerank(row, reader.translations(row, int(selection.examples)))[:top]
        return reader.translations(row, int(selection.examples), top=top)

    by_row: dict[int | str, list[tuple[str, State]]] = {}
    for text, own in verdicts.items():
        by_row.setdefault(decided[text].id if text in decided else text, []).extend(own)
    rows = {row.id: row for row in decided.values()}
    for key, own in by_row.items():
        row = rows[key] if isinstance(key, int) else _unseen(lang, key)
        if _in_period(row, selection):
            listed = known.dictionary_entries(store, lang, [(row.text, None)])[0]
            yield from _entries(
                store, row, learned(row, selection.top + len(own)), listed, own, selection
            )
    if "unreviewed" not in selection.states:
        return
    floors = coverage_floors(store, lang, selection.coverage) if selection.coverage else {}
    found = terms.where(
        store,
        "lang = ? AND (score >= ? OR id IN (SELECT value FROM json_each(?))) "
        "ORDER BY frequency DESC, form",
        lang,
        selection.min_score,
        json.dumps(list(rechecked)),
    )
    wanted = (
        row
        for row in found
        if row.id not in rows
        and _in_period(row, selection)
        and row.frequency >= floors.get(row.pos, 0)
    )
    while batch := list(islice(wanted, _BATCH)):
        listed_all = known.dictionary_entries(store, lang, [(row.text, row.id) for row in batch])
        for row, listed in zip(batch, listed_all, strict=True):
            yield from _entries(store, row, learned(row, selection.top), listed, [], selection)


def coverage_floors(store: Store, lang: str, coverage: float) -> dict[str, int]:
    """For each part of speech, the frequency down to which its terms make up this share of its
    occurrences (Gamallo and Pichel 2007)."""
    floors: dict[str, int] = {}
    for pos, frequency, before, total in store.rows(
        "SELECT pos, frequency, sum(mass) OVER (PARTITION BY pos ORDER BY frequency DESC) - mass, "
        "sum(mass) OVER (PARTITION BY pos) FROM "
        "(SELECT pos, frequency, sum(frequency) AS mass FROM terms WHERE lang = ? GROUP BY 1, 2)",
        lang,
    ):
        if before < coverage * total:
            floors[pos] = min(frequency, floors.get(pos, frequency))
    return floors


def _verdicts(store: Store, lang: str) -> dict[str, list[tuple[str, State]]]:
    found: dict[str, list[tuple[str, State]]] = {}
    spelling: dict[str, str] = {}
    for first, second, state in reversed(decisions.verdicts(store)):
        source, target = (first, second) if lang == store.languages[0] else (second, first)
        found.setdefault(spelling.setdefault(fold(source), source), []).append((target, state))
    return found


def _unseen(lang: str, text: str) -> TermRow:
    return TermRow(lang, 0, text, fold(text), "noun", 0, 0, None, "", 0, "", b"", b"", None, False)


def _in_period(row: TermRow, selection: Selection) -> bool:
    if not (selection.since or selection.until):
        return True
    return (selection.since or "0") <= (row.first_seen or "") <= (selection.until or "9")


def _entries(
    store: Store,
    row: TermRow,
    learned: list[Translation],
    listed: list[str],
    verdicts: list[tuple[str, State]],
    selection: Selection,
) -> Iterator[Entry]:
    every = grouped(merged(learned, listed, verdicts, plain_entries=False))
    for rank, one in enumerate(every, 1):
        eligible = rank <= selection.top and one.score >= selection.min_score
        wanted = one.state in selection.states and (one.state != "unreviewed" or eligible)
        if wanted and (selection.dictionary or not one.in_dictionary):
            yield entry(store, row, one, rank)


def entry(store: Store, row: TermRow, one: Translation, rank: int = 1) -> Entry:
    return Entry(
        row.text,
        one.target,
        row.lang,
        store.other_language(row.lang),
        one.score,
        "dictionary" if one.in_dictionary else one.origin,
        one.state,
        rank,
        row.pos,
        row.count,
        row.first_seen,
        one.examples[0] if one.examples else None,
    )


def sentence_pairs(
    store: Store, min_score: float = 0.0, since: str | None = None, until: str | None = None
) -> Iterator[SentencePair]:
    """Sentences that more likely than not say the same thing, by the first one's date."""
    sql = (
        f"SELECT p.key FROM {pairs.WITH_DOCUMENTS} WHERE p.links IS NOT NULL "
        "AND (?1 IS NULL OR a.date >= ?1) AND (?2 IS NULL OR a.date <= ?2) ORDER BY p.day, a.number"
    )
    keys = [row[0] for row in store.rows(sql, since, until)]
    for at in range(0, len(keys), 200):
        yield from linked_sentences(store, keys[at : at + 200], max(min_score, LINKED))


def linked_sentences(store: Store, keys: list[int], least: float = LINKED) -> list[SentencePair]:
    """Of the pairs with these keys, in that order."""
    from clir import stored
    from clir.pseudo_parallel import load_bitext

    rows = {row.pair.key: row for row in pairs.linked(store, keys)}
    linked = [rows[key] for key in keys if key in rows]
    bitext = load_bitext(store, [row.pair for row in linked])
    links = stored.unpacked(bitext, linked)[0]
    links = links[links.confidence >= least]
    reader = Reader(store)
    sides: list[list[Sentence | None]] = []
    for half, sentences in zip(bitext, (links.first, links.second), strict=True):
        side = half.terms.side
        places = side.places(side.sentence_bounds[sentences], side.sentence_bounds[sentences + 1])
        sides.append(
            [reader.sentence(n, start, end - start) for n, start, end, _, _ in places.tolist()]
        )
    found = zip(*sides, links.confidence.tolist(), strict=True)
    return [SentencePair(a, b, score) for a, b, score in found if a and b]


def changes(
    store: Store, since: str, lang: str | None = None, min_score: float = GOOD_ANSWER
) -> list[Change]:
    """Each term's latest change, newest first. Terms that a person has settled are left out."""
    lang = lang or store.languages[0]
    form = "source_form" if lang == store.languages[0] else "target_form"
    rows = store.rows(
        "SELECT changed, lang, text, best, score, previous FROM terms "
        "WHERE lang = ? AND changed >= ? AND score >= ? AND best = announced "
        f"AND form NOT IN (SELECT {form} FROM verdicts WHERE state = 'accepted') "
        "ORDER BY changed DESC, count DESC, score DESC",
        lang,
        since,
        min_score,
    )
    return [Change(*row) for row in rows]
