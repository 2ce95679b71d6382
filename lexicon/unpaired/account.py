"""What a lesson used and why, in the words that `status` shows."""

from typing import Any

from lexicon.unpaired.memory import Memory
from lexicon.unpaired.study import Study
from lexicon.unpaired.training import ENOUGH

_SHIPPED = "Shipped weights"


def of_nothing(lang: str) -> dict[str, Any]:
    why = f"there is no {lang} text yet"
    return {
        "signals": [_signal(name, False, why) for name in ("context", "templates")],
        "seeds": f"None in use: {why}.",
        "ranker": f"{_SHIPPED}.",
    }


def of_study(study: Study, memory: Memory, examples: int) -> dict[str, Any]:
    first, second = study.corpora.inventories
    sizes = " and ".join(f"{len(side.terms.side.tokens):,} {side.lang}" for side in (first, second))
    templates = " and ".join(f"{len(keys):,}" for keys in study.template_keys)
    compounds = sum(int((side.listed & ~side.is_word).sum()) for side in (first, second))
    has_templates = all(map(len, study.template_keys))
    signals = [
        _signal("context", True, f"{sizes} tokens"),
        _signal("templates", has_templates, f"{templates} lexico-syntactic templates"),
        _signal("spelling", True, f"{study.by_spelling.nnz:,} identical strings and cognates"),
        _signal("composition", compounds > 0, f"{compounds:,} multi-word terms"),
        _signal("parallel", study.parallel is not None, _parallel(study)),
        _signal("frequency", True, "needs only the counts"),
        _signal("competition", True, f"{memory.learned.nnz:,} pairs are believed both ways"),
    ]
    ranker = (
        f"{_SHIPPED}, fine-tuned on {examples:,} examples from hidden dictionary entries."
        if examples >= ENOUGH
        else f"{_SHIPPED}: the dictionaries give {examples} examples, and tuning takes {ENOUGH}."
    )
    return {"signals": signals, "seeds": _seeds(study), "ranker": ranker}


def _signal(name: str, used: bool, why: str) -> dict[str, Any]:
    return {"name": name, "used": used, "why": why}


def _parallel(study: Study) -> str:
    if study.parallel is None:
        return "no parallel text is in use; `yakugo import --parallel FILE` adds some"
    taught = sum(len(links[0]) for links in study.taught_templates)
    return f"{len(study.parallel.links):,} linked sentences gave {taught:,} bilingual templates"


def _seeds(study: Study) -> str:
    alike = f"{study.by_spelling.nnz:,} identical strings and cognates"
    if study.parallel is not None:
        alike += f", and {study.domain_dictionary.nnz:,} pairs induced from parallel text"
    if entries := study.corpora.entries.nnz:
        return f"{entries:,} dictionary entries occur in the text, with {alike}."
    lack = "No dictionary" if study.seeds.is_empty else "No dictionary entry occurs in the text"
    return f"{lack}: learning started from {alike}."
