"""News in which most articles have no counterpart. All the text is model-written."""

import datetime as dt

import pytest

from corpus.document import Document
from tests.news.velmora import add, best, paired, project_of, store_of
from yakugo.demo import stories

APART = [
    Document(
        "en/chess",
        "en",
        "The chess champion Brunhilda Kastelmann retired on Friday.\n"
        "Kastelmann now runs a furniture factory with her brother.",
        date=dt.date(2023, 2, 3),
    ),
    Document(
        "ja/opera",
        "ja",
        "歌劇場の客席にはブルンヒルダ・カステルマンの姿もあった。\n隣の家具工場では火事があり、公演は遅れた。",
        date=dt.date(2023, 9, 20),
    ),
]


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return project_of(tmp_path_factory.mktemp("mixed"), [*stories(), *APART])


def test_a_name_in_no_pair_is_found_by_its_sound(mixed):
    assert not {"en/chess", "ja/opera"} & {one for pair in paired(mixed) for one in pair}
    assert (best(mixed, "Kastelmann"), best(mixed, "カステルマン")) == (
        "カステルマン",
        "Kastelmann",
    )
    first = mixed.lookup("Brunhilda Kastelmann").translations[0]
    assert (first.target, first.examples[0].linked) == ("ブルンヒルダ・カステルマン", False)
    assert first.examples[0].target.document == "ja/opera"


def test_a_compound_in_no_pair_is_found_by_its_parts(mixed):
    first = mixed.lookup("furniture factory", learned=True, explain=True).translations[0]
    assert (first.target, first.origin) == ("家具工場", "learned")
    assert [chain[-1] for chain in first.derivation] == ["家具", "工場"]


def test_paired_terms_keep_their_answers_and_their_linked_sentences(mixed):
    first = mixed.lookup("tidal kite").translations[0]
    assert (first.target, first.examples[0].linked) == ("潮流カイト", True)


def test_an_old_name_is_answered_when_its_translation_arrives(tmp_path):
    project = project_of(tmp_path, [*stories(), APART[0]])
    name = "Brunhilda Kastelmann"
    assert not project.lookup(name, learned=True).confident
    add(project, APART[1:])
    assert not project.update().counts["relearned"]
    sql = "SELECT best FROM terms WHERE text = ?"
    with store_of(project) as store:
        assert store.value(sql, name) == "ブルンヒルダ・カステルマン"
