"""From kana or romaji to the words in kanji that are read that way."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import islice

from corpus.folding import fold
from corpus.languages import language
from corpus.languages.ja.kana import romanise
from corpus.phrases import documents_holding
from corpus.seeds import commonness, jmdict
from corpus.store import Store, terms
from lexicon import known
from lexicon.query import finding
from lexicon.query.answering import Request, answers_from
from lexicon.results import Answer

_KANA = "[ぁ-ゖァ-ヺー]{2,40}"
_LONG_VOWELS = str.maketrans(
    dict(zip("āīūēōâîûêô", ["aa", "ii", "uu", "ei", "ou"] * 2, strict=True))
)
# Kunrei spellings, and those that people type into an input method.
_HEPBURN = {
    **{"si": "shi", "ti": "chi", "tu": "tsu", "zi": "ji", "hu": "fu", "du": "zu", "cch": "tch"},
    **{"sy": "sh", "ty": "ch", "zy": "j", "jy": "j", "mb": "nb", "mp": "np", "mm": "nm"},
}
_HIRAGANA = {code + 0x60: code for code in range(ord("ぁ"), ord("ゖ") + 1)}
_ORDINARY_WORD = 1.0  # occurrences in a million: "same" and "take" are not romaji
_ROMAJI_LETTERS = range(3, 61)
_MOST_SPELLINGS = 5000
_MOST_HOMOPHONES = 8


def absent(store: Store, phrases: Sequence[str], request: Request) -> dict[str, list[str]]:
    """`spelt_out` for the phrases that the text lacks, which it would be a waste to rank."""
    if not _applies(store, request):
        return {}
    wanted = [p for p in phrases if re.fullmatch(_KANA, fold(p)) or _is_romaji(fold(p))]
    for lang in store.languages:
        rows = finding.stored(store, lang, wanted) if wanted else {}
        wanted = [phrase for phrase in wanted if phrase not in rows]
    answers = answers_from(store, wanted, {}, request)
    return {
        phrase: words
        for phrase, words in spelt_out(store, answers, request).items()
        if not documents_holding(store, answers[phrase].lang, phrase, 1)
    }


def spelt_out(
    store: Store, answers: Mapping[str, Answer], request: Request
) -> dict[str, list[str]]:
    """For each query that is better taken as a reading, the words that it may mean, likeliest
    first."""
    if not _applies(store, request):
        return {}
    readings = Readings(store)
    found = {query: readings.words(query) for query, a in answers.items() if _is_reading(a)}
    return {query: words for query, words in found.items() if words}


def read_language(store: Store) -> str:
    """The project's language whose words people also type by their readings; else empty."""
    return next((code for code in store.languages if language(code).many_readings), "")


def _applies(store: Store, request: Request) -> bool:
    lang = read_language(store)
    return bool(lang) and request.lang in (None, lang) and request.method == "ranker"


def _is_reading(answer: Answer) -> bool:
    origins = {one.origin for one in answer.translations}
    if answer.confident and origins != {"dictionary"}:
        return False
    typed = fold(answer.query)
    if answer.count and answer.translations and not re.fullmatch("[ぁ-ゖー]+", typed):
        return False  # the text itself writes it in katakana or romaji, and has its own guesses
    if re.fullmatch(_KANA, typed):
        return not answer.confident
    if not _is_romaji(typed):
        return False
    # JMnedict has nearly every run of syllables as a name. Without a capital, none is meant.
    return language(answer.lang).many_readings or (
        (answer.query.islower() or not answer.confident)
        and commonness.per_million(answer.lang, [typed])[typed] < _ORDINARY_WORD
    )


