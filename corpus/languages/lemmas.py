"""Lemmas that agree with the tag, from a treebank's table, simplemma's word list and rules."""

from collections.abc import Mapping

from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY

from corpus.folding import unaccented
from corpus.languages.rules import Endings, Rules

_MOST_CLITICS = 2
_ACUTE = str.maketrans("áéíóú", "aeiou")


class Lemmatiser:
    """Takes lower-case words. simplemma has one lemma a form and no tags, so it only confirms
    what the rules for the word's part of speech propose."""

    def __init__(self, rules: Rules, attested: Mapping[str, str]) -> None:
        """`attested` maps "form TAG" to the treebank's lemma."""
        self._rules = rules
        self._attested = attested
        self._singular = Endings(rules.singular)
        self._adjective = Endings(rules.adjective)
        self._infinitive = Endings(rules.infinitive)
        self._infinitive_endings = tuple(rules.infinitive_endings) or ("",)
        self._clitics = tuple(sorted(rules.clitics, key=lambda clitic: (-len(clitic), clitic)))
        self.listed: Mapping[str, str]
        try:
            self.listed = DEFAULT_DICTIONARY_FACTORY.get_dictionary(rules.code)
        except ValueError:  # simplemma lacks the language
            self.listed = {}

    def lemma(self, word: str, tag: str) -> str:
        attested = self._attested.get(f"{word} {tag}")
        if tag in ("VERB", "AUX"):
            return attested or self._verb(word)
        if tag not in ("NOUN", "ADJ"):
            return attested or word
        if not self._rules.singular:
            return attested or self.listed.get(word, word).lower()
        if tag == "NOUN":
            return self._noun(word)
        if self._rules.head_first:
            word = self._noun(word)
        return self._confirmed(word, self._adjective.options(word))

    def host_verb(self, word: str) -> str | None:
        """The infinitive, if the word is a verb with pronouns written onto it."""
        hosts = [word]
        for _ in range(_MOST_CLITICS):
            hosts = [
                host.removesuffix(clitic)
                for host in hosts
                if host.endswith(self._clitics)
                for clitic in self._clitics
                if host.endswith(clitic) and len(host) > len(clitic) + 1
            ]
            for host in hosts:
                bare = host.translate(_ACUTE)
                # Galician drops a final r or s before lo: facelo, fixémolo.
                for form in (host, bare, bare + "r", bare + "s"):
                    if verb := self._listed_verb(form):
                        return verb
        return None

    def _noun(self, word: str) -> str:
        if word in self._rules.irregular and word.isalpha():
            return self._rules.irregular[word]
        if word in self._rules.invariable:
            return word
        return self._confirmed(word, self._singular.options(word))

    def _confirmed(self, word: str, options: list[str]) -> str:
        if not options:
            return word
        listed = self.listed.get(word, "").lower()
        if listed and unaccented(listed) in map(unaccented, options):
            return listed
        if word in (listed, options[0]):
            return word
        known = [option for option in options if option in self.listed]
        return (known or options)[0]

    def _verb(self, word: str) -> str:
        if verb := self._listed_verb(word):
            return verb
        options = self._infinitive.options(word)
        for option in options:
            if self.listed.get(option) == option:
                return option
        return self.host_verb(word) or (options[0] if options else word)

    def _listed_verb(self, word: str) -> str | None:
        lemma = self._attested.get(f"{word} VERB") or self.listed.get(word, "").lower()
        return lemma if lemma and lemma.endswith(self._infinitive_endings) else None
