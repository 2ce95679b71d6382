"""`check` on real translations with planted errors, and the concordance beside a look-up."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.sets import Bench, Figures
from benchmarks.timing import command, medians
from corpus.readers.terms import GoldTerm
from yakugo import CheckReport, Finding, Project

_SET = "office-ja"
_PAGES = 200
_PHRASES = ("銀行", "京都", "の", "応仁の乱", "tea ceremony", "temple", "of the")


@dataclass(frozen=True)
class Use:
    """A paragraph that has a term, and whose translation has the agreed rendering."""

    paragraph: int
    term: GoldTerm
    rendering: str
    count: int


def planted_errors(bench: Bench, pages: int = _PAGES, seed: int = 0) -> Figures:
    """The gold list is the binding glossary of an otherwise empty project.

    The truth is found by plain string search in pages whose two sides have the same number of
    paragraphs. The checker is not told that: it gets two files, and aligns them itself. In a
    second run, a third of the renderings are replaced by those of other terms.
    """
    gold, chance = bench.gold(_SET), random.Random(seed)
    project = bench.imported(_SET, "check", articles=[])
    glossary = bench.work / "check-glossary.tsv"
    rows = (f"{term.source}\t{target}\n" for term in gold for target in term.targets)
    glossary.write_text("en\tja\n" + "".join(rows), encoding="utf-8")
    project.add_dictionary(glossary, binding=True)
    counts: Counter[str] = Counter()
    for source, target in chance.sample(_page_pairs(bench), pages):
        uses = list(_uses(source, target, gold))
        report = _checked(bench, project, source, target)
        counts["occurrences"] += sum(use.count for use in uses)
        counts["false alarms"] += sum(u.count for u in uses if _reported(u, source, report))
        counts.update(f"{finding.kind} in the real translations" for finding in report.findings)
        changed, planted = list(target), []
        for use in uses:
            if chance.random() < 1 / 3 and use.rendering in changed[use.paragraph]:
                others = [t.targets[0] for t in gold if not _overlaps(t.targets[0], use.term)]
                wrong = chance.choice(others)
                changed[use.paragraph] = changed[use.paragraph].replace(use.rendering, wrong)
                planted.append(use)
        if planted:
            report = _checked(bench, project, source, changed)
            counts["replaced"] += len(planted)
            counts["reported"] += sum(_reported(use, source, report) for use in planted)
    return {
        **counts,
        "share reported": counts["reported"] / counts["replaced"],
        "share of false alarms": counts["false alarms"] / counts["occurrences"],
    }


def _page_pairs(bench: Bench) -> list[tuple[list[str], list[str]]]:
    lines = {document.id: document.content.split("\n") for document in bench.documents(_SET)}
    pairs = ((lines[first], lines[second]) for first, second, _ in bench.table(_SET, "pairs.tsv"))
    return [(source, target) for source, target in pairs if len(source) == len(target)]


def _uses(source: list[str], target: list[str], gold: list[GoldTerm]) -> Iterator[Use]:
    longest_first = sorted(gold, key=lambda term: -len(term.source))
    for paragraph, (text, translation) in enumerate(zip(source, target, strict=True)):
        text = text.lower()
        for term in longest_first:
            if term.source.lower() in text:
                text, count = re.subn(rf"\b{re.escape(term.source.lower())}s?\b", "#", text)
                rendering = next((one for one in term.targets if one in translation), None)
                if count and rendering:
                    yield Use(paragraph, term, rendering, count)


def _overlaps(text: str, term: GoldTerm) -> bool:
    return any(text in target or target in text for target in term.targets)


def _checked(bench: Bench, project: Project, source: list[str], target: list[str]) -> CheckReport:
    paths = bench.work / "check-source.txt", bench.work / "check-target.txt"
    for path, lines in zip(paths, (source, target), strict=True):
        path.write_text("\n\n".join(lines), encoding="utf-8")
    return project.check(*paths, lang="en")


def _reported(use: Use, source: list[str], report: CheckReport) -> bool:
    return any(
        finding.term == use.term.source and _paragraph(finding) == use.paragraph
        for finding in report.findings
    )


def _paragraph(finding: Finding) -> int:
    """Of the term, counted from 0. A segment may begin in an earlier one."""
    before = finding.source.text[: finding.source.start] if finding.source else ""
    return int(finding.place.split()[-1]) - 1 + len(re.findall("\n+", before))


def concordance_speed(bench: Bench) -> Figures:
    """Each phrase's first page, in stored look-ups. Both are whole commands."""
    project = bench.learned("kyoto")
    stored = next(project.entries()).source
    pages = [command(project, "concordance", phrase) for phrase in _PHRASES]
    lookup, *times = medians([command(project, "lookup", stored), *pages])
    ratios = {phrase: time / lookup for phrase, time in zip(_PHRASES, times, strict=True)}
    return {"look-up seconds": lookup, **ratios, "worst": max(ratios.values())}
