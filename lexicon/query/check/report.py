"""All the checks of one translation."""

from corpus.store import Store
from lexicon.query.authority import Authority
from lexicon.query.check import variation
from lexicon.query.check.agreed import AgreedTerms
from lexicon.query.check.renderings import Renderings
from lexicon.query.check.segments import Translated
from lexicon.results import CheckReport


def check(store: Store, translated: Translated) -> CheckReport:
    lang = translated.source.rules.code
    with store.reading():
        known = Renderings(store, translated)
        agreed = AgreedTerms(translated, Authority(store, lang), known)
        found = list(agreed.findings())
        settled = [spot for spots in agreed.spots for spot in spots]
        unsettled = variation.unsettled_uses(store, translated, known, settled)
        for uses in (*agreed.uses.values(), *unsettled):
            found += variation.varied(translated, uses)
    found.sort(key=lambda numbered: numbered[0])
    findings = tuple(finding for _, finding in found)
    segments = len(translated.segments)
    return CheckReport(lang, store.other_language(lang), segments, len(settled), findings)
