import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.languages.characters import plain
from corpus.phrases import Phrase, documents_holding
from corpus.store import Store, concordance, documents, sentences, texts
from lexicon.query import listing
from tests.formats import write
from tests.front.projects import write_stories
from tests.front.test_formats import STORED
from tests.front.test_lookup import HEAVY
from yakugo import Document, Project
from yakugo.demo import stories


def opened(project):
    return Store(project.folder / "yakugo.db")


def holding(project, phrase, **options):
    return [one.source for one in project.concordance(phrase, limit=None, **options).sentences]


@pytest.mark.parametrize("phrase", ["潮", "電池", "潮流カイト", "を率いる", "Ashkerry"])
def test_every_document_that_holds_a_phrase_is_found(built, phrase):
    found = holding(built, phrase)
    assert {one.document for one in found} == {d.id for d in stories() if phrase in d.content}
    assert found and all(one.term == phrase and "\n" not in one.text for one in found)
    with opened(built) as store:
        lang = "en" if phrase.isascii() else "ja"
        assert len(documents_holding(store, lang, phrase)) == len({one.document for one in found})


def test_a_sentence_comes_beside_its_translation_with_the_rendering_marked(yakugo, built):
    header, *rows = yakugo(built, "concordance", "Tidal-Kite", "--format", "tsv").rows
    first = dict(zip(header, rows[0], strict=True))
    assert first["rendering"] == "潮流カイト" and first["rendering"] in first["translation"]
    assert {row[2].lower() for row in rows} == {"tidal kite", "tidal kites"}
    assert "**潮流カイト**" in yakugo(built, "concordance", "tidal kite").out


def test_pages_add_up_to_the_whole(yakugo, built):
    whole = built.concordance("the", limit=None)
    pages = [built.concordance("the", limit=30, offset=at) for at in range(0, whole.total, 30)]
    assert sum((page.sentences for page in pages), ()) == whole.sentences
    assert "21 to 40 of" in yakugo(built, "concordance", "the", "--page", 2).err
    assert "no page 900" in yakugo(built, "concordance", "the", "--page", 900).err
    assert "No sentence" in yakugo(built, "concordance", 'he" OR "the').err
    assert "Give a word" in yakugo(built, "concordance", "。", code=1).err


def test_the_index_changes_nothing_but_speed(learned):
    phrases = ["電池", "kelp batteries", "of the", "Kirisawa's", "3"]
    with opened(learned) as store:
        assert concordance.waiting(store) == 0
        assert len(concordance.candidates(store, "ja", [[["電"], ["池"]]])) < len(stories()) / 4
        indexed = [holding(learned, phrase) for phrase in phrases]
        concordance.clear(store)
    assert indexed == [holding(learned, phrase) for phrase in phrases]


def test_imports_and_removals_show_before_any_update(empty, tmp_path):
    page = Document("a", "ja", "雨だ。ＡＢＣ銀行のｶﾞｽ料金が上がる。晴れた。")
    empty.import_documents(write_stories(tmp_path / "a.jsonl", [stories()[0]]))
    with opened(empty) as store:
        documents.add(store, [page])
        documents.add_parallel(store, [("The bank shut.", "銀行が閉まった。")], "memory")
        concordance.catch_up(store)
    memory, article = empty.concordance("銀行").sentences
    assert memory.target.text == "The bank shut." and memory.linked and not article.linked
    assert article.source.text == "ＡＢＣ銀行のｶﾞｽ料金が上がる。"
    assert [one.term for one in holding(empty, "abc銀行のガス")] == ["ＡＢＣ銀行のｶﾞｽ"]
    empty.remove_documents("memory")
    assert empty.concordance("銀行").total == 1


def test_a_project_of_the_first_format_gets_the_index(tmp_path):
    write.restore(STORED[0], tmp_path / "old")
    project = Project(tmp_path / "old")
    before = project.concordance("カイト")
    assert any(one.linked for one in before.sentences)
    with opened(project) as store:
        concordance.catch_up(store)
    assert project.concordance("カイト") == before


def test_sentences_and_links_are_read_as_learning_stored_them(built):
    with opened(built) as store:
        found = set()
        for number in texts.originals(store, "en"):
            side, (_, spans) = texts.load(store, "en", [number]), sentences.spans(store, number)
            bounds = side.sentence_bounds
            assert spans == list(
                zip(side.starts[bounds[:-1]], side.ends[bounds[1:] - 1], strict=True)
            )
            found |= {
                side.contents[0][slice(*spans[n])] for n in sentences.links(store, number, True)
            }
        assert found == {pair.source.text for pair in listing.sentence_pairs(store)}


@given(*[st.text("…ｶﾞ㈱Ａ\u200b 。\n", max_size=8)] * 2, st.sampled_from(["銀行", "銀\u00ad行"]))
def test_offsets_point_into_the_text_as_written(before, after, written):
    text = f"{before}{written}。{after}"
    ((start, end),) = Phrase([[["銀"], ["行"]]]).find(text)
    assert plain(text[start:end]) == "銀行" and start == len(before)


def test_a_look_up_with_no_answer_shows_a_sentence(yakugo, empty, tmp_path):
    empty.import_documents(write_stories(tmp_path / "stories.jsonl"))
    table = yakugo(empty, "lookup", "潮流カイト").out
    assert "No answer" in table and "**潮流カイト**" in table
    assert empty.lookup("潮流カイト", examples=0).example is None


def test_a_concordance_loads_nothing_heavy(built):
    script = "import sys; from yakugo import cli; cli.run(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", script, "-p", built.folder, "concordance", "電池"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert "**電池**" in done.stdout
    assert not HEAVY & set(done.stdout.splitlines()[-1].split())
