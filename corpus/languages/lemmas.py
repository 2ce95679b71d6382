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

    def attested(self, word: str, tag: str) -> str | None:
        return self._attested.get(f"{word} {tag}")

    def lemma(self, word: str, tag: str) -> str:
        if tag in ("VERB", "AUX"):
            return self.known_verb(word) or self._guessed_verb(word)
        if tag not in ("NOUN", "ADJ"):
            return self.attested(word, tag) or word
        if tag == "NOUN" and self._rules.capital_nouns:
            noun = word.capitalize()
            return (self._rules.irregular.get(word) or self.listed.get(noun, noun)).capitalize()
        if not self._rules.singular:
            return self.attested(word, tag) or self._listed(word) or word
        return self._noun(word) if tag == "NOUN" else self._plain_adjective(word)

    def known_verb(self, word: str) -> str | None:
        """The infinitive, if the treebank or the word list bears one out."""
        attested = self.attested(word, "VERB") or self.attested(word, "AUX")
        listed = self._listed(word)
        # A participle's feminine may be listed under its masculine, and that under the verb.
        for lemma in (attested, listed, self._listed(listed)):
            if lemma and lemma.endswith(self._infinitive_endings):
                return lemma
        options = self._infinitive.options(word)
        known = (option for option in options if self._listed(option) == option)
        return next(known, None) or self.host_verb(word)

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
                    verb = self.attested(form, "VERB") or self._listed(form)
                    if verb and verb.endswith(self._infinitive_endings):
                        return verb
        return None

    def _listed(self, word: str) -> str:
        return self.listed.get(word, "").lower()

    def _guessed_verb(self, word: str) -> str:
        return self._listed(word) or self._infinitive.apply(word)

    def _noun(self, word: str) -> str:
        if word in self._rules.irregular:
            return self._rules.irregular[word]
        if word in self._rules.invariable:
            return word
        options = self._singular.options(word)
        if agreed := self._agreed(word, options):
            return agreed
        attested = self.attested(word, "NOUN")
        if attested and (attested in (word, *options) or attested + "s" == word):
            return attested
        return word if self._listed(word) == word else self._likeliest(word, options)

    def _plain_adjective(self, word: str) -> str:
        if self._rules.head_first:
            word = self._noun(word)
        options = self._adjective.options(word)
        attested = self.attested(word, "ADJ")
        if attested and attested != word and attested in options:
            return attested
        if agreed := self._agreed(word, options):
            return agreed
        likeliest = self._likeliest(word, options)
        return word if word in self.listed and likeliest not in self.listed else likeliest

    def _agreed(self, word: str, options: list[str]) -> str | None:
        """The listed lemma, if it is another form and a rule leads to it, accents aside."""
        listed = self._listed(word) if options else ""
        is_proposed = unaccented(listed) in map(unaccented, options)
        return listed if is_proposed and listed != word else None

    def _likeliest(self, word: str, options: list[str]) -> str:
        if not options or options[0] == word:
            return word
        return next((option for option in options if option in self.listed), options[0])
