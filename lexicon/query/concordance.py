"""Every sentence that holds a phrase, beside its translation. Needs only the standard library."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from corpus.phrases import Phrase, is_searchable
from corpus.store import Store, sentences
from corpus.store import concordance as index
from corpus.store.concordance import Candidate
from corpus.store.sentences import Span
from lexicon import queries
from lexicon.query.answering import stored_answers
from lexicon.records import Reader
from lexicon.results import Concordance, Example, Sentence
from settings.errors import YakugoError

PAGE = 20  # sentences

_LONGEST_PHRASE = 300  # characters
_COUNTED_AHEAD = 100  # documents that are read past the page, only to count their sentences
_WHOLE = 2**31
# For a document that no update has analysed yet.
_SENTENCE = re.compile(r"\S.*?(?:[.!?][\"”')]*(?=\s+[^\sa-z])|[。！？][」』）]*|$)", re.MULTILINE)


class Hit(NamedTuple):
    candidate: Candidate
    number: int  # of the sentence in its text
    sentence: Sentence


def concordance(
    store: Store, phrase: str, lang: str | None = None, limit: int | None = PAGE, offset: int = 0
) -> Concordance:
    """One page, or without `limit` all from `offset` on. Without `lang`, the first of the phrase's
    possible languages that has it."""
    phrase = " ".join(phrase.split())
    if not is_searchable(phrase):
        raise YakugoError("Give a word or a phrase to search for.")
    if len(phrase) > _LONGEST_PHRASE:
        raise YakugoError(f"“{phrase[:40]}…” is too long: at most {_LONGEST_PHRASE} characters.")
    pages = []
    with store.reading():
        for code in (lang,) if lang else queries.possible_languages(phrase, store.languages):
            pages.append(_page(store, phrase, code, limit, offset))
            if pages[-1].total:
                return pages[-1]
    return pages[0]


def _page(store: Store, text: str, lang: str, limit: int | None, offset: int) -> Concordance:
    search = Search(store, lang)
    end = _WHOLE if limit is None else offset + limit
    shown: list[Hit] = []
    total, ahead = 0, 0
    for hits in search.by_document(Phrase.all_of(store, lang, [text])[0]):
        ahead += total > end
        if ahead > _COUNTED_AHEAD:
            break
        shown += hits[max(offset - total, 0) : max(end - total, 0)]
        total += len(hits)
    examples = [search.example(hit) for hit in shown]
    if any(example.target for example in examples):
        examples = _with_renderings(store, text, lang, examples)
    other = store.other_language(lang)
    return Concordance(text, lang, other, tuple(examples), offset, total, ahead <= _COUNTED_AHEAD)


def first_sentence(store: Store, text: str, lang: str) -> Example | None:
    """One that has a translation, if the first few documents offer any."""
    if not is_searchable(text):
        return None
    search = Search(store, lang)
    found = search.by_document(Phrase.all_of(store, lang, [text])[0])
    examples = [search.example(hit) for hits in islice(found, 5) for hit in hits[:5]]
    return max(examples, key=lambda example: example.linked, default=None)


class Search:
    """Of one language. It remembers the texts that it has read lately."""

    def __init__(self, store: Store, lang: str) -> None:
        self._store, self._lang = store, lang
        self._reader = Reader(store)
        is_first = lang == store.languages[0]
        self._spans = lru_cache(2000)(lambda text: sentences.spans(store, text))
        self._links = lru_cache(2000)(lambda text: sentences.links(store, text, is_first))

    def by_document(self, phrase: Phrase, paired_only: bool = False) -> Iterator[list[Hit]]:
        """A hit for each sentence, for each document that has any."""
        for candidate in index.candidates(self._store, self._lang, phrase.spellings):
            if paired_only and not candidate.is_paired:
                return
            whole = self._reader.sentence(candidate.document, 0, _WHOLE)
            if whole and (found := phrase.find(whole.text)):
                yield self._hits(candidate, whole, found)

    def example(self, hit: Hit) -> Example:
        target = self._linked(hit) or self._other_segment(hit)
        return Example(hit.sentence, target, target is not None)

    def _hits(self, candidate: Candidate, whole: Sentence, found: list[Span]) -> list[Hit]:
        if candidate.text is None:
            spans = [match.span() for match in _SENTENCE.finditer(whole.text)]
        else:
            spans = self._spans(candidate.text)[1]
        starts = [start for start, _ in spans]
        hits: dict[int, Hit] = {}
        for start, end in found:
            number = bisect_right(starts, start) - 1
            # What lies between the sentences is the other language of a bilingual document.
            if number >= 0 and start < spans[number][1] and number not in hits:
                first, last = starts[number], spans[bisect_right(starts, end - 1) - 1][1]
                text = whole.text[first : max(last, end)]
                sentence = replace(whole, text=text, start=start - first, end=end - first)
                hits[number] = Hit(candidate, number, sentence)
        return list(hits.values())

    def _linked(self, hit: Hit) -> Sentence | None:
        """A sentence that was translated as two neighbours gets both."""
        text = hit.candidate.text
        links = self._links(text).get(hit.number) if text and hit.candidate.is_paired else None
        if not links:
            return None
        best = links[0]
        near = [
            link.sentence
            for link in links
            if link.text == best.text and abs(link.sentence - best.sentence) <= 1
        ]
        document, spans = self._spans(best.text)
        start, end = spans[min(near)][0], spans[max(near)][1]
        return self._reader.sentence(document, start, end - start)

    def _other_segment(self, hit: Hit) -> Sentence | None:
        if not hit.candidate.is_segment:
            return None
        other = sentences.other_segment(self._store, hit.candidate.document)
        return self._reader.sentence(other, 0, _WHOLE) if other else None


def _with_renderings(
    store: Store, text: str, lang: str, examples: Sequence[Example]
) -> list[Example]:
    """Marks, in each translation, the likeliest of the phrase's known renderings that it holds."""
    answer = stored_answers(store, lang, [text])[text]
    likely = [t.target for t in answer.translations if t.score >= 0.05 and is_searchable(t.target)]
    renderings = Phrase.all_of(store, answer.target_lang, likely) if likely else []

    def marked(sentence: Sentence) -> Sentence:
        start, end = next((span for one in renderings for span in one.find(sentence.text)), (0, 0))
        return replace(sentence, start=start, end=end)

    return [replace(one, target=marked(one.target)) if one.target else one for one in examples]
