"""Terms that are one entry of a glossary: an acronym and its long form, or two spellings.

Inflections, capitals and hyphens need nothing here, since they already share a term's id.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from corpus.folding import fold, unaccented
from corpus.numeric.arrays import Bools, Floats, Ints
from corpus.termhood.acronyms import abbreviates
from corpus.termhood.cues import cues
from corpus.termhood.measures import Measures
from corpus.termhood.tokens import Form

_AGREEING = 2 / 3  # of an acronym's definitions; with fewer, it has several meanings


def long_forms(m: Measures, standing: Floats, usable: Bools) -> dict[int, int]:
    """The long form of each acronym that the text defines, both as terms."""
    defined: dict[int, Counter[int]] = defaultdict(Counter)
    for acronym, long_form in _definitions(m, standing, usable):
        defined[acronym][long_form] += 1
    usual = {acronym: forms.most_common(1)[0] for acronym, forms in defined.items()}
    return {a: form for a, (form, n) in usual.items() if n >= _AGREEING * defined[a].total()}


def _definitions(m: Measures, standing: Floats, usable: Bools) -> Iterator[tuple[int, int]]:
    """From "long form (LF)" and "LF (long form)": the shortest span that the letters fit."""
    tokens, terms, side = m.tokens, m.terms, m.tokens.side
    capitals = tokens.form(Form.ACRONYM)
    # ACT shares its id with the verb, so it must mostly be the acronym to stand for anything.
    usually = m.share(capitals[tokens.starts]) >= _AGREEING
    acronym = capitals & (terms.word_of >= 0) & usually[terms.word_of]
    opens, closes = tokens.form(Form.BRACKET_OPENS), tokens.form(Form.BRACKET_CLOSES)
    bracketed = acronym & ~tokens.precedes(side.content | tokens.role("H"))
    ahead = (tokens.after(opens) & tokens.after(bracketed, 2))[tokens.ends]
    behind = (tokens.before(opens) & tokens.before(acronym, 2))[tokens.starts]
    behind &= tokens.after(closes)[tokens.ends]
    done, closed = set(), tokens.precedes(closes)
    for span in np.flatnonzero((ahead | behind) & usable[terms.term_of])[::-1].tolist():
        start, end, term = terms.starts[span], terms.ends[span], int(terms.term_of[span])
        at = end + 1 if ahead[span] else start - 2
        if at in done or terms.word_of[at] == term:
            continue
        letters, written = side.written(at, at + 1), side.written(start, end)
        if tokens.rules.spaced or written.isascii():
            fits = abbreviates(letters, written) and not m.names.glued[start]
        else:  # 世界保健機関(WHO): the letters are those of another language
            fits = standing[span] == 1 and m.size[term] > 2 and closed[at]
        if fits:
            done.add(at)
            yield int(terms.word_of[at]), term


def same_spellings(lang: str, terms: Sequence[int], texts: Sequence[str]) -> dict[int, int]:
    """For each term that is another spelling of an earlier one, that one."""
    lines = "\n".join(texts).lower().replace("|", "")
    for pattern, replacement in cues(lang).spellings:
        lines = pattern.sub(replacement, lines)
    first: dict[str, int] = {}
    # Folding all the lines at once is many times quicker, but it would drop the line breaks.
    keys = unaccented(fold(lines.replace("\n", "|"))).split("|") if texts else []
    pairs = ((term, first.setdefault(key, term)) for term, key in zip(terms, keys, strict=True))
    return {term: other for term, other in pairs if term != other}


def entries(links: Sequence[tuple[int, int]], preference: Floats) -> Ints:
    """For each term, the most preferred of those that are linked to it, at whatever remove."""
    groups: dict[int, set[int]] = {}
    for one, other in links:
        both = groups.get(one, {one}) | groups.get(other, {other})
        groups |= dict.fromkeys(both, both)
    heads = np.arange(len(preference))
    for term, group in groups.items():
        heads[term] = max(sorted(group), key=preference.__getitem__)
    return heads
