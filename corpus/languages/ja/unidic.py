"""From a line of MeCab's output, in UniDic's terms, to a Word."""

import csv
import re

from corpus.languages.base import Word
from corpus.languages.ja.kana import romanise
from corpus.languages.rules import Rules
from corpus.languages.unlisted import unlisted_word

_FIELDS = {"form": 5, "lemma": 7, "base": 10, "kana": 17, "base_kana": 18}
# By the first two levels of the part of speech, or else by the first: the tag and the role.
_CLASSES = {
    "名詞": ("NOUN", "N"),
    "名詞,固有名詞": ("PROPN", "P"),
    "名詞,数詞": ("NUM", "D"),
    "名詞,助動詞語幹": ("AUX", "O"),
    "代名詞": ("PRON", "O"),
    "形状詞": ("ADJ", "A"),
    "形状詞,助動詞語幹": ("AUX", "O"),
    "形容詞": ("ADJ", "A"),
    "連体詞": ("DET", "O"),
    "副詞": ("ADV", "R"),
    "接続詞": ("CCONJ", "O"),
    "感動詞": ("INTJ", "O"),
    "動詞": ("VERB", "V"),
    "助動詞": ("AUX", "O"),
    "助詞": ("ADP", "O"),
    "助詞,接続助詞": ("SCONJ", "O"),
    "助詞,準体助詞": ("SCONJ", "O"),
    "助詞,終助詞": ("PART", "O"),
    "接頭辞": ("NOUN", "F"),
    "接尾辞": ("NOUN", "S"),
    "接尾辞,動詞的": ("PART", "O"),
    "接尾辞,形容詞的": ("PART", "O"),
    "記号": ("NOUN", "N"),
}
_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]*")
_KANA = re.compile("[ぁ-ゖァ-ヺー]+")
_JAPANESE = re.compile("[ぁ-ゖァ-ヺー㐀-鿿々〇\U00020000-\U0003ffff]")
_KANJI = re.compile("[一-鿿]{2,}")
_GLOSS = re.compile("-([A-Za-zÀ-ÿ][A-Za-zÀ-ÿ .'-]*)")


def read_word(line: str, rules: Rules) -> Word:
    surface, _, features = line.partition("\t")
    values = next(csv.reader([features]))
    entry = {name: values[at] for name, at in _FIELDS.items() if at < len(values)}
    if not _JAPANESE.search(surface) or ("lemma" not in entry and surface != "ー"):
        return unknown_word(surface)
    tag, role = _CLASSES.get(",".join(values[:2])) or _CLASSES.get(values[0], ("SYM", "O"))
    is_katakana = bool(_KATAKANA.fullmatch(surface))
    if is_katakana and role not in "NPAFS":
        return unknown_word(surface)
    inflects = values[0] in ("動詞", "形容詞", "助動詞")
    lemma = entry["base"] if inflects else surface
    if surface in rules.joiners and tag in ("ADP", "AUX"):
        role = "J"
    elif surface in rules.conjunctions and tag == "ADP":
        role = "C"
    elif surface in rules.links and tag == "ADP":
        role = "J"
    elif lemma in rules.stop_words and role != "F":
        role = "O"
    elif role == "N" and surface in rules.suffixes:
        role = "S"
    elif role == "R" and _KANJI.fullmatch(surface):  # 直接 in 直接統治
        role = "A"
    elif role == "V" and entry["form"] == "連用形-一般":
        role = "G"
    elif inflects and role == "A" and not entry["form"].startswith(("連体形", "語幹", "終止形")):
        role = "R"
    kana = surface if is_katakana else entry.get("base_kana" if inflects else "kana", "")
    gloss = _GLOSS.search(entry.get("lemma", ""))
    reading = romanise(kana) if _KANA.fullmatch(kana) else ""
    return Word(surface, lemma, tag, role, reading, gloss.group(1).strip() if gloss else "")


def unknown_word(surface: str) -> Word:
    return unlisted_word(surface, romanise(surface) if _KANA.fullmatch(surface) else "")
