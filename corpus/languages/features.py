"""What the tagger knows about a word. No feature needs two words, so each word is scored once."""

from corpus.languages.lemmas import Lemmatiser
from corpus.languages.rules import Rules

# The places from which a word votes on a tag: its own, its own when it opens a sentence or a
# quotation, and those of its neighbours. An offset is the voter's distance from the tagged word.
OWN, OPENING = 0, 1
NEIGHBOURS = {2: -1, 3: 1, 4: -2, 5: 2}
SLOTS = 6
# The kinds of feature, named by their first letter, that vote from each slot.
KINDS = {OWN: "w1234pqsdekcxb", OPENING: "sk", 2: "w2sek", 3: "w23sdek", 4: "ws", 5: "ws"}
BIAS = "b"
BOUNDARY = ["w"]
OPENERS = frozenset(['"', "“", "«", ":", "¿", "¡", "•", "*", "—"])
# Verb forms have labels of their own, because they follow different words than finite verbs do.
PARTICIPLE, INFINITIVE = "VERB:participle", "VERB:infinitive"


def universal_tag(label: str) -> str:
    return label.partition(":")[0]


class Features:
    def __init__(self, rules: Rules) -> None:
        self._lemmatiser = Lemmatiser(rules, {})
        self._capital_nouns = rules.capital_nouns
        self._probes = [(probe, *probe.split(">")) for probe in sorted(rules.probes)]

    def of(self, form: str) -> list[str]:
        word, shape = form.lower(), _shape(form)
        names = [*_spelling(word, shape), word_feature(word), "q" + word[:4]]
        if not word.isalpha():
            return names
        listed = self._lemmatiser.listed
        lemma = listed.get(word)
        is_name = listed.get(word.capitalize(), "").istitle()
        names.append(f"k{shape}{lemma is not None:d}{is_name:d}")
        if self._capital_nouns and form.istitle() and (noun := listed.get(form)):
            # A common noun has a plural, where a name has at most a genitive in -s.
            endings = (new for _, old, new in self._probes if not old)
            names += [f"xN>{new}" for new in endings if listed.get(noun + new) == noun]
            names.append(f"eN{noun == form:d}")
        if lemma is not None:
            shared = len(lemma)
            while not word.startswith(lemma[:shared]):
                shared -= 1
            names.append(f"d{word[shared:][-4:]}>{lemma[shared:][-3:]}")
            names.append(f"e{lemma[-2:]}{lemma == word:d}")
        elif self._lemmatiser.host_verb(word):
            names.append("c")
        # Which relatives a word has tells its class: only adjectives have an adverb in -ly.
        base = lemma or word
        for probe, old, new in self._probes:
            if base.endswith(old) and listed.get(base.removesuffix(old) + new):
                names.append("x" + probe)
        return names


def word_feature(form: str) -> str:
    return "w" + form.lower()


def as_if_unknown(form: str) -> list[str]:
    """The features that the word would have if neither treebank nor word list held it."""
    shape = _shape(form)
    return [*_spelling(form.lower(), shape), f"k{shape}00"]


def _spelling(word: str, shape: str) -> list[str]:
    endings = [f"{length}{word[-length:]}" for length in (1, 2, 3, 4) if len(word) > length]
    return [BIAS, "s" + shape, "p" + word[:2], *endings]


def _shape(form: str) -> str:
    if form.isalpha():
        if form.isupper():
            return "A" if len(form) == 1 else "AA"
        return "a" if form.islower() else "Aa" if form[0].isupper() else "aA"
    if form[0].isdigit():
        return "9a" if form[-1].isalpha() else "9"
    return "." if not form[0].isalpha() else "A." if form[0].isupper() else "a."
