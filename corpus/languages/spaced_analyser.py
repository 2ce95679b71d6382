"""Analysis of spaced text. Python code runs once a distinct word, NumPy once a token."""

import threading
from collections.abc import Callable

import numpy as np

from corpus.languages.base import Analysis, Word
from corpus.languages.features import INFINITIVE, OPENERS, SLOTS, Features
from corpus.languages.layout import (
    CONTINUES,
    RECORD,
    STOP,
    Flags,
    Ints,
    Layout,
    Memo,
    empty_analysis,
    following,
    previous,
    punctuation_bits,
    unpacked,
)
from corpus.languages.lemmas import Lemmatiser
from corpus.languages.roles import Place, WordMaker
from corpus.languages.rules import Rules
from corpus.languages.tagger import Model
from corpus.languages.tokeniser import Token, Tokeniser

_MOST_CHUNKS = 250_000
# More bits, above those of the layout module.
_OPENER, _CAPITAL, _LOWER_CONTENT, _DOTTED, _STARTER, _PLURAL = 16, 32, 64, 128, 256, 512
_HEADLINE_CAPITALS = 4


class SpacedAnalyser:
    def __init__(self, rules: Rules, model: Model, reading: Callable[[str], str]) -> None:
        self._reading = reading
        self._rules = rules
        self._model = model
        self._tokeniser = Tokeniser(rules)
        self._features = Features(rules)
        self._word_maker = WordMaker(rules, Lemmatiser(rules, model.lemmas))
        self._is_noun = np.isin(model.tags, ("NOUN", "PROPN"))
        self._is_verb = np.isin(model.tags, ("VERB", INFINITIVE))
        self._lock = threading.Lock()
        self._forget()

    def analyse(self, text: str) -> Analysis:
        layout = Layout(text)
        with self._lock:
            if len(self._chunks) > _MOST_CHUNKS:
                self._forget()
            numbers, lengths, bits = unpacked(map(self._chunks.__getitem__, layout.text.split()))
            if not len(numbers):
                return empty_analysis()
            starts, ends = layout.locate(lengths)
            # An abbreviation's full stop also ends the sentence if a word like "The" follows.
            bits = bits | STOP * (((bits & _DOTTED) > 0) & ((following(bits) & _STARTER) > 0))
            sentence_ends = layout.sentence_ends(starts, ends, bits, spaced=True)
            opening = (previous(bits) & _OPENER) > 0
            opening[previous(sentence_ends)] = True
            tags = self._model.tag(self._votes, numbers, opening, sentence_ends)
            places = _places(bits, opening, sentence_ends)
            after_singular = previous(self._is_noun[tags] & ((bits & _PLURAL) == 0))
            after_singular[previous(sentence_ends)] = False
            places[self._is_verb[tags] & after_singular & (places == 0)] = Place.VERB_AFTER_SINGULAR
            readings = (numbers * np.int64(len(self._model.tags)) + tags) * len(Place) + places
            distinct, tokens = np.unique(readings, return_inverse=True)
            words = list(map(self._words.__getitem__, distinct.tolist()))
        return layout.analysis(words, tokens, starts, ends, sentence_ends)

    def _forget(self) -> None:
        self._chunks = Memo(self._chunk_records)
        self._records = Memo(self._new_record)
        self._words = Memo(self._new_word)
        self._tokens: list[Token] = []
        self._votes = np.empty((1024, SLOTS, len(self._model.tags)), np.float32)

    def _chunk_records(self, chunk: str) -> bytes:
        return b"".join(map(self._records.__getitem__, self._tokeniser.split(chunk)))

    def _new_record(self, token: Token) -> bytes:
        number = len(self._tokens)
        if number == len(self._votes):
            self._votes = np.concatenate((self._votes, np.empty_like(self._votes)))
        self._votes[number] = self._model.votes(self._features.of(token.form))
        self._tokens.append(token)
        return RECORD.pack(number, token.length, self._bits(token))

    def _bits(self, token: Token) -> int:
        form = token.form
        if not form[0].isalnum():
            return punctuation_bits(form) | _OPENER * (form in OPENERS)
        is_function_word = form.lower() in self._rules.function_words
        bits = _DOTTED * form.endswith(".") | _PLURAL * form.endswith("s")
        if form[0].isupper():
            return bits | _CAPITAL | _STARTER * (is_function_word and form.istitle())
        # An expanded contraction is in lower case however it was written.
        if form.islower() and token.length == len(form) and form not in self._rules.joiners:
            bits |= CONTINUES | _LOWER_CONTENT * (len(form) > 3 and not is_function_word)
        return bits

    def _new_word(self, reading: int) -> Word:
        tagged, place = divmod(reading, len(Place))
        number, tag = divmod(tagged, len(self._model.tags))
        word = self._word_maker.word(self._tokens[number], self._model.tags[tag], Place(place))
        return word if word.lemma.isascii() else word._replace(reading=self._reading(word.lemma))


def _places(bits: Ints, opening: Flags, sentence_ends: Ints) -> Ints:
    firsts = previous(sentence_ends)
    capital = (bits & _CAPITAL) > 0
    headlines = (np.add.reduceat(capital, firsts, dtype=np.intp) >= _HEADLINE_CAPITALS) & (
        np.add.reduceat(bits & _LOWER_CONTENT, firsts) == 0
    )
    expected = capital & (opening | np.repeat(headlines, sentence_ends - firsts))
    between = ~capital & previous(capital) & following(capital)
    return expected * int(Place.CAPITAL_EXPECTED) + between * int(Place.BETWEEN_CAPITALS)
