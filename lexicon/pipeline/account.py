"""What the archive was built from and why, in the words that `status` shows."""

from typing import Any

from corpus.seeds.project import Seeds
from corpus.store import Store, texts
from lexicon.archive.joined import Archive
from lexicon.comparable.seed_lexicon import in_text
from lexicon.records import UNPAIRED_SIGNALS
from settings.project import Settings


def of_archive(
    store: Store, archive: Archive | None, seeds: Seeds, settings: Settings
) -> dict[str, Any]:
    """The marks of an archive that was just learned."""
    marks = {"last_text": texts.last_number(store)}
    if archive is None:
        off = [_signal(name, False, "lexicon.unpaired is off") for name in UNPAIRED_SIGNALS]
        return marks | {"signals": off if settings.lexicon.unpaired == "off" else []}
    sides = archive.inventories
    sizes = " and ".join(f"{side.word_count:,} {side.lang}" for side in sides)
    templates = [len(corpus.contexts["templates"].keys) for corpus in archive.corpora]
    compounds = sum(int((side.listed & ~side.is_word).sum()) for side in sides)
    alike = f"{archive.cognates.beyond_doubt(sides).nnz:,} identical strings and cognates"
    signals = [
        _signal("context", True, f"{sizes} words"),
        _signal(
            "templates",
            all(templates),
            "{:,} and {:,} lexico-syntactic templates".format(*templates),
        ),
        _signal("spelling", True, alike),
        _signal("sound", True, alike),
        _signal("composition", compounds > 0, f"{compounds:,} multi-word terms"),
        _signal("frequency", True, "needs only the counts"),
        _signal(
            "competition", True, f"{archive.transfer.learned.nnz:,} pairs are believed both ways"
        ),
    ]
    if entries := in_text(archive.entries, sides).nnz:
        start = f"{entries:,} dictionary entries occur in the text, with {alike}."
    else:
        lack = "No dictionary" if seeds.is_empty else "No dictionary entry occurs in the text"
        start = f"{lack}: learning started from {alike}."
    return marks | {"signals": signals, "seeds": start, "learned": [s.word_count for s in sides]}


def _signal(name: str, used: bool, why: str) -> dict[str, Any]:
    return {"name": name, "used": used, "why": why}
