"""What the cells of a column look like: terms in some language, or ids, readings and notes."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

from corpus.languages.scripts import in_script, marked_language
from corpus.readers.concepts import is_ticked, status_named
from corpus.readers.direction import language_scores, spread
from corpus.readers.language_names import known_code, language_code
from corpus.readers.tables import Row, cell_at

_CODE = re.compile(r"[A-Za-z]{0,12}[-_.:#]?\d[\w.:/-]*|[\w-]+(?:[._/][\w-]+)+|\w+://\S+")
_KANA = re.compile("[ぁ-ゖー・\\s]+")
_ANY_KANA = re.compile("[ぁ-ヺー・ｦ-ﾟ\\s]+")
_ROMAJI = re.compile(
    r"(?:(?:[kgsztdnhbpmr]y?|[kstpc]?(?:sh|ch|ts|[kstp])|[fjwyh])?[aiueoāīūēōâîûêô]|[n'\s-])++"
)
_WORD_CLASS = re.compile(
    r"(?:n|v|m|f|adj|adv|noun|verb|adjective|adverb|proper noun|nom|verbe"
    r"|.{1,3}[詞词]|[명동부]사|형용사|substantiv|substantivo)\.?"
)
_SENTENCE = re.compile(
    r"(?:\S+ ){2}\S*[.!?]$|[。！？]|: |(?:\S+ ){7}|[ぁ-ん](?:[すたるい]|こと|もの)$"
)
_MANY_VALUES = 60  # more than a column of subjects or word classes has
_LANGUAGE_SAMPLE = 3000
_LANGUAGE_DOUBT = 15.0  # log-odds behind the likeliest language, at which a fit is one half


class Contents:
    """Judged on a sample of the rows."""

    def __init__(self, rows: Sequence[Row], column: int) -> None:
        sample = [cell_at(cells, column).strip()[:300] for _, cells in spread(rows)]
        self.cells = [cell for cell in sample if cell]
        self.worded = sum(any(map(str.isalpha, cell)) for cell in sample) / max(len(sample), 1)

    def in_script(self, lang: str) -> float:
        """The share of cells with letters of the language's own script."""
        return self._share(lambda cell: in_script(cell, lang))

    def _share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(cell)) for cell in self.cells) / max(len(self.cells), 1)

    @cached_property
    def are_sentences(self) -> float:
        return self._share(lambda cell: _SENTENCE.search(cell) or len(cell) > 80)

    @cached_property
    def are_codes(self) -> float:
        return self._share(lambda cell: cell.isascii() and _CODE.fullmatch(cell[:60]))

    @property
    def are_statuses(self) -> bool:
        return self._share(lambda cell: len(cell) < 40 and status_named(cell) is not None) >= 0.8

    @property
    def are_ticks(self) -> bool:
        return all(is_ticked(cell) is not None for cell in self.cells)

    def are_languages(self, languages: Sequence[str]) -> bool:
        codes = [language_code(cell) if len(cell) < 30 else "" for cell in self.cells]
        named = sum(bool(known_code(code) or re.fullmatch("[a-z]{2,3}", code)) for code in codes)
        return named == len(codes) and len(set(codes)) > 1 and bool(set(codes) & set(languages))

    def promise(self, sentences: bool) -> float:
        """From 0 to 1: how much it looks like one side of a glossary, or of aligned `sentences`."""
        distinct = len({re.sub(r"\d+", "", cell) for cell in self.cells})
        variety = max(distinct / max(len(self.cells), 1), min(distinct / _MANY_VALUES, 1))
        remarks = max(self.are_codes, self._share(_WORD_CLASS.fullmatch), self.are_statuses)
        if not sentences:
            readings = max(
                self._share(_KANA.fullmatch),
                0.5 * (self._share(_ANY_KANA.fullmatch) == 1),
                0.6 * (self._share(lambda cell: _ROMAJI.fullmatch(cell.lower())) > 0.9),
            )
            remarks = max(remarks, self.are_sentences, readings)
        return self.worded * variety * (1 - 0.9 * remarks)

    def fit(self, lang: str, languages: Sequence[str]) -> float:
        """From 0 to 1: how much it looks like `lang`."""
        if marked := marked_language(languages):
            if lang == marked:
                return self.in_script(marked)
            return (1 - self.in_script(marked)) * (0.7 + 0.3 * self._likeness(lang))
        return self._likeness(lang)

    def _likeness(self, lang: str) -> float:
        if lang not in self._scores:
            return 0.5
        return 1 / (1 + (max(self._scores.values()) - self._scores[lang]) / _LANGUAGE_DOUBT)

    @cached_property
    def _scores(self) -> dict[str, float]:
        return language_scores(" ".join(self.cells)[:_LANGUAGE_SAMPLE])
