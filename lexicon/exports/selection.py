"""What several formats have in common: which entries they take, and in what order."""

from collections.abc import Iterable
from dataclasses import replace

from lexicon.results import Entry


def usable(entries: Iterable[Entry], languages: tuple[str, str], lang: str = "") -> list[Entry]:
    """Answered entries that nobody rejected, each once, all from one language.

    That language is `lang`, else the one that the entries share, else the project's first.
    Entries in the other direction are turned round. Among the translations of a source, those that
    a person accepted come first, then the best.
    """
    answered = [e for e in entries if e.source and e.target and e.state != "rejected"]
    present = {entry.source_lang for entry in answered}
    lang = lang or (present.pop() if len(present) == 1 else languages[0])
    answered.sort(key=lambda entry: entry.source_lang != lang)
    by_source: dict[str, dict[str, Entry]] = {}
    for entry in answered:
        facing = entry if entry.source_lang == lang else _turned(entry)
        by_source.setdefault(facing.source, {}).setdefault(facing.target, facing)
    return [e for rivals in by_source.values() for e in sorted(rivals.values(), key=preference)]


def by_concept(entries: Iterable[Entry]) -> list[list[Entry]]:
    """The first translations of a term's variants together, and every other entry alone: rival
    translations are no synonyms, nor is anything a synonym of what a client has laid down."""
    groups: dict[str | int, list[Entry]] = {}
    for number, entry in enumerate(entries):
        shares = entry.rank == 1 and entry.state != "rejected" and entry.origin != "binding"
        groups.setdefault((shares and entry.concept) or number, []).append(entry)
    return list(groups.values())


def preference(entry: Entry) -> tuple[bool, int, float]:
    return entry.state != "accepted", entry.rank, -entry.score


def provenance(entry: Entry) -> str:
    return f"yakugo: {entry.origin}, {entry.state}, score {entry.score:.3f}"


def _turned(entry: Entry) -> Entry:
    example = entry.example
    return replace(
        entry,
        source=entry.target,
        target=entry.source,
        source_lang=entry.target_lang,
        target_lang=entry.source_lang,
        example=example and replace(example, source=example.target, target=example.source),
    )
