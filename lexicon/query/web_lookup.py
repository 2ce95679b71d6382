"""Look-ups that go to the search engines."""

import logging
from collections.abc import Sequence

from corpus.progress import Progress
from corpus.seeds.project import Seeds
from corpus.store import Store, terms
from corpus.store.terms import TermRow
from lexicon.query import finding
from lexicon.query.answering import Request
from lexicon.web import Fetch, Rerank, method, questions, scoring
from lexicon.web.evidence import Checked, gather
from settings.errors import YakugoError
from settings.project import Settings

logger = logging.getLogger("yakugo")


def ask(
    store: Store,
    phrases: Sequence[str],
    request: Request,
    settings: Settings,
    fetch: Fetch | None,
    progress: Progress,
) -> tuple[dict[str, TermRow], Rerank | None]:
    """The phrases' rows, and for the paper's method their re-ranking; the ranker's is stored.

    Call it outside a transaction, which would hide what `fetch` stores.
    """
    if request.method not in ("ranker", "web"):
        raise YakugoError(
            f"--web adds to the default ranker, not to --method {request.method}. Leave one of "
            "them out, or use --method web."
        )
    questions.require_engines(settings)
    published = request.method == "web"
    with store.reading():
        if published and terms.edition(store):
            from lexicon.query.on_demand import require_pairs

            require_pairs(store, "web")
        first = "chi2" if published else "ranker"
        rows = finding.rows(
            store, phrases, request.lang, first, method.CANDIDATES, lambda: settings, progress
        )
    about = questions.about_all if published else questions.about_contenders
    asked = list(dict.fromkeys(filter(None, map(about, rows.values()))))
    checked = _checked(store, asked, settings, fetch, progress) if asked else []
    if published:
        return rows, method.Method(checked, settings.web, request.examples, request.explain).rerank
    scoring.save(store, checked)
    return rows, None


def _checked(
    store: Store,
    asked: list[questions.Question],
    settings: Settings,
    fetch: Fetch | None,
    progress: Progress,
) -> list[Checked]:
    try:
        if fetch:
            fetch([query for one in asked for query in one.queries(store.languages)])
    except YakugoError as error:
        logger.warning("%s", error)
    seeds = Seeds.load(store, settings.default_dictionary, progress)
    checked = list(gather(store, seeds, asked, progress))
    if left := len(asked) - len(checked):
        who = "One term keeps its" if left == 1 else f"{left:,} terms keep their"
        logger.warning("%s earlier ranking, since some searches were not answered.", who)
    return checked
