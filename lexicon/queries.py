"""From what someone typed to a language and the ids that it may have there."""

from corpus.identity import term_id
from corpus.languages import language
from corpus.languages.base import CONTENT_ROLES
from corpus.languages.scripts import possible_languages

__all__ = ["ids", "lemma_ids", "possible_languages"]


def ids(lang: str, phrase: str) -> list[int]:
    """By string rules alone, likeliest first: as typed, then as a common word and as a name."""
    keys = (language(lang).key(form) for form in (phrase, phrase.lower(), phrase.capitalize()))
    return [term_id(key) for key in dict.fromkeys(keys) if key]


def lemma_ids(lang: str, phrase: str) -> list[int]:
    """Of a single inflected word, or of a phrase without its particles. This loads the tagger."""
    rules = language(lang)
    if rules.spaced and len(phrase.split()) > 1:
        return []
    analysis = rules.analyse(phrase)
    content = [word for word in analysis.words if word.role in CONTENT_ROLES]
    if len(content) == 1:
        return [term_id(rules.word_key(content[0].lemma))]
    if rules.spaced or not rules.separator or not content:
        return []
    # Only where spaces mark phrases does a copied term bring its particles along.
    ends = analysis.ends[[analysis.words[token].role in "NPSD" for token in analysis.tokens]]
    return [term_id(rules.key(phrase[: ends[-1]]))] if len(ends) else []
