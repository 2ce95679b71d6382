"""Measures every figure of docs/benchmarks.md, and prints them as JSON.

python -m benchmarks DATA --replay PROGRAM [--only PART ...] [--work DIR]
"""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict, is_dataclass
from pathlib import Path
from typing import Any

from benchmarks import (
    checking,
    crawling,
    domains,
    first_run,
    growth,
    kills,
    languages,
    mixed,
    news,
    scale,
    speed,
    tagging,
    termhood,
    translations,
    web,
)
from benchmarks.sets import Bench

Part = Callable[[Bench, Path], object]

# Speed comes first, since it builds projects that later parts use again.
PARTS: dict[str, Part] = {
    "eflomal": lambda bench, _: speed.against_eflomal(bench),
    "kyoto-speed": lambda bench, _: translations.against_eflomal(bench),
    "parliament-speed": lambda bench, _: speed.against_tagging(bench),
    "lookup-speed": lambda bench, _: speed.lookups(bench),
    "concordance-speed": lambda bench, _: checking.concordance_speed(bench),
    "unlisted-speed": lambda bench, _: {
        name: mixed.unlisted_lookups(bench, name) for name in ("kyoto-unpaired", "parliament")
    },
    "first-run": lambda _, __: first_run.first_and_second(),
    "crawl-speed": lambda bench, replay: crawling.crawl_speed(bench.data, replay),
    "archives": lambda bench, _: growth.archives(bench),
    "copies": lambda bench, _: scale.copies(bench),
    "million": lambda bench, _: scale.million_segments(bench),
    "decisions": lambda bench, _: scale.decisions(bench),
    "dask": lambda bench, _: scale.on_dask(bench),
    "news": lambda bench, _: news.accuracy(bench),
    "translations": lambda bench, _: translations.accuracy(bench),
    "languages": lambda bench, _: languages.accuracy(bench),
    "threshold": lambda bench, _: news.pairing_by_threshold(bench),
    "apertium": lambda bench, _: news.pairing_by_apertium(bench),
    "apart": lambda bench, _: mixed.names_apart(bench),
    "dates": lambda bench, _: mixed.with_made_up_dates(bench),
    "memory": lambda bench, _: mixed.with_a_large_memory(bench),
    "web": lambda bench, replay: web.measure(bench.data, replay),
    "domains": lambda bench, _: domains.accuracy(bench),
    "methods": lambda bench, _: domains.methods(bench),
    "terms": lambda bench, _: termhood.extraction(bench),
    "termhood-speed": lambda bench, _: termhood.cost(bench),
    "tagging": lambda bench, _: tagging.tagging_accuracy(bench.data),
    "bilingual": lambda bench, _: tagging.bilingual_documents(bench),
    "crawl": lambda bench, replay: crawling.crawl_accuracy(bench.data, replay),
    "daily-crawls": lambda bench, replay: crawling.daily_crawls(bench.data, replay),
    "pages": lambda bench, _: crawling.saved_pages(bench.data),
    "check": lambda bench, _: checking.planted_errors(bench),
    "agreement": lambda bench, _: growth.agreement(bench),
    "kills": lambda bench, _: kills.measure(50, kills.sample(bench)),
}


def rounded(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if isinstance(value, dict):
        return {name: rounded(item) for name, item in value.items()}
    return round(value, 3) if isinstance(value, float) else value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of benchmark sets")
    parser.add_argument("--replay", type=Path, required=True, help="serves a set on loopback")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, metavar="PART")
    parser.add_argument("--work", type=Path, help="keeps the projects between runs")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.data, arguments.work or Path(scratch))
        for name in arguments.only:
            began = time.monotonic()
            figures = rounded(PARTS[name](bench, arguments.replay))
            print(json.dumps({name: figures}, ensure_ascii=False), flush=True)
            print(f"{name} took {time.monotonic() - began:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
