"""The paper's method: the best candidates by χ², the hit filter, the cosine."""

from collections.abc import Iterable
from dataclasses import replace

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, web
from corpus.store.terms import TermRow
from corpus.store.web import Query
from lexicon.results import Translation, WebEvidence
from lexicon.web import Fetch, reading
from lexicon.web.contexts import Contexts, published_cosines
from lexicon.web.measures import agreement, hit_ratio, published_bounds, scaled_bounds
from lexicon.web.sizes import size_ratio
from settings.web import HitFilter, WebSettings

CANDIDATES = 50


def plausible(source: int | None, target: int | None, scale: float, rules: HitFilter) -> bool:
    """Of hit counts. An unknown count rules nothing out."""
    if rules == "off" or source is None or target is None:
        return True
    low, high = published_bounds(source) if rules == "published" else scaled_bounds(source * scale)
    return low < target <= high


class Method:
    def __init__(
        self, store: Store, seeds: Seeds, options: WebSettings, examples: int, explain: bool
    ) -> None:
        self._store, self._seeds, self._options = store, seeds, options
        self._examples, self._explain = examples, explain
        self._scored: dict[tuple[str, int], dict[str, Translation]] = {}

    def check(self, rows: Iterable[TermRow], fetch: Fetch, progress: Progress) -> int:
        """Returns how many terms were left as they are, for want of an answer to some search."""
        asked = {(row.lang, row.id): own for row in rows if (own := self._queries(row))}
        if asked:
            fetch([query for own in asked.values() for query in own])
        ratio = size_ratio(self._store)
        for done, ((lang, key), own) in enumerate(asked.items(), 1):
            answers = [reading.read(self._store, query) for query in own]
            if all(answers):
                source, *targets = zip(
                    (query.phrase for query in own), filter(None, answers), strict=True
                )
                scale = ratio if lang == self._store.languages[0] else 1 / ratio
                self._scored[lang, key] = self._compare(lang, *source, dict(targets), scale)
            progress("Comparing web contexts", done, len(asked))
        return len(asked) - len(self._scored)

    def rerank(self, row: TermRow, translations: list[Translation]) -> list[Translation]:
        """Equal scores stay in the order of χ²."""
        if not (scored := self._scored.get((row.lang, row.id))):
            return translations
        kept = [
            replace(
                one,
                score=new.score,
                web=new.web,
                signals={"chi2": one.score, **new.signals} if self._explain else {},
            )
            for one in translations
            if (new := scored.get(one.target))
        ]
        return sorted(kept, key=lambda one: -one.score)

    def _queries(self, row: TermRow) -> list[Query]:
        other = self._store.other_language(row.lang)
        targets = [Query(other, text) for text in row.targets.split("\t") if web.searchable(text)]
        return [Query(row.lang, row.text), *targets] if targets and web.searchable(row.text) else []

    def _compare(
        self,
        lang: str,
        term: str,
        source: reading.Reading,
        targets: dict[str, reading.Reading],
        scale: float,
    ) -> dict[str, Translation]:
        """A filter that would leave nothing is not used."""
        options, hits = self._options, source.hits.count
        rules = "published" if options.as_published else options.hit_filter
        kept = {
            text: one
            for text, one in targets.items()
            if plausible(hits, one.hits.count, scale, rules)
        } or targets
        sentences = ({term: source.sentences}, {text: one.sentences for text, one in kept.items()})
        if options.as_published:
            share, words = 0.0, {}
            cosines = published_cosines(self._seeds, lang, source.sentences, sentences[1])
        else:
            contexts = Contexts.of(self._store, self._seeds, lang, *sentences)
            share, words = options.own_words, {text: contexts.of_words(term, text) for text in kept}
            cosines = {text: contexts.of_sentences(term, text) for text in kept}
        scored = {}
        for text, one in kept.items():
            ratio = hit_ratio(hits, one.hits.count, scale)
            said = {
                "own_words": words.get(text),
                "web_hits": agreement(ratio),
                "web_contexts": cosines[text],
            }
            examples = reading.examples(source.sentences, one.sentences)[: self._examples]
            scored[text] = Translation(
                text,
                round(share * words.get(text, 0) + (1 - share) * (cosines[text] or 0), 9),
                signals={name: value for name, value in said.items() if value is not None},
                web=WebEvidence(source.hits, one.hits, cosines[text], examples),
            )
        return scored
