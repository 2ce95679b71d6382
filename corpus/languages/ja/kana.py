"""Kana in Latin letters, after Hepburn."""

import re
import unicodedata

_ROWS = {
    "": "アイウエオ",
    "k": "カキクケコ",
    "g": "ガギグゲゴ",
    "s": "サシスセソ",
    "z": "ザジズゼゾ",
    "t": "タチツテト",
    "d": "ダヂヅデド",
    "n": "ナニヌネノ",
    "h": "ハヒフヘホ",
    "b": "バビブベボ",
    "p": "パピプペポ",
    "m": "マミムメモ",
    "r": "ラリルレロ",
    "v": "ヷヸヴヹヺ",
}
_IRREGULAR = "シshi ジji チchi ツtsu ヂji ヅzu フfu ヤya ユyu ヨyo ワwa ヰi ヱe ヲo ンn ヵka ヶke"
_SOUNDS = {
    kana: consonant + vowel
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row, "aiueo", strict=True)
} | {entry[0]: entry[1:] for entry in _IRREGULAR.split()}
_SMALL = dict(zip("ァィゥェォャュョヮ", [*"aiueo", "ya", "yu", "yo", "wa"], strict=True))
_GLIDES = {"u": "w", "i": "y", "ku": "kw", "gu": "gw"}
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_SYLLABLE = re.compile(f"([{''.join(_SOUNDS)}])([{''.join(_SMALL)}]?)|[{''.join(_SMALL)}]")


def romanise(text: str) -> str:
    """Lower-case romaji, with ー as a repeated vowel. What is not kana stays, in lower case."""
    text = unicodedata.normalize("NFKC", text).lower().translate(_KATAKANA)
    text = _SYLLABLE.sub(_syllable, text).replace("ッch", "tch")
    text = re.sub("ッ([b-df-hj-np-tv-z]?)", r"\1\1", text)
    return re.sub("([aiueo]?)ー+", r"\1\1", text)


def _syllable(match: re.Match[str]) -> str:
    kana, small = match.groups()
    if not kana:
        return _SMALL[match.group()]
    sound, ending = _SOUNDS[kana], _SMALL.get(small, "")
    if not ending or sound == "n" or sound.endswith(ending):
        return sound + ending
    onset = _GLIDES.get(sound, sound[:-1])
    if onset in ("sh", "ch", "j", "y"):
        return onset + ending.removeprefix("y")
    return onset + ending
