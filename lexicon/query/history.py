"""How the project's own translations render terms: against a glossary, or in several ways."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from corpus.folding import fold
from corpus.phrases import Phrase, is_searchable
from corpus.progress import Progress, silent
from corpus.store import Store, terms
from corpus.store.sentences import Span
from corpus.store.terms import TermRow
from lexicon import known
from lexicon.query import finding, listing
from lexicon.query.authority import Authority
from lexicon.query.concordance import Search
from lexicon.records import Reader
from lexicon.results import Example, Rendering, RenderingStatus, Sentence, TermUse, Translation

_EXAMPLES = 3  # of each rendering
_PLAUSIBLE = 0.01  # the learned score from which a candidate is looked for in sentences
_LIKELY = 0.25  # with two true renderings, neither need score a half
_SAMPLE = 300  # documents that are read for a term that is merely inconsistent
_LEAST_SHARE = 0.05  # of a term's sentences; a rarer rendering may be an accident of wording


def disagreements(store: Store, lang: str, progress: Progress = silent) -> list[TermUse]:
    """Binding and accepted terms whose linked sentences do not all have the agreed rendering,
    those with the most such sentences first."""
    authority = Authority(store, lang)
    agreed = {term: targets for term, targets in authority.agreed.items() if is_searchable(term)}
    rows, reader = finding.stored(store, lang, list(agreed)), Reader(store)
    forbidden: dict[str, list[str]] = {}
    for term, counterparts in authority.forbidden.values():
        for counterpart in counterparts:
            forbidden.setdefault(counterpart, []).append(term)
    rivals = {}
    listed = known.dictionary_entries(store, lang, [(term, None) for term in agreed])
    for (term, targets), entries in zip(agreed.items(), listed, strict=True):
        learned = reader.translations(rows[term]) if term in rows else []
        likely = [one.target for one in learned if one.score >= _PLAUSIBLE]
        rivals[term] = [*targets, *forbidden.get(fold(term), ()), *likely]
        rivals[term] += sorted(entries, key=len, reverse=True)
    tally = _Tally(store, lang, rivals, authority)
    found = []
    for done, term in enumerate(agreed):
        progress("Reading past translations", done, len(agreed))
        found.append(tally.use(term, longer=tally.containing(term)))
    return sorted((use for use in found if use.disagreeing), key=lambda use: -use.disagreeing)


def inconsistencies(
    store: Store, lang: str, limit: int, progress: Progress = silent
) -> list[TermUse]:
    """The best terms that the linked sentences translate in more than one way."""
    authority = Authority(store, lang)
    sql = "SELECT id FROM termhood WHERE lang = ? AND (fragment OR kind = 'none')"
    no_terms = {row[0] for row in store.rows(sql, lang)} | listing.ignored_ids(store, lang)
    rows = (
        row
        for row in listing.ranked_rows(store, lang, _LIKELY)
        if row.count > 1 and row.pos in ("noun", "name") and row.id not in no_terms
    )
    found: list[TermUse] = []
    while len(found) < limit and (batch := list(islice(rows, 500))):
        rivals = _rivals(store, lang, batch)
        tally = _Tally(store, lang, rivals, authority)
        for term in rivals:
            use = tally.use(term, most=_SAMPLE)
            least = max(2, _LEAST_SHARE * sum(one.count for one in use.renderings))
            ways = tuple(one for one in use.renderings if one.target and one.count >= least)
            if len(ways) > 1:
                found.append(replace(use, renderings=ways))
            progress("Reading past translations", len(found), limit)
            if len(found) == limit:
                break
    return found


def _rivals(store: Store, lang: str, rows: Sequence[TermRow]) -> dict[str, list[str]]:
    """Of each term that has several, the candidates that are more than a neighbour or a longer or
    shorter cut of a better one: likely, in a dictionary, or translated back as the term."""
    reader, other = Reader(store), store.other_language(lang)
    learned = [[t for t in reader.translations(row) if t.together > 1] for row in rows]
    back = terms.by_form(store, other, {fold(t.target) for own in learned for t in own})
    listed = known.dictionary_entries(store, lang, [(row.text, row.id) for row in rows])
    found = {}
    for row, own, entries in zip(rows, learned, listed, strict=True):
        kept: list[Translation] = []
        for one in own:
            form, reverse = fold(one.target), back.get(fold(one.target))
            returns = reverse and fold(reverse.best) == row.form and reverse.score >= _LIKELY
            is_cut = any(form in fold(k.target) or fold(k.target) in form for k in kept)
            if not is_cut and (one.score >= _LIKELY or returns or one.target in entries):
                kept.append(one)
        if len(kept) > 1 and is_searchable(row.text):
            found[row.text] = [one.target for one in kept]
    return found


class _Tally:
    """Counts which of its possible renderings each linked sentence of a term holds."""

    def __init__(
        self, store: Store, lang: str, rivals: dict[str, list[str]], authority: Authority
    ) -> None:
        self._lang, self._rivals, self._authority = lang, rivals, authority
        self._search = Search(store, lang)
        self._forms = {term: fold(term) for term in rivals}
        self._sources = dict(zip(rivals, Phrase.all_of(store, lang, [*rivals]), strict=True))
        targets = list({text for own in rivals.values() for text in own if is_searchable(text)})
        phrases = Phrase.all_of(store, store.other_language(lang), targets)
        self._targets = dict(zip(targets, phrases, strict=True))

    def containing(self, term: str) -> list[Phrase]:
        """The longer terms, inside which this one is not to be counted."""
        form = self._forms[term]
        return [self._sources[t] for t, other in self._forms.items() if form in other != form]

    def use(self, term: str, longer: Sequence[Phrase] = (), most: int | None = None) -> TermUse:
        agreed = self._authority.agreed.get(term, [])
        phrase = self._sources[term]
        counts: dict[str, int] = {}
        examples: dict[str, list[Example]] = {}
        for hits in islice(self._search.by_document(phrase, paired_only=True), most):
            for example in map(self._search.example, hits):
                if (
                    example.source
                    and example.target
                    and _stands_free(phrase, longer, example.source)
                ):
                    rendering, (start, end) = self._rendering(term, agreed, example.target.text)
                    counts[rendering] = counts.get(rendering, 0) + 1
                    if counts[rendering] <= _EXAMPLES:
                        marked = replace(example.target, start=start, end=end)
                        examples.setdefault(rendering, []).append(replace(example, target=marked))
        renderings = (
            Rendering(text, counts[text], self._status(text, agreed), tuple(examples[text]))
            for text in sorted(counts, key=lambda text: (not text, -counts[text]))
        )
        return TermUse(term, self._lang, tuple(agreed), tuple(renderings))

    def _rendering(self, term: str, agreed: list[str], sentence: str) -> tuple[str, Span]:
        """The first of the rivals that is there, unless it is only part of a forbidden one."""
        found = [
            (text, span)
            for text in self._rivals[term]
            if text in self._targets
            for span in self._targets[text].find(sentence)
        ]
        barred = [span for text, span in found if self._status(text, agreed) == "forbidden"]
        free = (
            (text, (start, end))
            for text, (start, end) in found
            if not any(a <= start and end <= b and b - a > end - start for a, b in barred)
        )
        return next(free, ("", (0, 0)))

    def _status(self, text: str, agreed: list[str]) -> RenderingStatus:
        if text in agreed:
            return "agreed"
        return "forbidden" if fold(text) in self._authority.forbidden else "other"


def _stands_free(phrase: Phrase, longer: Sequence[Phrase], sentence: Sentence) -> bool:
    outer = [span for one in longer for span in one.find(sentence.text)]
    return not outer or any(
        not any(a <= start and end <= b for a, b in outer)
        for start, end in phrase.find(sentence.text)
    )
