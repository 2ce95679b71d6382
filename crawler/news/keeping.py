"""Storing each article once, under however many addresses it comes."""

import datetime as dt
from dataclasses import replace
from urllib.parse import urlsplit

from corpus.document import Document
from corpus.store import crawled, documents
from corpus.store.crawls import Page
from crawler.extract.canonical import is_version
from crawler.extract.markup import squeezed
from crawler.extract.metadata import distinct_alternates
from crawler.news.visit import Visit
from crawler.refusals import Reason

_SHINGLE = 10  # characters
_COMPARED_CHARACTERS = 20_000
# Shares of the shorter text that the other one holds.
_SAME_ARTICLE = 0.5
_REWRITTEN_ARTICLE = 0.25
_SHORTEST_GUID = 4  # a shorter one may be the entry's place in its feed


class Keeper:
    """Its methods are called inside a transaction."""

    def __init__(self, visit: Visit) -> None:
        self._visit, self._state, self._store = visit, visit.state, visit.state.store
        self._stored_now: set[str] = set()
        self._shared: set[str] = set()  # addresses that different articles gave as their own

    def keep(self, page: Page, read: Document, canonical: str) -> None:
        """`read` has the address at which it was read as its id."""
        address = self._address(read, canonical)
        holder = crawled.find(self._store, address)
        earlier = self._earlier(page, read) or holder
        document = replace(read, id=address, url=address)
        if earlier and self._supersedes(page, read, address, earlier):
            self._store_as(page, document, read.id, earlier)
        elif original := earlier or crawled.find_copy(self._store, document):
            self._visit.report.reject(Reason.DUPLICATE)
            self.note_alias(page, original, read.alternates, (read.id, address))
        else:
            self._store_as(page, document, read.id, None)

    def note_alias(
        self,
        page: Page,
        original: Document,
        alternates: tuple[str, ...] = (),
        aliases: tuple[str, ...] = (),
    ) -> None:
        """The page is a stored document, which gains the translations that only the page knows."""
        self._state.settle(page.url, "stored", original.id)
        links = (*original.alternates, *alternates, *page.alternates.splitlines())
        linked = self._linked(original, links, {page.url, *aliases})
        if not set(linked.alternates) <= set(original.alternates):
            crawled.retire(self._store, original)
            documents.add(self._store, [linked])

    def _address(self, read: Document, canonical: str) -> str:
        """The canonical address, unless another article has it. A wrong holder gives it up."""
        if canonical not in self._visit.site or canonical in self._shared:
            canonical = read.id
        holder = crawled.find(self._store, canonical)
        if holder is None or self._is_same(holder, read):
            return canonical
        if own := self._state.read_at(holder.id):
            is_rightful = is_version(own, canonical) and not is_version(read.id, canonical)
            if own == read.id:
                return canonical
            if not is_rightful:
                self._shared.add(canonical)
                crawled.retire(self._store, holder)
                documents.add(self._store, [replace(holder, id=own, url=own)])
                self._state.readdress(holder.id, own)
        return read.id

    def _is_same(self, holder: Document, read: Document) -> bool:
        if holder.lang != read.lang or _overlap(holder, read) < _SAME_ARTICLE:
            return False
        if holder.digest == read.digest or squeezed(holder.title) == squeezed(read.title):
            return True
        # Reports written to one pattern overlap too, but an edited headline comes in a later run.
        is_edit = holder.id not in self._stored_now and holder.date == read.date
        own = self._state.read_at(holder.id) or holder.id
        return is_edit or (is_version(read.id, own) and _path(read.id) != _path(own))

    def _earlier(self, page: Page, read: Document) -> Document | None:
        """What the page gave before, or what its feed once listed under the same guid."""
        if page.revisions:
            for address in (self._state.outcome(page.url), page.url):
                if (found := crawled.find(self._store, address)) and found.lang == read.lang:
                    return found
        for address in self._state.stored_under_guid(page):
            found = crawled.find(self._store, address)
            if found and found.lang == read.lang and len(page.guid) >= _SHORTEST_GUID:
                return found if _overlap(found, read) >= _REWRITTEN_ARTICLE else None
        return None

    def _supersedes(self, page: Page, read: Document, address: str, earlier: Document) -> bool:
        if page.revisions:
            return True
        if earlier.id == read.id:  # the article itself, after its AMP or print version
            return bool(self._state.read_at(earlier.id)) and earlier.digest != read.digest
        # Another version, often shortened, must not replace the article.
        if earlier.id == address and (is_version(read.id, address) or earlier.title == read.title):
            is_later = earlier.id not in self._stored_now and _path(read.id) == _path(address)
            return is_later and earlier.content != read.content
        return earlier.id not in self._stored_now and earlier.content != read.content

    def _store_as(
        self, page: Page, document: Document, read_at: str, earlier: Document | None
    ) -> None:
        aliases, links = {page.url, read_at}, document.alternates
        if earlier:
            aliases.add(earlier.id)
            links += earlier.alternates
        document = self._linked(document, links, aliases)
        if earlier and (earlier.id, earlier.alternates) != (document.id, document.alternates):
            crawled.retire(self._store, earlier)
        self._visit.report.stored += not documents.add(self._store, [document])["known"]
        if earlier:
            self._state.readdress(earlier.id, document.id)
        self._state.settle(
            page.url, "stored", document.id, "" if read_at == document.id else read_at
        )
        self._state.saw_article(document.date or dt.date.today())
        self._stored_now.add(document.id)

    def _linked(self, document: Document, links: tuple[str, ...], aliases: set[str]) -> Document:
        """With hreflang links that lead to documents, whichever of their addresses was given."""
        aliases = aliases - {document.id}
        found = [link for link in links if link not in aliases]
        if found:
            found += self._state.documents_at(found)
        if aliases:
            found += crawled.translations_naming(self._store, aliases, document.lang)
        return replace(document, alternates=distinct_alternates(found, document.id))


def _path(url: str) -> str:
    return urlsplit(url).path


def _overlap(one: Document, other: Document) -> float:
    own, others = _shingles(one), _shingles(other)
    return len(own & others) / min(len(own), len(others))


def _shingles(document: Document) -> set[str]:
    text = squeezed(document.text[:_COMPARED_CHARACTERS])
    return {text[start : start + _SHINGLE] for start in range(max(len(text) - _SHINGLE, 0) + 1)}
