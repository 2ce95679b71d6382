"""A project's status laid out for reading."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from corpus.seeds import default
from yakugo import counterparts
from yakugo.cli.terminal import BOLD, WARNING, as_table, counted, safe, styled

Row = Mapping[str, Any]

_SHOWN = 5


def table(status: Row) -> Iterator[str]:
    yield f"{styled(safe(status['folder']), BOLD)}  ({' and '.join(status['languages'])})"
    yield from _section("Documents", _documents(status))
    yield from _section("Sources", sources(status["sources"]))
    yield from _section("Dictionaries", _dictionaries(status))
    yield from _section("Search engines", engines(status["engines"]))
    yield from _section("Lexicon", _lexicon(status["lexicon"]))
    yield from _section("Runs (UTC)", _runs(status["runs"][:_SHOWN]))


def sources(rows: Sequence[Row]) -> list[str]:
    if not rows:
        return ["none"]
    header, *lines = as_table(
        ["source", "lang", "crawled", "newest", "state"],
        [
            (
                row["url"],
                row["lang"],
                _time(row["last_success"]),
                row["newest_article"],
                _state(row),
            )
            for row in rows
        ],
    )
    marked = zip(lines, rows, strict=True)
    return [header, *(styled(line, WARNING) if row["stale"] else line for line, row in marked)]


def engines(rows: Sequence[Row]) -> list[str]:
    if not rows:
        return ["none"]
    cells = [(row["lang"], row["kind"], row["url"] or None) for row in rows]
    return as_table(["lang", "engine", "address"], cells)


def work_done(counts: Mapping[str, int]) -> str:
    rejected = sum(count for name, count in counts.items() if name.startswith("rejected: "))
    parts = [f"{counted(counts['stored'], 'article')} stored"] if "stored" in counts else []
    parts += [f"{rejected:,} rejected"] if rejected else []
    for name, noun, verb in (
        ("failed_sources", "source", " unreachable"),
        ("waiting", "page", " waiting"),
        ("analysed", "document", " analysed"),
        ("pairs", "pair", ""),
        ("new_terms", "new term", ""),
        ("changed", "answer", " changed"),
        ("rechecked", "term", " re-checked"),
    ):
        if counts.get(name):
            parts.append(counted(counts[name], noun) + verb)
    return ", ".join(parts) or ("nothing new" if counts else "nothing")


def _section(title: str, lines: Iterable[str]) -> Iterator[str]:
    yield ""
    yield styled(title, BOLD)
    yield from (f"  {line}" for line in lines)


def _documents(status: Row) -> Iterator[str]:
    yield from as_table(
        ["lang", "count", "first", "last", "undated"],
        [
            (lang, row["count"], row["first"], row["last"], row["undated"])
            for lang, row in status["documents"].items()
        ],
    )
    if status["parallel_segments"]:
        yield counted(status["parallel_segments"], "aligned segment")
    if indexed := sum(status["web_index"].values()):
        yield f"{counted(indexed, 'document')} in the local search index"
    origins = list(status["origins"].items())
    yield from (f"{count:,} from {safe(name)}" for name, count in origins[:_SHOWN] if name)
    if len(origins) > _SHOWN:
        yield f"and more from {counted(len(origins) - _SHOWN, 'other origin')}: see --format json"


def _dictionaries(status: Row) -> list[str]:
    dictionary = status["default_dictionary_date"] and default.for_learning(status["languages"])
    own = [
        f"{safe(name)}: {counted(size, 'entry', 'entries')}"
        for name, size in status["dictionaries"].items()
    ]
    return [*(dictionary.notice if dictionary else ()), *own] or ["none"]


def _lexicon(summary: Row) -> Iterator[str]:
    if not summary["updated"]:
        yield "not built yet: run `yakugo update`"
        return
    yield f"updated {_time(summary['updated'])} UTC"
    pairs, links = summary["pairs"], summary["links"]
    yield f"{counted(pairs, 'article pair')}, {counted(links, 'sentence link')}"
    if found := counterparts.found(summary["counterparts"]):
        yield found
    if warning := counterparts.warning(summary["counterparts"]):
        yield styled(warning, WARNING)
    if summary["bilingual_documents"]:
        yield f"{counted(summary['bilingual_documents'], 'document')} with text in both languages"
    for lang, count in summary["terms"].items():
        yield f"{lang}: {counted(count, 'term')}, {summary['confident'][lang]:,} confident"
    yield f"Seeds: {safe(summary['seeds'])}"
    yield f"Ranker: {safe(summary['ranker'])}"
    yield from as_table(
        ["signal", "used", "why"],
        [(row["name"], "yes" if row["used"] else "no", row["why"]) for row in summary["signals"]],
    )


def _runs(runs: Sequence[Row]) -> list[str]:
    if not runs:
        return ["none"]
    rows = [
        (
            _time(run["started"]),
            run["command"],
            run["outcome"],
            round(sum(run["seconds"].values())) if run["finished"] else None,
            work_done(run["counts"]) if run["counts"] else None,
        )
        for run in runs
    ]
    failures = [
        styled(f"latest run: {safe(text)}", WARNING) for text in runs[0]["failures"][:_SHOWN]
    ]
    return as_table(["started", "command", "outcome", "seconds", "work"], rows) + failures


def _state(source: Row) -> str:
    state = f"stale: {source['why']}" if source["stale"] else source["why"] or "ok"
    return f"{state}; {source['waiting']:,} waiting" if source["waiting"] else state


def _time(stamp: str | None) -> str | None:
    return stamp and stamp[:16].replace("T", " ")
