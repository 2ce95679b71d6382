"""Pairing without dates: its accuracy, and what it costs. Nothing is ranked.

python -m benchmarks.pairing DATA [--work DIR] [--only PART ...]
"""

import argparse
import hashlib
import json
import random
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import docx

from benchmarks.sets import Bench, Figures, store_of
from clir.document_alignment.pairing import all_pairs, changed_pairs
from corpus.analysis import analyse_new
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, pairs, texts
from corpus.workers import Workers
from settings.learning import PairingSettings
from yakugo import Project

# Changes to an analysed store, so that no set is analysed twice.
_NO_DATES = "UPDATE texts SET day = NULL"
_ONE_SIDE_DATED = f"{_NO_DATES} WHERE lang = 'ja'"
_MONTHS_LATER = "UPDATE texts SET day = day + 90 WHERE lang = 'ja'"
_CASES = {
    "kyoto": ("kyoto", "", True),
    "office-ja": ("office-ja", "", True),
    "office-ja, no dictionary": ("office-ja", "", False),
    "office-gl": ("office-gl", "", False),
    "alt, no dates": ("alt", _NO_DATES, True),
    "alt, one side dated, no dictionary": ("alt", _ONE_SIDE_DATED, False),
    "alt, 90 days later": ("alt", _MONTHS_LATER, True),
    "debian, no dates": ("debian", _NO_DATES, True),
    "debian": ("debian", "", True),
    "wikinews": ("wikinews", "", True),
}
_UNPAIRED = ("kyoto-unpaired", "parliament", "medical", "software")


@contextmanager
def analysed(bench: Bench, name: str, change: str = "") -> Iterator[Store]:
    """A set's store with ids that say nothing. Whatever is done to it is rolled back."""
    folder = bench.work / f"analysed-{name}"
    exists = (folder / "yakugo.db").exists()
    with store_of(Project(folder) if exists else bench.imported(name, folder.name)) as store:
        with Workers() as workers:
            analyse_new(store, workers, silent)
        store.db.create_function("scrambled", 2, scrambled)
        store.db.execute("BEGIN")
        store.db.execute("UPDATE documents SET id = scrambled(lang, id)")
        store.db.execute(change)
        yield store
        store.db.rollback()


def scrambled(lang: str, name: str) -> str:
    return hashlib.blake2b(f"{lang}{name}".encode(), digest_size=8).hexdigest()


def paired(store: Store, dictionary: bool = True, search: bool = True) -> float:
    """Store all the pairs. Gives the CPU seconds that finding them took."""
    seeds, began = Seeds.load(store, dictionary), time.process_time()
    found = all_pairs(store, seeds, PairingSettings(translations=search), Workers(1), silent)
    seconds = time.process_time() - began
    pairs.clear(store)
    pairs.add(store, [(pair, None, None) for pair in found.every])
    return seconds


def _scored(bench: Bench, name: str, store: Store) -> Figures:
    """Label 1 must be found, and label 2 is neutral. Nothing but a date can tell copies of one
    text apart, so the second F1 leaves those out."""
    first, second = store.languages
    rows = bench.table(name, "pairs.tsv")
    labels = {(scrambled(first, a), scrambled(second, b)): label for a, b, label in rows}
    wanted = {pair for pair, label in labels.items() if label == "1"}
    found = {pair[:2] for pair in pairs.listed(store) if labels.get(pair[:2]) != "2"}
    digest = dict(store.rows("SELECT id, digest FROM documents"))
    copied = {
        row[0]
        for row in store.rows("SELECT digest FROM documents GROUP BY digest HAVING count(*) > 1")
    }
    single = [
        {pair for pair in some if not copied & {digest[pair[0]], digest[pair[1]]}}
        for some in (found, wanted)
    ]
    return {
        "P": len(found & wanted) / max(len(found), 1),
        "R": len(found & wanted) / len(wanted),
        "F1": _f1(found, wanted),
        "F1 without copies": _f1(*single),
    }


def _f1(found: set[tuple[str, str]], wanted: set[tuple[str, str]]) -> float:
    return 2 * len(found & wanted) / (len(found) + len(wanted))


def accuracy(bench: Bench) -> dict[str, Figures]:
    figures = {}
    for label, (name, change, dictionary) in _CASES.items():
        with analysed(bench, name, change) as store:
            seconds = paired(store, dictionary)
            figures[label] = _scored(bench, name, store) | {"CPU seconds": seconds}
    return figures


def unpaired(bench: Bench) -> dict[str, Figures]:
    """Sets that were made to hold no translations."""
    figures = {}
    for name in _UNPAIRED:
        with analysed(bench, name) as store:
            seconds = paired(store)
            share = max(n["paired"] / n["documents"] for n in pairs.counterparts(store).values())
            figures[name] = {"share paired": share, "CPU seconds": seconds}
    return figures


