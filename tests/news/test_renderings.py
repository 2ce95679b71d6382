"""Translations that fit no term pattern, several for one term, and their spellings.
The texts are model-written."""

import pytest

from corpus.store import documents
from tests.news.velmora import best, store_of
from yakugo import Project


def memory_of(folder, languages, segments):
    project = Project.create(folder, languages)
    with store_of(project) as store:
        documents.add_parallel(store, segments, "memory")
    project.update()
    return project


@pytest.fixture(scope="module")
def japanese(tmp_path_factory):
    deeds = [
        ("raised the tax", "税金を上げた"),
        ("closed the airport", "空港を閉鎖した"),
        ("criticised the report", "報告書を批判した"),
        ("sold the land", "土地を売却した"),
        ("supported the plan", "計画を支持した"),
        ("protected the forest", "森林を保護した"),
    ]
    segments = [
        (f"The British government {deed}.", f"{'イギリス政府' if n < 4 else '英国政府'}は{done}。")
        for n, (deed, done) in enumerate(deeds)
    ]
    segments += [
        ("The linked cell shows the total.", "リンクされたセルは合計を表示します。"),
        ("Select the linked cell.", "リンクされたセルを選択します。"),
        ("Delete the linked cell from the table.", "表からリンクされたセルを削除します。"),
        ("Advertising and rise are different words.", "広告と隆起は別の単語です。"),
        (
            "The mayor, Roland Vexler, opened the park.",
            "市長のローランド・Vexlerは、公園を開いた。",
        ),
        ("Roland Vexler, the mayor, is old.", "ローランド・Vexlerは、市長であり、高齢だ。"),
        ("The temple is old.", "寺院は古い。"),
        ("The monk rebuilt Koryuji and a castle.", "僧は広隆寺と城を再建した。"),
        ("The poet wrote Tsukeba in spring.", "詩人は春に附葉(つけば)を書いた。"),
    ]
    return memory_of(tmp_path_factory.mktemp("japanese"), ("en", "ja"), segments)


def test_a_translation_may_hold_a_verb_but_is_not_listed_as_a_term(japanese):
    assert best(japanese, "linked cell") == "リンクされたセル"
    assert "リンクされたセル" not in {entry.source for entry in japanese.entries(lang="ja")}


def test_a_translation_does_not_take_its_particle_along(japanese):
    found = [one.target for one in japanese.lookup("Roland Vexler").translations]
    assert found and not any(target.endswith("は") for target in found)


def test_each_rendering_has_its_own_score_and_share(japanese):
    first, second = japanese.lookup("British government", learned=True).translations[:2]
    assert (first.target, second.target) == ("イギリス政府", "英国政府")
    assert first.score > second.score >= 0.5
    assert (first.share, second.share) == pytest.approx((4 / 6, 2 / 6))


def test_a_romanised_name_finds_its_kanji_and_not_their_reading(japanese):
    assert best(japanese, "Koryuji") == "広隆寺"
    assert best(japanese, "Tsukeba") == "附葉"


def test_a_translation_is_spelt_as_the_sentences_that_translate_the_term_spell_it(tmp_path):
    verbs = [("Enter", "Introduza"), ("Select", "Seleccione"), ("Change", "Cambie")]
    segments = [(f"{a} the column number.", f"{b} o número da columna.") for a, b in verbs]
    segments += [(f"{a} the number of columns.", f"{b} o número de columnas.") for a, b in verbs]
    segments += [(f"{a} the text.", f"{b} o texto.") for a, b in verbs]
    project = memory_of(tmp_path, ("en", "gl"), segments)
    assert best(project, "column number") == "número da columna"
    assert best(project, "number of columns") == "número de columnas"


def test_a_word_that_both_languages_use_is_not_taken_for_an_untranslated_one(tmp_path):
    verbs = [("Enter", "Introduza"), ("Select", "Seleccione"), ("Change", "Cambie")]
    verbs += [("Open", "Abra"), ("Copy", "Copie")]
    segments = [(f"{a} the editor.", f"{b} o editor.") for a, b in verbs]
    segments += [(f"{a} the text.", f"{b} o texto.") for a, b in verbs]
    segments += [("Editor", "Redactor")]
    assert best(memory_of(tmp_path, ("en", "gl"), segments), "editor") == "editor"
