"""The kind of each Chinese word: first by jieba's tag and the dictionary, then by its neighbours.

A kind is a role, or a lower-case letter for a word that has role O.
"""

import re

from corpus.languages.rules import Rules
from corpus.languages.zh import hanzi

Unit = tuple[str, str]  # a word in Simplified, and its kind

TAGS = {
    "N": ("NOUN", "N"),
    "P": ("PROPN", "P"),
    "A": ("ADJ", "A"),
    "G": ("VERB", "G"),
    "V": ("VERB", "V"),
    "R": ("ADV", "R"),
    "D": ("NUM", "D"),
    "F": ("NOUN", "F"),
    "S": ("NOUN", "S"),
    "J": ("PART", "J"),
    "C": ("CCONJ", "C"),
    "H": ("PUNCT", "H"),
    "m": ("AUX", "O"),
    "t": ("PART", "O"),  # of aspect
    "p": ("ADP", "O"),
    "d": ("DET", "O"),
    "o": ("PART", "O"),
}
# By the first letter of jieba's tag. Any other word is taken for a noun.
_BY_TAG = {"v": "G", "a": "A", "b": "A", "d": "R", "p": "p", "r": "d"} | dict.fromkeys("cueyo", "o")
_CLOSED = {
    word: kind
    for kind, words in {
        "m": "可以 可 能 能够 会 要 应 应该 应当 必须 须 请 想 愿意 可能 "
        "将 将会 不 未 没 没有 已 已经 正在",
        "V": "说 称 表示 认为 指出",
        "t": "了 着 过",
        "p": "在 从 向 对 对于 关于 把 被 给 为 于 以 由 按 按照 根据 "
        "通过 至 到 跟 比 用于 作为 除了 同 自 当 往 据",
        "d": "这 那 此 该 其 各 每 某 这个 这些 那些 一个 一些 一种 每个 所有 任何 其他 其它 某个",
    }.items()
    for word in words.split()
}
_NUMERAL = re.compile("第?[〇零一二两三四五六七八九十百千万亿]+")
_COUNTED = re.compile("[一二两三四五六七八九十几多每这那各某整][个些种次位条件项名只张份点]")
_POINTING = "这那哪某各每其此该任我你您他她它咱什怎谁何自彼别如有"
_SHORTEST_NAME = 2
# A verb names its action where it closes a noun phrase, or follows 的 or a determiner.
_NOMINAL = re.compile("(?<=[NPAJd])G(?![NPAGRDtdF])|(?<=J)G")
_PREDICATE = re.compile("(?<=m)G|G(?=[td])")


def kind_of(word: str, tag: str, listed: str, rules: Rules) -> str:
    """`listed` is what CC-CEDICT takes it for: n, v, nr, or nothing."""
    for words, kind in (
        (rules.joiners, "J"),
        (rules.conjunctions, "C"),
        (rules.prefixes, "F"),
        (rules.suffixes, "S"),
        (rules.stop_words, "o"),
    ):
        if word in words:
            return kind
    if word in _CLOSED or _COUNTED.fullmatch(word):
        return _CLOSED.get(word, "d")
    if _NUMERAL.fullmatch(word):
        return "D"
    if len(word) >= _SHORTEST_NAME and _is_name(word, tag, listed):
        return "P"
    kind = "N" if tag in ("vn", "an") else _BY_TAG.get(tag[:1], "N")
    if kind == "d" and word[0] not in _POINTING:  # jieba's pronouns include 本地 and 当地
        return "A"
    # Most single characters are of several kinds, and in a term they are nouns.
    if len(word) == 1 and kind in "GRp" and listed == "n" and tag != "d":
        return "N"
    return "G" if kind in "poAR" and listed == "v" else kind


def _is_name(word: str, tag: str, listed: str) -> bool:
    if listed:
        return listed == "nr"
    if tag == "nr":
        return hanzi.by_sound(word) or (word[0] in hanzi.SURNAMES and len(word) < 4)
    return tag in ("ns", "nt", "nrt", "nrfg") or hanzi.by_sound(word)


def in_context(units: list[Unit]) -> list[Unit]:
    kinds = "".join(kind for _, kind in units)
    if "G" in kinds:
        kinds = _NOMINAL.sub("N", _PREDICATE.sub("V", kinds))
    return [(word, kind) for (word, _), kind in zip(units, kinds, strict=True)]
