"""Names that no dictionary lists, which jieba leaves as single characters and chance words."""

import re

from corpus.languages.zh import hanzi
from corpus.languages.zh.parts_of_speech import Unit

_FOREIGN, _FOREIGN_ONLY = frozenset(hanzi.FOREIGN), frozenset(hanzi.FOREIGN_ONLY)
_SURNAMES = frozenset(hanzi.SURNAMES)
_EVERYDAY_SURNAMES = frozenset("何周黄林马曾田叶钟范夏江雷龙史顾毛钱严戴汤习温孔武莫陆熊洪")
_AFTER_A_PERSON = re.compile(
    "说|称|表示|认为|指出|介绍|告诉|强调|先生|女士|小姐|教授|博士|医生|老师|主席|总统|总理|主任|书记"
    "|[部市省局院校所会]长|董事长|经理|律师|导演|研究员|院士"
)
# Each unit as a letter. f: foreign sounds; w: a common word of such characters; g: one character
# that may be in a given name; G: two; S, s: a surname, or one that is also an everyday word;
# Q: a listed name of two characters; t: what follows a person's name; .: a dot.
_FOREIGN_NAME = re.compile(r"(?<=\.)[fw]+|[fw]+(?=\.)|f(?:w?f)+|fw|wf")
_PERSON = re.compile("Sgg|Sg|SP|Qg(?![gGP])|[Ss](?:gg?|[GP])(?=t)")


def with_names(units: list[Unit]) -> list[Unit]:
    """A foreign name becomes one word; a Chinese one a surname and a given name."""
    if len(units) > 1:
        units = _persons(_foreign(units))
    return units


def _foreign(units: list[Unit]) -> list[Unit]:
    letters = "".join(map(_as_foreign, units))
    for match in reversed(list(_FOREIGN_NAME.finditer(letters))):
        start, end = match.span()
        name = "".join(word for word, _ in units[start:end])
        is_dotted = "." in letters[max(start - 1, 0) : end + 1]
        rare = sum(character in _FOREIGN_ONLY for character in name)
        if (is_dotted and rare) or rare >= 2 + ("w" in match[0]):
            units = [*units[:start], (name, "P"), *units[end:]]
    return units


def _as_foreign(unit: Unit) -> str:
    word, kind = unit
    if kind == "H":
        return "."
    if not _FOREIGN.issuperset(word) or (kind.islower() and word not in _FOREIGN_ONLY):
        return "-"
    return "f" if len(word) == 1 or kind == "P" else "w"


def _persons(units: list[Unit]) -> list[Unit]:
    if _SURNAMES.isdisjoint(word[0] for word, _ in units):
        return units
    letters = "".join(map(_as_person, units))
    # After a surname, another is a character of the given name.
    letters = re.sub("(?<=[Ss])[Ss]|(?<=[Ss]g)[Ss]", "g", letters)
    for match in reversed(list(_PERSON.finditer(letters))):
        start, end = match.span()
        if not (start and units[start - 1][1] in "Dd"):  # 三张表: a measure word
            name = "".join(word for word, _ in units[start:end])
            units = [*units[:start], (name[0], "P"), (name[1:], "P"), *units[end:]]
    return units


def _as_person(unit: Unit) -> str:
    word, kind = unit
    if _AFTER_A_PERSON.fullmatch(word):
        return "t"
    if word in _SURNAMES:
        return "s" if word in _EVERYDAY_SURNAMES else "S"
    if kind not in "NPAGS" or len(word) > 2:
        return "-"
    if len(word) == 2 and kind == "P":
        return "Q" if word[0] in _SURNAMES - _EVERYDAY_SURNAMES else "P"
    return "g" if len(word) == 1 else "G"
