"""The lexicon as lists: entries, linked sentences and changes."""

import json
import logging
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from corpus.folding import fold
from corpus.store import Store, binding, decisions, pairs
from corpus.store.sentences import LINKED
from corpus.store.terms import TermRow
from corpus.termhood.kinds import LISTED
from lexicon import known, queries
from lexicon.query import finding, fragments
from lexicon.query.authority import Authority
from lexicon.query.merging import grouped, merged
from lexicon.query.vetting import Vetting
from lexicon.records import Reader
from lexicon.results import GOOD_ANSWER, Change, Entry, Sentence, SentencePair, State, Translation
from lexicon.web.stored import Rechecks

logger = logging.getLogger("yakugo")

_BATCH = 2000
_TERMHOOD = (
    "iif(t.id IN (SELECT value FROM json_each(?4)), -1, coalesce(head.termhood, h.termhood, 0))"
)
_VARIANTS = """
    SELECT h.id, head.text FROM termhood h
    JOIN termhood head ON head.lang = ?1 AND head.id = h.entry
    WHERE h.lang = ?1 AND h.entry IN (SELECT entry FROM termhood WHERE lang = ?1 AND entry != id)
"""

Verdicts = list[tuple[str, State]]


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
    terms: Collection[str] | None = None  # the folded forms of the only terms to list


def entries(store: Store, selection: Selection) -> Iterator[Entry]:
    """Binding terms, then decided ones, whatever their scores; then the best terms first."""
    lister = _Lister(store, selection)
    settled = lister.settled()
    for row, verdicts, agreed in settled:
        if _in_period(row, selection) and (agreed or lister.is_term(row)):
            listed = known.dictionary_entries(store, lister.lang, [(row.text, None)])[0]
            yield from lister.entries(row, listed, verdicts, agreed)
    if "unreviewed" not in selection.states:
        return
    done = {row.id for row, _, _ in settled}
    wanted = (row for row in lister.rows() if row.id not in done)
    vetted = selection.terms is not None and selection.min_score >= GOOD_ANSWER
    vetting, held_back = Vetting(store, lister.lang) if vetted else None, 0
    while batch := list(islice(wanted, _BATCH)):
        asked = [(row.text, row.id) for row in batch]
        every = known.dictionary_entries(store, lister.lang, asked)
        doubtful = fragments.mistranslated(store, lister.lang, batch)
        unsound = vetting.unsound(batch) - lister.rechecked if vetting else set()
        for row, listed in zip(batch, every, strict=True):
            if not (row.id in doubtful or row.id in unsound) or fold(row.best) in map(fold, listed):
                yield from lister.entries(row, listed, [], [])
            else:
                held_back += row.id not in doubtful
    if held_back:
        logger.info(
            "Terms left out because their translations do not hold up: %s. "
            "A lowest score under %s keeps them.",
            f"{held_back:,}",
            GOOD_ANSWER,
        )


class _Lister:
    def __init__(self, store: Store, selection: Selection) -> None:
        self._store, self._selection = store, selection
        self.lang = selection.lang or store.languages[0]
        self._reader, self._rechecks = Reader(store), Rechecks(store, int(selection.examples))
        self.rechecked = self._rechecks.ids(self.lang)
        self._authority = Authority(store, self.lang)
        sql = "SELECT id, text FROM termhood WHERE lang = ?"
        self._texts = {} if selection.terms is None else dict(store.rows(sql, self.lang))
        self._concepts = dict(store.rows(_VARIANTS, self.lang))

    def is_term(self, row: TermRow) -> bool:
        wanted = self._selection.terms
        return wanted is None or row.form in wanted or fold(self._texts.get(row.id, "")) in wanted

    def settled(self) -> list[tuple[TermRow, Verdicts, list[str]]]:
        """Each term's row, decisions and binding translations. A glossary keeps its spelling."""
        store, lang = self._store, self.lang
        bound: dict[str, tuple[str, list[str]]] = {}
        for term, target in binding.entries(store, lang):
            bound.setdefault(fold(term), (term, []))[1].append(target)
        verdicts = _verdicts(store, lang)
        rows = finding.stored(store, lang, [*(term for term, _ in bound.values()), *verdicts])

        def row_of(text: str) -> TermRow:
            return rows.get(text) or _unseen(lang, text)

        decided: dict[int | str, tuple[TermRow, Verdicts]] = {}
        for text, own in verdicts.items():
            row = row_of(text)
            decided.setdefault(row.id or row.form, (row, []))[1].extend(own)
        found = []
        for term, targets in bound.values():
            row = row_of(term)
            _, own = decided.pop(row.id or row.form, (row, []))
            found.append((row._replace(text=term), own, targets))
        return found + [(row, own, []) for row, own in decided.values()]

    def rows(self) -> Iterator[TermRow]:
        selection = self._selection
        coverage = selection.coverage
        floors = coverage_floors(self._store, self.lang, coverage) if coverage else {}
        listed = ranked_rows(self._store, self.lang, selection.min_score, also=self.rechecked)
        return (
            row
            for row in chain(listed, self._rechecks.unlisted(self.lang))
            if _in_period(row, selection)
            and row.frequency >= floors.get(row.pos, 0)
            and self.is_term(row)
        )

    def entries(
        self, row: TermRow, listed: list[str], verdicts: Verdicts, agreed: list[str]
    ) -> Iterator[Entry]:
        selection = self._selection
        is_whole = verdicts or agreed or self._authority.forbidden or row.id in self.rechecked
        top = None if is_whole else selection.top
        learned = self._reader.translations(row, int(selection.examples), top=top)
        if row.id in self.rechecked:
            learned = self._rechecks.rerank(row, learned)
        every = merged(learned, listed, verdicts, False, agreed)
        allowed = [t for t in every if t.state == "rejected" or self._authority.allows(row.text, t)]
        for rank, one in enumerate(grouped(allowed), 1):
            eligible = rank <= selection.top and one.score >= selection.min_score
            wanted = one.state in selection.states and (one.state != "unreviewed" or eligible)
            if wanted and (selection.dictionary or not one.in_dictionary):
                yield entry(self._store, row, one, rank, self._concepts.get(row.id, ""))


