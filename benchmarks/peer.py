"""eflomal, given a sentence alignment and this product's tokens."""

import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from benchmarks.sets import Bench, Figures, scores, store_of
from clir import stored
from clir.pseudo_parallel import load_bitext
from corpus.languages import language
from corpus.store import pairs
from yakugo import Project

Token = tuple[str, int, int]  # its stem or surface, and where it stands
Line = tuple[str, list[Token]]


def _tokenised(lang: str, text: str) -> Line:
    rules, analysis = language(lang), language(lang).analyse(text)
    forms = [rules.stem(word.surface) or word.surface.lower() for word in analysis.words]
    places = zip(
        analysis.tokens.tolist(), analysis.starts.tolist(), analysis.ends.tolist(), strict=True
    )
    return text, [("_".join(forms[token].split()), start, end) for token, start, end in places]


def _sentence_pairs(bench: Bench) -> list[tuple[Line, Line]]:
    """The set is translated line by line."""
    lines = {document.id: document.text.splitlines() for document in bench.documents("alt")}
    return [
        (_tokenised("en", english), _tokenised("ja", japanese))
        for first, second, _ in bench.table("alt", "pairs.tsv")
        for english, japanese in zip(lines[first], lines[second], strict=True)
    ]


def eflomal(bench: Bench) -> Figures:
    """Its answer is the commonest stretch of text that a term's words are aligned with."""
    lines = _sentence_pairs(bench)
    sides = [[[token[0] for token in pair[side][1]] for pair in lines] for side in (0, 1)]
    files, seconds = _aligned(bench, sides)
    forward, backward = (files[name].read_text().splitlines() for name in "fr")
    links = [(_links(one), _links(other)) for one, other in zip(forward, backward, strict=True)]
    gold = bench.gold("alt")
    given = [_translations(term.source, lines, links) for term in gold]
    return scores(gold, given)["all"] | {"seconds": seconds, "sentence pairs": len(lines)}


def seconds_on_links(bench: Bench, project: Project) -> float:
    """For a set that has no sentence alignment of its own."""
    with store_of(project) as store:
        linked = pairs.linked(store)
        bitext = load_bitext(store, [row.pair for row in linked])
    links, _ = stored.unpacked(bitext, linked)
    sides = []
    for half, sentences in zip(bitext, (links.first, links.second), strict=True):
        side = half.terms.side
        words, limits = side.vocabulary.keys[side.tokens].astype(str), side.sentence_bounds
        sides.append([words[limits[n] : limits[n + 1]].tolist() for n in sentences.tolist()])
    return _aligned(bench, sides)[1]


def _aligned(bench: Bench, sides: list[list[list[str]]]) -> tuple[dict[str, Path], float]:
    """eflomal's files, by their options, and the seconds that it took."""
    files = {name: bench.work / f"eflomal.{name}" for name in "stfr"}
    for name, sentences in zip("st", sides, strict=True):
        files[name].write_text("".join(" ".join(s) + "\n" for s in sentences), encoding="utf-8")
    program = shutil.which("eflomal-align", path=str(Path(sys.executable).parent))
    options = [part for name, path in files.items() for part in (f"-{name}", str(path))]
    began = time.perf_counter()
    subprocess.run([program or "eflomal-align", "--overwrite", *options], check=True)
    return files, time.perf_counter() - began


def _links(line: str) -> set[tuple[int, int]]:
    return {(int(a), int(b)) for a, b in (link.split("-") for link in line.split())}


def _translations(
    phrase: str, lines: list[tuple[Line, Line]], links: list[tuple[set, set]]
) -> list[str]:
    wanted = [token[0] for token in _tokenised("en", phrase)[1]]
    votes: Counter[str] = Counter()
    for ((_, english), (text, japanese)), (forward, backward) in zip(lines, links, strict=True):
        for at in (n for n, token in enumerate(english) if token[0] == wanted[0]):
            if [token[0] for token in english[at : at + len(wanted)]] != wanted:
                continue
            span = range(at, at + len(wanted))
            sure = [j for i, j in forward & backward if i in span]
            either = {j for i, j in forward | backward if i in span}
            if sure:
                first, last = min(sure), max(sure)
                while first - 1 in either:
                    first -= 1
                while last + 1 in either:
                    last += 1
                votes[text[japanese[first][1] : japanese[last][2]]] += 1
    return [text for text, _ in votes.most_common(10)]
