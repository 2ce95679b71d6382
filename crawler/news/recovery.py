"""Taking back obstacles that were stored as articles, and queueing what they hid."""

import logging
from typing import NamedTuple

from corpus.document import Document
from corpus.store import crawled
from corpus.store.crawls import SourceState
from crawler.extract import obstacles
from crawler.extract.markup import weight
from crawler.refusals import Reason

# What an obstacle, or a temporary redirect to one, was rejected as before they were recognised.
_REDIRECTED = (Reason.OFF_SITE, Reason.ROBOTS_AFTER_REDIRECT)
_MISREAD = (Reason.INDEX_PAGE, Reason.TOO_SHORT, Reason.WRONG_LANGUAGE)


class Recovery(NamedTuple):
    withdrawn: list[Document]
    queued: int


def review_once(state: SourceState, source: str) -> None:
    """For a source that an earlier version crawled."""
    if state.reviewed:
        return
    with state.store.writing():
        withdrawn, _ = _withdraw_obstacles(state, source)
        doubtful = [
            document
            for document in crawled.short_ones(state.store, source, obstacles.SHORT_PAGE)
            if obstacles.kind_by_topic(document.title, [document.text], other_signs=1)
        ]
        for document in doubtful:  # it is replaced only if its address now gives an article
            state.revise(document.id)
        hid_others = withdrawn or doubtful
        state.requeue((*_REDIRECTED, *_MISREAD, *([Reason.DUPLICATE] if hid_others else [])))
        state.mark_reviewed()
    if withdrawn:
        logging.getLogger("yakugo").warning(
            "%s: withdrew %d of its documents, such as %r, that are no articles. The articles "
            "that they hid are fetched again.",
            source,
            len(withdrawn),
            withdrawn[0].title or withdrawn[0].text[:60],
        )


def retry(state: SourceState, source: str) -> Recovery:
    """Queue every address that gave no article, or a text short enough to be an obstacle's."""
    with state.store.writing():
        withdrawn, queued = _withdraw_obstacles(state, source)
        queued += state.requeue(set(Reason) - {Reason.FURTHER_PAGE})
        for document in crawled.short_ones(state.store, source, obstacles.SHORT_PAGE):
            if weight(document.text) <= obstacles.SHORT_PAGE:
                queued += state.revise(document.id)
        state.mark_reviewed()
    return Recovery(withdrawn, queued)


def _withdraw_obstacles(state: SourceState, source: str) -> Recovery:
    candidates = crawled.short_ones(state.store, source, obstacles.LONGEST_WALL)
    withdrawn = [document for document in candidates if _is_obstacle(state, document)]
    for document in withdrawn:
        crawled.retire(state.store, document)
    return Recovery(withdrawn, sum(state.reopen(document.id) for document in withdrawn))


def _is_obstacle(state: SourceState, document: Document) -> bool:
    if obstacles.kind_of_text(document.title, document.text):
        return True
    is_gate = weight(document.text) <= obstacles.SHORT_PAGE and obstacles.kind_of_address(
        document.id
    )
    return bool(is_gate) and not state.outcome(document.id)  # only a redirect led there
