"""Changes to the lexicon as an Atom feed."""

import re
import uuid
from collections.abc import Sequence
from xml.etree import ElementTree

from corpus.store.connection import now
from lexicon.results import Change

_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def atom(changes: Sequence[Change], project: str, languages: tuple[str, str]) -> str:
    """`project` keeps the ids of two projects' feeds apart; it does not show in the feed."""
    feed = ElementTree.Element("feed", xmlns="http://www.w3.org/2005/Atom")
    _fill(
        feed,
        id=_id(project),
        title=f"yakugo: new {'-'.join(languages)} terms",
        updated=max((change.time for change in changes), default=now()),
    )
    _fill(ElementTree.SubElement(feed, "author"), name="yakugo")
    for change in sorted(changes, key=lambda change: change.time, reverse=True):
        news = "New term" if change.previous is None else f"Changed from {change.previous}"
        _fill(
            ElementTree.SubElement(feed, "entry"),
            id=_id(project, change.time, change.lang, change.source, change.target),
            title=f"{change.source} → {change.target}",
            updated=change.time,
            content=f"{news}. Score {change.score:.2f}.",
        )
    ElementTree.indent(feed)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(feed, "unicode")


def _fill(parent: ElementTree.Element, **children: str) -> None:
    for tag, text in children.items():
        ElementTree.SubElement(parent, tag).text = _NOT_XML.sub("\ufffd", text)


def _id(*parts: str) -> str:
    return uuid.uuid5(uuid.NAMESPACE_URL, ascii(parts)).urn
