"""Says how many documents found a counterpart, in the same words for `update` and `status`."""

from collections.abc import Mapping

Counterparts = Mapping[str, Mapping[str, int]]  # as corpus.store.pairs.counterparts gives them


def found(counts: Counterparts) -> str:
    """Empty for a project with no documents."""
    if not any(count["documents"] for count in counts.values()):
        return ""
    shares = (f"{n['paired']:,} of {n['documents']:,} in {lang}" for lang, n in counts.items())
    return f"Documents with a counterpart: {', '.join(shares)}"


def warning(counts: Counterparts) -> str:
    """Empty unless both languages have documents and none found a counterpart."""
    if any(count["paired"] or not count["documents"] for count in counts.values()):
        return ""
    return (
        "No document found a counterpart, so documents teach only as unpaired text, which is less "
        "sure. That is as expected if they were written independently. If they translate each "
        "other, give a translation its original's file name, or use `yakugo import --parallel`."
    )
