"""What follows when an address gives no article: it is rejected, or tried again later."""

import logging
from collections import Counter
from urllib.parse import unquote, urlsplit

from rapidfuzz import fuzz

from corpus.document import Document
from corpus.store import crawled
from corpus.store.crawls import FAILING_DAYS, Page
from crawler import limits
from crawler.extract import obstacles
from crawler.extract.canonical import is_version
from crawler.news.visit import Visit
from crawler.refusals import OBSTACLES, Reason, Refusal

# Many sound sites have some such pages, so they do not make a run fail.
_ORDINARY = (Reason.MEMBERS_ONLY, Reason.NO_TEXT)
# These may close a whole site for months.
_BLOCKING = (Reason.BOT_CHECK, Reason.CONSENT, Reason.OFF_SITE, Reason.STAND_IN)
_ADDRESSES_OF_A_STAND_IN = 3
_LIKE_TITLE = 70


def is_failure(refusal: Refusal) -> bool:
    return refusal.passing and refusal.reason not in _ORDINARY


def explained(refusal: Refusal) -> Refusal:
    """A redirect's address may tell what it led to, even if that page could not be read."""
    is_vague = not is_failure(refusal) and refusal.reason not in (Reason.DUPLICATE, Reason.GONE)
    if refusal.detour and is_vague and (kind := obstacles.kind_of_address(refusal.detour)):
        return obstacles.refusal_for(kind)
    return refusal


def refuse_gate(asked: str, reached: str) -> None:
    """Raises Refusal if a redirect ended at a page that is only to be passed through."""
    if kind := obstacles.kind_of_address(reached):
        raise obstacles.refusal_for(kind)
    path = urlsplit(asked).path
    if len(path) > 1 and unquote(path) in unquote(urlsplit(reached).query):  # ?next=/the/article
        raise Refusal(Reason.STAND_IN, f"it redirects to {reached.partition('?')[0]}")


class Setbacks:
    """Of one source's run. Its methods are called inside a transaction."""

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._postponed: Counter[Reason] = Counter()
        self._examples: dict[Reason, str] = {}

    def note(self, url: str, refusal: Refusal) -> None:
        state, report, reason = self._visit.state, self._visit.report, refusal.reason
        if is_failure(refusal):
            report.fail(url, refusal)
        else:
            report.reject(reason)
        if not (refusal.passing or refusal.detour):
            state.settle(url, "rejected", reason)
            return
        state.fail(url, reason, limits.BLOCKED_DAYS if reason in _BLOCKING else FAILING_DAYS)
        if not is_failure(refusal) and reason != Reason.DUPLICATE:
            self._postponed[reason] += 1
            how = "" if reason in OBSTACLES else "a temporary redirect: "
            self._examples.setdefault(reason, f"{url}: {how}{refusal}")

    def warn(self) -> None:
        for reason, count in self._postponed.items():
            others = f" So did {count - 1} more." if count > 1 else ""
            example = "".join(filter(str.isprintable, self._examples[reason]))
            logging.getLogger("yakugo").warning(
                "No article came from %s.%s Later crawls try again.", example, others
            )

    def is_stand_in(self, page: Page, document: Document, is_doubtful: bool) -> bool:
        """Whether different articles' addresses all gave this text, whatever it says.

        If so, the page is noted as a failure, and the text is withdrawn where it was stored.
        """
        state = self._visit.state
        givers = state.doubt(page.url, document.digest if is_doubtful else "")
        if not _are_different_articles(givers, document):
            return False
        refusal = Refusal(Reason.STAND_IN, f"other addresses give this same page: {document.title}")
        for url, _ in givers:
            for address in state.documents_at([url]):
                stored = crawled.find(state.store, address)
                if stored and stored.digest == document.digest:
                    crawled.retire(state.store, stored)
                    state.reopen(address)
                    self._visit.report.stored = max(self._visit.report.stored - 1, 0)
        self.note(page.url, refusal)
        return True


def _are_different_articles(givers: list[tuple[str, str]], document: Document) -> bool:
    """`givers` are addresses, with the titles under which they were listed."""
    titles = {title.casefold() for _, title in givers if title}
    shown = document.title.casefold()
    if any(fuzz.ratio(title, shown) >= _LIKE_TITLE for title in titles):
        return False
    distinct: list[str] = []
    for url, _ in givers:
        if not any(is_version(url, other) for other in distinct):
            distinct.append(url)
    return len(titles) > 1 or len(distinct) >= _ADDRESSES_OF_A_STAND_IN
