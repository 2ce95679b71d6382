"""One article or text in one language."""

import datetime as dt
import hashlib
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Document:
    id: str  # a crawled page's id is its URL
    lang: str
    text: str  # one paragraph a line
    title: str = ""
    date: dt.date | None = None
    url: str = ""
    source: str = ""  # the source's URL, or the imported file's name
    alternates: tuple[str, ...] = ()  # URLs or ids of translations: hreflang links, `--parallel`

    @property
    def content(self) -> str:
        """What is analysed; stored character offsets point into it."""
        return content(self.title, self.text)

    @property
    def digest(self) -> str:
        """Equal for documents whose body differs in white space or character width alone."""
        squeezed = "".join(unicodedata.normalize("NFKC", self.text or self.title).split())
        return hashlib.blake2b(squeezed.encode(errors="replace"), digest_size=12).hexdigest()


def content(title: str, text: str) -> str:
    return f"{title}\n{text}" if title else text