def ranked_rows(
    store: Store, lang: str, min_score: float, also: Iterable[int] = ()
) -> Iterator[TermRow]:
    """The best terms first, with their variants beside them, and the ignored ones last. The rows
    with the ids in `also` pass whatever their scores."""
    columns = ", ".join(f"t.{name}" for name in TermRow._fields)
    rows = store.db.execute(
        f"SELECT {columns} FROM terms t LEFT JOIN termhood h USING (lang, id) "
        "LEFT JOIN termhood head ON head.lang = ?1 AND head.id = h.entry "
        "WHERE t.lang = ?1 AND (t.score >= ?2 OR t.id IN (SELECT value FROM json_each(?3))) "
        f"ORDER BY {_TERMHOOD} DESC, coalesce(head.count, t.frequency) DESC, "
        "coalesce(head.text, t.form), t.id != head.id, t.form",
        (lang, min_score, json.dumps(list(also)), json.dumps(list(ignored_ids(store, lang)))),
    )
    return map(TermRow._make, rows)


def ignored_ids(store: Store, lang: str) -> set[int]:
    """So that ignoring a term ignores its inflections too."""
    texts = decisions.ignored(store, lang)
    rows = finding.stored(store, lang, texts)
    return {row.id for row in rows.values()} | {k for t in texts for k in queries.ids(lang, t)[:1]}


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


def _verdicts(store: Store, lang: str) -> dict[str, Verdicts]:
    found: dict[str, Verdicts] = {}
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


def entry(store: Store, row: TermRow, one: Translation, rank: int = 1, concept: str = "") -> Entry:
    return Entry(
        row.text,
        one.target,
        row.lang,
        store.other_language(row.lang),
        one.score,
        one.listed_origin,
        one.state,
        rank,
        row.pos,
        row.count,
        row.first_seen,
        one.example,
        concept,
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
    """Each term's latest change: the web's, then real terms before other phrases, and then newest
    first. Those that are settled or ignored are left out, as are the ranker's fragments."""
    lang = lang or store.languages[0]
    form = "source_form" if lang == store.languages[0] else "target_form"
    rows = store.rows(
        "SELECT id, changed, lang, t.text, best, score, previous "
        "FROM terms t LEFT JOIN termhood h USING (lang, id) "
        "WHERE lang = ? AND changed >= ? AND score >= ? AND best = announced "
        f"AND form NOT IN (SELECT {form} FROM verdicts WHERE state = 'accepted') "
        f"AND form NOT IN (SELECT {form} FROM binding) AND NOT coalesce(h.fragment, 0) "
        "ORDER BY coalesce(h.termhood, 0) < ?, changed DESC, h.termhood DESC, t.count DESC, "
        "score DESC",
        lang,
        since,
        min_score,
        LISTED,
    )
    ignored = ignored_ids(store, lang)
    authority = Authority(store, lang)
    every = Rechecks(store).changes(lang, since, {key: Change(*row) for key, *row in rows})
    settled = set(map(fold, authority.agreed)) if any(c.by_web for c in every.values()) else set()
    return [
        one
        for key, one in every.items()
        if key not in ignored
        and one.score >= min_score
        and not (one.by_web and fold(one.source) in settled)
        and authority.allows(one.source, Translation(one.target, one.score))
    ]
