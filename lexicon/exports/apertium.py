"""An Apertium bilingual dictionary, with the project's first language on the left."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lexicon.exports.exchange import write_xml, xml
from lexicon.exports.selection import preference, provenance, usable
from lexicon.results import Entry

_TAGS = {"noun": "n", "name": "np", "verb": "vblex", "adj": "adj", "adv": "adv"}


def write_dix(
    path: Path, languages: tuple[str, str], entries: Iterable[Entry], credit: str = ""
) -> int:
    declared = "".join(f'  <sdef n="{tag}"/>\n' for tag in _TAGS.values())
    comment = credit and f"<!-- {credit} -->\n"
    opening = (
        f"{comment}<dictionary>\n<alphabet/>\n<sdefs>\n{declared}</sdefs>\n"
        '<section id="main" type="standard">'
    )
    lines = _lines(sorted(usable(entries, languages, languages[0]), key=preference))
    return write_xml(path, opening, lines, "</section>\n</dictionary>")


def _lines(entries: list[Entry]) -> Iterator[str]:
    """Transfer wants one translation a word, so a rival is kept for the other direction only."""
    translated: set[tuple[str, str, str]] = set()
    for entry in entries:
        tag = _TAGS.get(entry.pos, "n")
        sides = {("LR", entry.source, tag), ("RL", entry.target, tag)}
        free = [direction for direction, _, _ in sides - translated]
        if not free:
            continue
        translated |= sides
        restriction = f' r="{free[0]}"' if len(free) == 1 else ""
        left, right = (
            xml(term).replace(" ", "<b/>") + f'<s n="{tag}"/>'
            for term in (entry.source, entry.target)
        )
        yield f'  <e{restriction} c="{provenance(entry)}"><p><l>{left}</l><r>{right}</r></p></e>'
