"""Pages that only send the reader on, with <meta http-equiv="refresh"> or a Refresh header."""

import re

from crawler import urls
from crawler.extract.body import remove_furniture
from crawler.extract.markup import decode_response, lines_of, parse_html, weight
from crawler.extract.obstacles import has_challenge
from crawler.extract.wording import kind_said
from crawler.refusals import Refusal, guarded

_MENTION = re.compile(rb"""http-equiv\s*=\s*["']?refresh[^<>]""", re.I)
_INSTRUCTION = re.compile(r"\s*(\d{1,9})[\d.]*\s*[;,\s]\s*(?:url\s*=\s*)?(.+)", re.I | re.S)
_HEAD_BYTES = 32 * 1024
_LONGEST_NOTE = 400  # "This page has moved. You will be taken there in five seconds."
_LONGEST_WAIT_SECONDS = 30


def refresh_target(body: bytes, content_type: str, refresh_header: str, url: str) -> str | None:
    """Where the page leads. One that reloads itself, or is there to be read, leads nowhere."""
    if not (refresh_header or _MENTION.search(body, 0, _HEAD_BYTES)):
        return None
    try:
        return guarded(_target, body[:_HEAD_BYTES], content_type, refresh_header, url)
    except Refusal:
        return None


def _target(head: bytes, content_type: str, instruction: str, url: str) -> str | None:
    tree = parse_html(decode_response(head.strip() or b"<html>", content_type))
    if tree.xpath("//rss | //feed | //urlset | //channel"):
        return None
    # What stands in <noscript> leads to a page that asks for JavaScript.
    for meta in tree.xpath("//meta[@http-equiv][not(ancestor::noscript)]"):
        if meta.get("http-equiv").strip().lower() == "refresh":
            instruction = instruction or meta.get("content", "")
    if not (match := _INSTRUCTION.match(instruction)) or int(match[1]) > _LONGEST_WAIT_SECONDS:
        return None
    base = urls.absolute(next(iter(tree.xpath("//base/@href")), None), url) or url
    target = urls.absolute(match[2].strip().strip("'\""), base)
    if target == url:
        return None
    remove_furniture(tree)
    lines = [line.text for line in lines_of(tree)]
    # A bot check may let through whoever follows it, which is not ours to do.
    if any(kind_said(line, ["bot"]) for line in lines) or (
        has_challenge(head) and len(head) < _HEAD_BYTES
    ):
        return None
    is_note = sum(map(weight, lines)) <= _LONGEST_NOTE
    return target if int(match[1]) == 0 or (is_note and len(head) < _HEAD_BYTES) else None