class Readings:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._lang = read_language(store)

    def words(self, typed: str) -> list[str]:
        """Those of the project's text first, then the commonest. Romaji need not mark long
        vowels, but any that it does mark must be there."""
        typed = fold(typed)
        is_kana = bool(re.fullmatch(_KANA, typed))
        sound = romanise(typed) if is_kana else _hepburn(typed)
        spellings = [typed.translate(_HIRAGANA)] if is_kana else _kana(_short(sound))
        kana = list(islice(spellings, _MOST_SPELLINGS))

        def fits(reading: str) -> bool:
            return reading == sound if is_kana else len(reading) >= len(sound)

        in_text: dict[str, float] = {
            w: n for w, reading, n in self._in_text(_short(sound)) if fits(reading)
        }
        listed: dict[str, bool] = {}
        if known.uses_default(self._store):
            entries = jmdict.read_as(kana)
            if is_kana and not (entries or in_text):
                entries = jmdict.read_as(kana, names=True)
            listed = {word: common for word, reading, common in entries if fits(romanise(reading))}
        found = [word for word in {**in_text, **listed} if fold(word) != typed]
        rows = terms.by_form(self._store, self._lang, map(fold, found))
        for word in found:
            # A word that the project can translate is likelier meant than a commoner one.
            if (row := rows.get(fold(word))) and (word in in_text or listed[word]):
                in_text[word] = row.frequency * row.score
        general = commonness.per_million(self._lang, found)
        found.sort(key=lambda w: (-in_text.get(w, 0), not listed.get(w), -general[w]))
        return found[: _MOST_HOMOPHONES + 1]

    @cached_property
    def _vocabulary(self) -> dict[str, dict[tuple[str, str], int]]:
        """By shortened reading, the text's words with their readings, and how many texts have
        each."""
        rows = self._store.rows(
            "SELECT fields, texts FROM words JOIN spread USING (lang, key) WHERE words.lang = ?",
            self._lang,
        )
        words = [(fields.split("\t"), texts) for fields, texts in rows if texts]
        shortened = _short("\n".join(word[4] for word, _ in words)).split("\n")
        found: dict[str, dict[tuple[str, str], int]] = {}
        for ((_, lemma, _, _, reading, *_), texts), short in zip(words, shortened, strict=False):
            if reading:
                found.setdefault(short, {})[lemma, reading] = texts
        return found

    def _in_text(self, short: str) -> Iterator[tuple[str, str, int]]:
        """(spelling, reading, count) of single words, and of the compounds that are listed."""
        reached: dict[int, set[tuple[str, str]]] = {0: {("", "")}}
        for start in range(len(short)):
            for before, read in reached.get(start, ()):
                for end in range(start + 1, len(short) + 1):
                    for word, reading in self._vocabulary.get(short[start:end], ()):
                        if self._begins_a_term(before + word):
                            reached.setdefault(end, set()).add((before + word, read + reading))
        yield from ((*word, texts) for word, texts in self._vocabulary.get(short, {}).items())
        whole = sorted(reached.get(len(short), ()))
        rows = terms.by_form(self._store, self._lang, (fold(word) for word, _ in whole))
        for word, reading in whole:
            if row := rows.get(fold(word)):
                yield row.text, reading, row.frequency

    def _begins_a_term(self, text: str) -> bool:
        sql = "SELECT 1 FROM terms WHERE lang = ?2 AND form BETWEEN ?1 AND ?1 || char(1114111)"
        return bool(self._store.value(sql, fold(text), self._lang))


def _hepburn(typed: str) -> str:
    text = unicodedata.normalize("NFC", typed).translate(_LONG_VOWELS)
    text = re.sub(f"sh|ch|{'|'.join(_HEPBURN)}", lambda m: _HEPBURN.get(m[0], m[0]), text)
    return re.sub("nn(?![aiueoy])", "n", text).replace("'", "")


def _short(sound: str) -> str:
    """As English text writes Japanese: Tokyo for Tōkyō."""
    return re.sub("uu+", "u", re.sub("o[ou]+", "o", sound))


def _is_romaji(typed: str) -> bool:
    syllable = "|".join(sorted(_syllables(), key=len, reverse=True))
    doubled = r"t(?=ch)|([kgsztdhfbpj])(?=\1)"
    return len(typed) in _ROMAJI_LETTERS and bool(
        re.fullmatch(f"(?>{syllable}|{doubled})+", _hepburn(typed))
    )


def _kana(short: str) -> Iterator[str]:
    """Every way to write a sound whose long vowels are not marked."""
    if not short:
        yield ""
        return
    sizes = range(min(len(short), 3), 0, -1)
    heads = [(kana, size) for size in sizes for kana in _syllables().get(short[:size], ())]
    if short.startswith(("tch", short[0] * 2)) and short[0] not in "aiueon":
        heads.append(("っ", 1))
    # The rest is spelt once for each length, or a dead end would be walked again and again.
    for size in dict.fromkeys(size for _, size in heads):
        longer = {"o": ("う", "お"), "u": ("う",)}.get(short[size - 1], ())
        starts = [kana + vowel for kana, own in heads if own == size for vowel in ("", *longer)]
        yield from (start + rest for rest in _kana(short[size:]) for start in starts)


@cache
def _syllables() -> dict[str, list[str]]:
    single = [chr(code) for code in range(ord("あ"), ord("ん") + 1)]
    double = [first + glide for first in "きぎしじちにひびぴみり" for glide in "ゃゅょ"]
    found: dict[str, list[str]] = {}
    for kana in [*(one for one in single if one not in "ぃぅぇぉっゃゅょゎゐゑを"), *double]:
        found.setdefault(romanise(kana), []).append(kana)
    return found