def growth(bench: Bench) -> Figures:
    """`kyoto` against a tenth of it, in which the same share has a counterpart."""
    gone = set()
    for n, (first, second, _) in enumerate(bench.table("kyoto", "pairs.tsv")):
        gone |= {scrambled("en", first), scrambled("ja", second)} if n % 10 else set()
    listed = {name for row in bench.table("kyoto", "pairs.tsv") for name in row[:2]}
    alone = [one for one in bench.documents("kyoto") if one.id not in listed]
    gone |= {scrambled(one.lang, one.id) for n, one in enumerate(alone) if n % 10}
    with analysed(bench, "kyoto") as store:
        sql = "DELETE FROM texts WHERE document IN (SELECT number FROM documents WHERE id IN {})"
        store.rows_in(sql, gone)
        paired(store)  # loads the compiled code
        tenth = paired(store)
    with analysed(bench, "kyoto") as store:
        whole = paired(store)
    return {"a tenth, CPU seconds": tenth, "all, CPU seconds": whole, "ratio": whole / tenth}


def daily(bench: Bench) -> dict[str, Figures]:
    """CPU seconds to pair `wikinews`, and then its last 20 texts a side, with and without the
    search for translations."""
    figures = {}
    for label, search in (("dates alone", False), ("with the search", True)):
        with analysed(bench, "wikinews") as store:
            last = texts.last_number(store)
            sql = "SELECT number FROM texts WHERE lang = ? AND day <= ? ORDER BY day DESC LIMIT 20"
            day = store.value("SELECT min(d) FROM (SELECT max(day) d FROM texts GROUP BY lang)")
            new = [row[0] for lang in store.languages for row in store.rows(sql, lang, day)]
            store.db.execute("CREATE TEMP TABLE later AS SELECT * FROM texts WHERE 0")
            store.rows_in("INSERT INTO later SELECT * FROM texts WHERE number IN {}", new)
            store.rows_in("DELETE FROM texts WHERE number IN {}", new)
            rebuild = paired(store, search=search)
            store.db.execute("UPDATE later SET number = number + ?", (last,))
            store.db.execute("INSERT INTO texts SELECT * FROM later")
            seeds, options = Seeds.load(store, True), PairingSettings(translations=search)
            began = time.process_time()
            changed_pairs(store, seeds, options, last, [], Workers(1), silent)
            figures[label] = {"rebuild": rebuild, "day": time.process_time() - began}
    return figures


def folders(bench: Bench) -> dict[str, Figures]:
    """Twenty docx files a language: with like names, with each other's, and with unrelated ones."""
    figures: dict[str, Figures] = {}
    for name, dictionary in (("kyoto", True), ("office-ja", False), ("office-gl", False)):
        texts = {one.id: one for one in bench.documents(name)}
        chosen = random.Random(0).sample(bench.table(name, "pairs.tsv"), 20)
        languages = (texts[chosen[0][0]].lang, texts[chosen[0][1]].lang)
        figures[name] = {}
        for label, shift in (("like", 0), ("misleading", 7), ("unrelated", 100)):
            folder = bench.work / "folders"
            shutil.rmtree(folder, ignore_errors=True)
            project = Project.create(folder, languages, default_dictionary=dictionary)
            names = [(n, n + shift if shift > 20 else (n + shift) % 20) for n in range(20)]
            for side, lang in enumerate(languages):
                (folder / lang).mkdir()
                for row, numbers in zip(chosen, names, strict=True):
                    _write_docx(texts[row[side]].content, folder / lang / f"{numbers[side]}.docx")
                project.import_documents(folder / lang, lang=lang)
            with store_of(project) as store:
                analyse_new(store, Workers(1), silent)
                paired(store, dictionary)
                found = {
                    tuple(int(Path(one.split("#")[0]).stem) for one in pair[:2])
                    for pair in pairs.listed(store)
                }
            figures[name] |= {
                label: len(found & set(names)),
                f"{label}, wrong": len(found - set(names)),
            }
    return figures


def _write_docx(text: str, path: Path) -> None:
    document = docx.Document()
    for paragraph in text.splitlines():
        document.add_paragraph(paragraph)
    document.save(str(path))


PARTS: dict[str, Callable[[Bench], Any]] = {
    part.__name__: part for part in (accuracy, unpaired, folders, growth, daily)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of benchmark sets")
    parser.add_argument("--work", type=Path, help="keeps the analysed sets between runs")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.data, arguments.work or Path(scratch))
        for name in arguments.only:
            print(json.dumps({name: PARTS[name](bench)}), flush=True)


if __name__ == "__main__":
    main()
