"""Exports, glossaries and changes lead with real terms."""

from xml.etree import ElementTree

import pytest

from corpus.store import Store


@pytest.fixture
def judged(learned):
    """Sets a listed term's termhood, so that the tests do not depend on how it is estimated."""

    def judge(text, **values):
        with Store(learned.folder / "yakugo.db") as store:
            changes = ", ".join(f"{name} = ?" for name in values)
            sql = f"UPDATE termhood SET {changes} WHERE lang = 'en' AND text = ? RETURNING id"
            return store.rows(sql, *values.values(), text)[0][0]

    return judge


def sources(project, **filters):
    return [entry.source for entry in project.entries(**filters)]


def test_terms_are_a_part_of_the_plain_export_and_lead_it(yakugo, learned, tmp_path):
    listed = {text for term in learned.terms() for text in (term.term, *term.variants)}
    terms, every = sources(learned, terms=True), sources(learned)
    assert "tidal kite" in terms and set(terms) <= listed
    assert every[: len(terms)] == terms and len(every) > len(terms)
    (tmp_path / "stop.txt").write_text("* kite\n")
    yakugo(learned, "export", "-o", tmp_path / "a.tsv", "--stop-list", tmp_path / "stop.txt")
    written = [line.split("\t")[0] for line in (tmp_path / "a.tsv").read_text().splitlines()]
    assert "kelp battery" in written and "tidal kite" not in written


def test_an_ignored_term_leaves_the_lists_but_keeps_its_translation(learned, tmp_path):
    (tmp_path / "draft.txt").write_text("The tidal kite charges a kelp battery in the harbour.")
    learned.ignore("Tidal Kites")
    assert "tidal kite" not in sources(learned, terms=True)
    assert "tidal kite" not in {change.source for change in learned.changes("2000-01-01")}
    assert [entry.source for entry in learned.glossary(tmp_path / "draft.txt")] == ["kelp battery"]
    assert sources(learned)[-1] == "tidal kite"


def test_a_fragment_is_not_exported_nor_answered_with_confidence(learned, judged):
    judged("tidal kite", fragment=1, kind="none")
    judged("Ashkerry", fragment=1, kind="place")
    assert "tidal kite" not in sources(learned) and not learned.lookup("tidal kite").confident
    assert "Ashkerry" in sources(learned) and learned.lookup("Ashkerry").confident


def test_tbx_writes_variants_as_one_concept(learned, judged, tmp_path):
    judged("kelp battery", entry=judged("tidal kite", termhood=1))
    report = learned.export(tmp_path / "terms.tbx", terms=True)
    first, *rest = ElementTree.parse(tmp_path / "terms.tbx").iter("termEntry")
    assert [[term.text for term in side.iter("term")] for side in first.iter("langSet")] == [
        ["tidal kite", "kelp battery"],
        ["潮流カイト", "昆布電池"],
    ]
    assert report.written > 1 + len(rest)


def test_a_translation_that_leads_elsewhere_is_held_back_from_terms(learned, caplog):
    with Store(learned.folder / "yakugo.db") as store:
        store.rows("UPDATE terms SET best = 'kite' WHERE text = '潮流カイト'")
        store.rows("UPDATE terms SET score = 0.8, unpaired = 1 WHERE text = 'tidal kite'")
    with caplog.at_level("INFO", "yakugo"):
        assert "tidal kite" not in sources(learned, terms=True)
    assert "do not hold up" in caplog.text
    assert "tidal kite" in sources(learned)
    assert "tidal kite" in sources(learned, terms=True, min_score=0.4)
