import datetime as dt
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clir.document_alignment.matching import by_margin
from clir.document_alignment.similarity import within_window
from corpus.document import Document
from tests.news.velmora import DAY, HARBOUR, add, paired, project_of
from yakugo import YakugoError
from yakugo.demo import stories

days = st.lists(st.integers(0, 12), max_size=12).map(sorted)


def true_pairs():
    ids = {story.id for story in stories()}
    return {(one, f"ja{one[2:]}") for one in ids if one[:2] == "en" and f"ja{one[2:]}" in ids}


@given(days, days, st.integers(0, 3), st.integers(0, 3))
def test_only_texts_within_the_window_are_compared(first, second, before, after):
    found = within_window(np.array(first, int), np.array(second, int), before, after)
    assert list(zip(*found, strict=True)) == [
        (i, j)
        for i, a in enumerate(first)
        for j, b in enumerate(second)
        if -before <= b - a <= after
    ]


def test_an_article_may_have_two_counterparts_or_none():
    cosines = np.array([[0.5, 0.45, 0.02], [0.2, 0.03, 0.01], [0.02, 0.01, 0.04]])
    first, second = np.indices(cosines.shape).reshape(2, -1)
    assert by_margin(first, second, cosines.ravel()).tolist() == [2, 2, 0, 0, 0, 0, 0, 0, 0]


def test_the_stories_pair_up_and_the_unmatched_stay_alone(news):
    assert paired(news) == true_pairs()


def test_the_papers_threshold(tmp_path):
    settings = '[pairing]\nmethod = "threshold"\nthreshold = 0.4\n'
    scores = {
        pair[:2]: pair[2] for pair in project_of(tmp_path, stories(), settings=settings).pairs()
    }
    assert min(scores.values()) >= 0.4
    assert len(scores.keys() & true_pairs()) >= 10


def test_a_late_retelling_needs_a_wider_window_or_an_hreflang_link(copy):
    late = replace(HARBOUR[1], text=HARBOUR[1].text.split("\n")[0], date=DAY + dt.timedelta(20))
    add(copy, [HARBOUR[0], late])
    copy.update()
    assert paired(copy) == true_pairs()
    add(copy, [replace(late, text=late.text + "\n以上。", alternates=(HARBOUR[0].url,))])
    copy.update()
    assert paired(copy) - true_pairs() == {("en/harbour", "ja/harbour")}


def test_a_lopsided_window(tmp_path):
    articles = [HARBOUR[0], replace(HARBOUR[1], date=DAY + dt.timedelta(20))]
    articles.append(replace(HARBOUR[1], id="ja/early", date=DAY - dt.timedelta(1)))
    settings = "[pairing]\ndays_before = 0\ndays_after = 30\ntranslations = false"
    project = project_of(tmp_path, articles, settings=settings)
    assert paired(project) == {("en/harbour", "ja/harbour")}


SPANISH = [
    Document("en/a", "en", "The dog chased the horse across the bridge to the river.", date=DAY),
    Document("en/b", "en", "The queen sold her house and bought bread and cheese.", date=DAY),
    Document("es/a", "es", "El perro persiguió al caballo por el puente hasta el río.", date=DAY),
    Document("es/b", "es", "La reina vendió su casa y compró pan y queso.", date=DAY),
]
WORD_FOR_WORD = """import sys
words = dict(dog="perro", horse="caballo", bridge="puente", queen="reina", house="casa")
for line in sys.stdin:
    print(*(words.get(word, "el") for word in line.split()))
"""


def with_command(tmp_path, script):
    (tmp_path / "mt.py").write_text(script)
    command = f"{sys.executable} {tmp_path / 'mt.py'}"
    settings = f"[pairing]\nmt_command = '{command}'\n[lexicon]\nunpaired = 'off'"
    return project_of(tmp_path / "p", SPANISH, ("en", "es"), settings, default_dictionary=False)


def test_an_mt_command_stands_in_for_the_dictionary(tmp_path):
    assert paired(with_command(tmp_path, WORD_FOR_WORD)) == {("en/a", "es/a"), ("en/b", "es/b")}


@pytest.mark.parametrize(
    ("script", "message"),
    [("print('one')", "printed 1 lines for 2"), ("exit('no model')", "no model")],
)
def test_a_failing_mt_command_is_named(tmp_path, script, message):
    with pytest.raises(YakugoError, match=f"mt.py.*{message}.*pairing.mt_command"):
        with_command(tmp_path, script)
