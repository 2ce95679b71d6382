"""Markdown as the text that its reader sees, without blocks of code."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from corpus.readers.cleaning import UNSPACED
from corpus.readers.inline import without_markup

if TYPE_CHECKING:
    from markdown_it.token import Token

MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdx")

_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*\n(\w[\w-]* *[:=].*?\n)(?:\1|\.\.\.)[ \t]*(?:\n|\Z)", re.DOTALL
)
_SHOWN_FIELD = re.compile(r"^(?:title|description) *[:=] *(?![|>])(.+)$", re.MULTILINE)
_UNSEEN_HTML = re.compile(r"<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1>|\Z)", re.DOTALL | re.I)
# What site generators add: footnote marks, heading ids, template tags, task boxes and call-outs.
_EXTENSIONS = re.compile(
    r"\[\^[\w-]{1,40}\]:?|\{[#.:][^{}\n]{1,200}\}|\{\{[<%][^{}]{0,500}\}\}|\{%[^{}]{0,500}%\}"
    r"|^\[[ xX]\] |^\[![A-Z]+\]|^(?::{3,}|!!!) ?\w*",
    re.MULTILINE,
)
# CommonMark leaves the stars of 「**強調**」 where Japanese punctuation touches them.
_UNPAIRED_STARS = re.compile(rf"(?<=[{UNSPACED}])\*\*|\*\*(?=[{UNSPACED}])")


def markdown_text(text: str) -> str:
    """A line for each heading, paragraph, list item and table cell."""
    from markdown_it import MarkdownIt

    lines = []
    if front := _FRONT_MATTER.match(text):
        lines = [value.strip(" \"'") for value in _SHOWN_FIELD.findall(front[2])]
        text = text[front.end() :]
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    # A footnote of one word would be taken for the address of a link.
    for token in parser.parse(re.sub(r"(?m)^\[\^[\w-]{1,40}\]:", "\n", text)):
        if token.type == "inline":
            words = _UNPAIRED_STARS.sub("", "".join(_words(token)))
            lines.append(without_markup(_EXTENSIONS.sub("", words)))
        elif token.type == "html_block":
            lines.append(without_markup(_known_tags(_UNSEEN_HTML.sub("", token.content))))
    return "\n".join(filter(None, lines))


def _words(inline: "Token") -> Iterator[str]:
    for token in inline.children or ():
        if token.type in ("softbreak", "hardbreak"):
            yield "\n"
        elif token.type == "html_inline":
            yield _known_tags(token.content)
        elif token.type == "image":
            yield "<img>"
        elif token.type in ("text", "code_inline"):
            yield token.content.replace("&", "&amp;").replace("<", "&lt;")


def _known_tags(markup: str) -> str:
    """Here every tag is markup, so one that `without_markup` would keep becomes a block's edge."""
    return re.sub(r"<[^<>]*>", lambda tag: "<p>" if without_markup(tag[0]) else tag[0], markup)
