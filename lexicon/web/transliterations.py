"""Spellings in the other language for a word that no dictionary has: Gießen as ギーセン.

A beam search runs the project's letter model forwards. It is often wrong, so its spellings are
only something to search for.
"""

import re
from collections import defaultdict
from functools import cache
from heapq import nlargest
from string import ascii_lowercase

import numpy as np

from corpus.languages.ja.kana import romanise
from corpus.languages.scripts import own_scripts
from corpus.seeds import commonness
from corpus.transliteration import TransliterationModel, latin_letters

_END = "{"
_LETTERS = ascii_lowercase + _END
_CHUNKS = ["", *_LETTERS, *(a + b for a in _LETTERS for b in _LETTERS)]  # in the model's order
_NUMBERS = {chunk: number for number, chunk in enumerate(_CHUNKS)}
_SPELLINGS_A_CHUNK, _BEAM, _KEPT = 8, 60, 3
_SHORTEST, _LONGEST = 3, 20  # letters
_KATAKANA = re.compile("[ァ-ヺー]+")
_PLAIN_KANA = [chr(code) for code in range(ord("ア"), ord("ヴ") + 1)]
_UNUSED = "ィゥェォッャュョヮヂヅヰヱヲ"  # on their own, or in today's loanwords
_DIGRAPHS = """
    シェ ジェ チェ ティ ディ トゥ ドゥ デュ ツァ ツィ ツェ
    ファ フィ フェ フォ ウィ ウェ ウォ ヴァ ヴィ ヴェ ヴォ
"""
_PALATAL = [kana + small for kana in "キシチニヒミリギジビピ" for small in "ャュョ"]
_KANA = {
    romanise(kana): kana
    for kana in (*_PLAIN_KANA, *_DIGRAPHS.split(), *_PALATAL)
    if kana not in _UNUSED
}
_SYLLABLE = "|".join(sorted(_KANA, key=len, reverse=True))
_SOUND = re.compile(
    f"(?P<long>(?<=a)a|(?<=i)i|(?<=u)u|(?<=e)e|(?<=o)o)|{_SYLLABLE}|([kgszjtdfpb])(?=\\2)|t(?=ch)"
)


def spellings(model: TransliterationModel, word: str, lang: str) -> dict[str, float]:
    """With their shares. `word` is in Latin letters, and `model` leads from it into `lang`."""
    letters, in_kana = latin_letters(word), "kana" in own_scripts(lang)
    if not _SHORTEST <= len(letters) <= _LONGEST or (own_scripts(lang) and not in_kana):
        return {}
    found = _decoded(model, letters + _END, in_kana)
    if in_kana:
        found = {kana: chance for sound, chance in found.items() if (kana := _katakana(sound))}
    else:  # nearly any string can be pronounced, so it must be a word that the language has
        common = commonness.per_million(lang, found)
        found = {
            text: chance * common[text] ** 0.3 for text, chance in found.items() if common[text]
        }
    total = sum(found.values())
    return {text: found[text] / total for text in nlargest(_KEPT, found, key=found.__getitem__)}


def _decoded(model: TransliterationModel, letters: str, in_kana: bool) -> dict[str, float]:
    # The chunks know nothing of their neighbours, so the language's own letter pairs have a say.
    follows = np.sqrt(model.second / model.second.mean(axis=0)).tolist()

    @cache
    def renderings(chunk: str) -> list[tuple[str, float]]:
        row = model.joint[_NUMBERS[chunk]]
        return [(_CHUNKS[n], float(row[n])) for n in np.argsort(-row)[:_SPELLINGS_A_CHUNK].tolist()]

    def extend(beam: dict[str, float], chunk: str, into: dict[str, float]) -> None:
        for begun, chance in beam.items():
            for more, step in renderings(chunk):
                if more.endswith(_END) == chunk.endswith(_END) and _END not in more[:-1]:
                    for before, letter in zip((begun[-1:] or _END) + more, more, strict=False):
                        step *= follows[_NUMBERS[before] - 1][_NUMBERS[letter] - 1]
                    into[begun + more] += chance * step

    def pruned(beam: dict[str, float]) -> dict[str, float]:
        best = nlargest(4 * _BEAM, beam, key=beam.__getitem__)
        kept = [text for text in best if not in_kana or _may_be_kana(text)]
        return {text: beam[text] for text in kept[:_BEAM]}

    beams: list[dict[str, float]] = [defaultdict(float) for _ in range(len(letters) + 1)]
    beams[0][""] = 1.0
    for at in range(len(letters)):
        extend(
            {t: beams[at][t] for t in nlargest(_BEAM, beams[at], key=beams[at].__getitem__)},
            "",
            beams[at],
        )
        beam = pruned(beams[at])
        for end in range(at + 1, min(at + 2, len(letters)) + 1):
            extend(beam, letters[at:end], beams[end])
    return {text[:-1]: chance for text, chance in pruned(beams[-1]).items() if chance}


def _may_be_kana(sound: str) -> bool:
    """Consonants at its end may still get their vowel."""
    if sound.endswith(_END):
        return bool(_katakana(sound[:-1]))
    return not sound or any(_katakana(sound + more) for more in ("", "a", "u", "hi"))


def _katakana(sound: str) -> str:
    """Empty for what kana cannot write."""
    kana = _SOUND.sub(lambda found: "ー" if found["long"] else _KANA.get(found[0], "ッ"), sound)
    return (
        kana if _KATAKANA.fullmatch(kana) and kana[0] not in "ッン" and "ーー" not in kana else ""
    )
