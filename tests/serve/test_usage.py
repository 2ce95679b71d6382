import datetime as dt
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.store import Store, terms, texts
from corpus.terms import Terms
from lexicon.browsing import usage
from lexicon.browsing.timeline import Timeline, _starts
from tests.serve.serving import get


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_counts_agree_with_the_term_finder(courier, lang, monkeypatch):
    monkeypatch.setattr(usage, "_BLOCK", 8)
    index = usage.WordIndex(lang)
    with Store(courier.folder / "yakugo.db") as store:
        rows = list(terms.where(store, "lang = ? AND count > 1 ORDER BY id LIMIT 80", lang))
        ids = np.array([row.id for row in rows])
        found = Terms.find(texts.load(store, lang, texts.originals(store, lang)), also=ids)
        expected = np.diff(found.in_texts.indptr)[found.index(ids)].tolist()
        counted = [sum(index.usage(store, row.text).articles) for row in rows]
    assert len(rows) > 50
    assert counted == expected


def test_new_unpaired_articles_count_once_and_withdrawn_ones_not_at_all(client, project, tmp_path):
    def counts():
        found = get(client, "usage", q="tidal kite")
        return sum(found["articles"]), found["undated"], found["unit"]

    known = counts()[0]
    articles = [
        ("2025-01-06", "Two tidal kites were sold to a port in the south."),
        ("2025-01-07", "Two tidal kites were sold to a port in the south."),
        ("2025-01-08", "A kite flew over the tidal flats."),
        (None, "Nobody remembers who drew the first tidal-kite."),
    ]
    file = tmp_path / "more.jsonl"
    records = ({"id": f"more/{n}", "date": d, "text": t} for n, (d, t) in enumerate(articles))
    file.write_text("\n".join(map(json.dumps, records)))
    project.import_documents(file, lang="en")
    project.update()
    assert counts() == (known + 1, 1, "week")
    project.remove_documents("more.jsonl")
    project.update()
    assert counts() == (known, 0, "day")


@given(
    st.sampled_from(["day", "week", "month", "year"]),
    st.lists(st.dates(dt.date(2023, 1, 1), dt.date(2025, 12, 31)), min_size=1),
)
def test_every_day_falls_in_one_period(unit, days):
    timeline = Timeline(unit, _starts(unit, min(days), max(days)))
    sums = timeline.sums((day.toordinal(), 1) for day in days)
    assert sum(sums) == len(days)
    assert sums[0] and sums[-1]
