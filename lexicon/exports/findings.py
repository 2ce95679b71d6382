"""A check's findings as files."""

import json
from dataclasses import asdict
from pathlib import Path

from corpus.atomic import atomic_file
from corpus.readers.cleaning import clean_line
from lexicon.exports.tables import write_sheet
from lexicon.results import CheckReport, Finding

FORMATS = ("xlsx", "json")
# Each column, with its width in a workbook.
COLUMNS = {
    "place": 14,
    "kind": 13,
    "term": 26,
    "expected": 26,
    "found": 26,
    "source": 70,
    "target": 70,
}


def row(finding: Finding) -> list[str]:
    sentences = (side.text if side else "" for side in (finding.source, finding.target))
    cells = (finding.place, finding.kind, finding.term, " / ".join(finding.expected), finding.found)
    return [clean_line(cell) for cell in (*cells, *sentences)]


def write(report: CheckReport, path: Path, format: str) -> None:
    with atomic_file(path) as temporary:
        if format == "xlsx":
            write_sheet(temporary, "Findings", COLUMNS, map(row, report.findings))
        else:
            text = json.dumps(asdict(report), ensure_ascii=False, indent=2)
            temporary.write_text(text + "\n", encoding="utf-8")
