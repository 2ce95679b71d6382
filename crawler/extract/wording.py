"""Telling a site's own messages from its reporting, by the phrases in wording.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Literal

from crawler.extract.markup import weight

Kind = Literal["consent", "offer", "script", "bot", "missing", "outage"]

_QUOTED = re.compile(r'"[^"]*"|“[^”]*”|«[^»]*»|「[^」]*」|‘[^‘’]*’(?!\w)')
_REPORTED = re.compile(
    r"\b(?:said|says|told|wrote|according to|dijo|según|dixo|a déclaré|selon|sagte)\b"
    r"|と(?:述べ|話し|説明し|発表し|表示され|いう。)"
)
_SECOND_PERSON = re.compile(
    r"\b(?:your?|vous|votre|vos|tus?|usted|túas?)\b|ください|下さい|いただ[けく]|ませんか"
)
_FIRST_PERSON = re.compile(
    r"\b(?:we|our|please|sorry|nous|notre|désolé|nuestr[oa]s?|sentimos)\b|(?:です|ます|ません)[。!]"
)
_SENTENCE_END = re.compile(r"(?<=[.!?])\s+|(?<=。)")
_TITLE_SEPARATOR = re.compile(r"\s*\|\s*|\s+[-–—·»]\s+|\s*::\s*")
_LONGEST_MESSAGE = 900
_LONGEST_GREETING = 50  # a sentence that may stand before the message: "Thanks for reading."
_MOST_SENTENCES = 4


def kind_said(line: str, kinds: Sequence[Kind], lang: str | None = None) -> Kind | None:
    """The kind of message that a line is. With `lang`, only that language and English count."""
    if len(line) > _LONGEST_MESSAGE:
        return None
    text = _unquoted(line)
    for sentence in _SENTENCE_END.split(text, _MOST_SENTENCES)[:_MOST_SENTENCES]:
        for kind in kinds:
            if _pattern(kind, "says", lang).search(sentence):
                return None if _REPORTED.search(text) else kind
        if weight(sentence) > _LONGEST_GREETING and not any(has_words(sentence, k) for k in kinds):
            break
    return None


def clues_in(text: str, among: Sequence[str] | None = None) -> list[str]:
    """The strings of which a notice holds at least one."""
    lower = text.lower()
    return [clue for clue in among or _phrases()["notice"]["clues"]["any"] if clue in lower]


def has_words(line: str, kind: Kind) -> bool:
    return bool(_pattern(kind, "words", None).search(_plain(line)))


def count_topics(text: str, kind: Kind) -> int:
    """How many different signs of a kind of message the text has, outside quotations."""
    own = _unquoted(text)
    return sum(bool(pattern.search(own)) for pattern in _topics(kind))


def addresses_reader(text: str) -> bool:
    return bool(_SECOND_PERSON.search(_unquoted(text)))


def is_site_speaking(text: str) -> bool:
    """Reporting says "you" and "we" only in quotations."""
    own = _unquoted(text)
    is_personal = _SECOND_PERSON.search(own) or _FIRST_PERSON.search(own)
    return bool(is_personal) and not _REPORTED.search(own)


def kind_titled(title: str, kinds: Sequence[Kind]) -> Kind | None:
    for part in _TITLE_SEPARATOR.split(_plain(title[:200])):
        for kind in kinds:
            if _pattern(kind, "titles", None).fullmatch(part.strip(" .!?¡¿。")):
                return kind
    return None


def _unquoted(text: str) -> str:
    return _QUOTED.sub(" ", _plain(text))


@cache
def _topics(kind: Kind) -> list[re.Pattern[str]]:
    return list(map(re.compile, _phrases()[kind].get("topics", {}).get("any", [])))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", re.sub(r"(?<=\w)’(?=\w)", "'", text)).lower()


@cache
def _pattern(kind: Kind, part: str, lang: str | None) -> re.Pattern[str]:
    by_language = _phrases()[kind].get(part, {})
    chosen = [code for code in by_language if lang is None or code in (lang, "en")]
    return re.compile("|".join(each for code in chosen for each in by_language[code]) or "(?!)")


@cache
def _phrases() -> dict[str, dict[str, dict[str, list[str]]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
