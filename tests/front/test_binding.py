"""A client's glossary: its authority, and how past translations compare with it."""

import json

import pytest

from tests.front.projects import first_answer
from yakugo import Project

GLOSSARY = (
    "en\tja\tstatus\n"
    "tidal kite\t潮汐凧\tpreferred\n"
    "tidal kite\t潮流カイト\tforbidden\n"
    "kelp battery\t昆布電池\tpreferred\n"
    "moon ferry\t月渡し\tpreferred\n"
)


@pytest.fixture
def bound(yakugo, learned, tmp_path):
    (tmp_path / "client.tsv").write_text(GLOSSARY, encoding="utf-8")
    assert (
        "1 forbidden term"
        in yakugo(learned, "dict", "add", tmp_path / "client.tsv", "--binding").err
    )
    return learned


def test_its_entries_come_first_and_forbidden_terms_nowhere(yakugo, bound, tmp_path):
    bound.accept("tidal kite", "潮凧")
    bound.accept("tidal kite", "潮流カイト")
    first, second, *rest = bound.lookup("Tidal Kites").translations
    assert (first.target, first.origin, second.target) == ("潮汐凧", "binding", "潮凧")
    assert not any("潮流カイト" in one.target for one in rest)
    assert first_answer(bound, "moon ferries") == "月渡し"
    assert first_answer(bound, "潮汐凧") == "tidal kite"
    entries = list(bound.entries(top=5, min_score=0))
    assert [entry.target for entry in entries if entry.origin == "binding"] == [
        "潮汐凧",
        "昆布電池",
        "月渡し",
    ]
    assert entries[0].target == "潮汐凧" and "潮流カイト" not in {entry.target for entry in entries}
    assert "潮流カイト" not in {change.target for change in bound.changes("2000-01-01")}
    (tmp_path / "draft.txt").write_text("The moon ferry tows two tidal kites to the harbour.")
    listed = {
        row[0]: row[1]
        for row in yakugo(bound, "glossary", tmp_path / "draft.txt", "--format=tsv").rows
    }
    assert (listed["moon ferry"], listed["tidal kite"]) == ("月渡し", "潮汐凧")


def test_a_new_edition_replaces_the_old_and_removal_ends_it(yakugo, bound, tmp_path):
    assert "binding" in yakugo(bound, "dict", "list").out
    assert "outranks" in yakugo(bound, "reject", "tidal kite", "潮汐凧").err
    (tmp_path / "client.tsv").write_text("en\tja\ntidal kite\t海流凧\n", encoding="utf-8")
    bound.add_dictionary(tmp_path / "client.tsv", binding=True)
    assert [one.target for one in bound.lookup("tidal kite", top=2).translations] == [
        "海流凧",
        "潮流カイト",
    ]
    assert bound.remove_dictionary("client.tsv") == 1
    assert first_answer(bound, "tidal kite") == "潮流カイト"


def test_past_translations_are_counted_against_it(yakugo, bound):
    (use,) = [use for use in bound.disagreements() if use.term == "tidal kite"]
    past = use.renderings[0]
    assert (use.agreed, past.target, past.status) == (("潮汐凧",), "潮流カイト", "forbidden")
    linked = [one for one in bound.concordance("tidal kite", limit=None).sentences if one.linked]
    assert past.count == sum("潮流カイト" in one.target.text for one in linked) > 1
    assert "**潮流カイト**" in yakugo(bound, "disagreements").out


def test_a_term_that_a_memory_translates_in_two_ways_is_shown(yakugo, tmp_path):
    project = Project.create(tmp_path / "memory", ("en", "ja"))
    ways = ["銀行", "バンク"] * 4
    nouns = [
        "door",
        "扉",
        "roof",
        "屋根",
        "window",
        "窓",
        "clock",
        "時計",
        "garden",
        "庭",
        "wall",
        "壁",
        "key",
        "鍵",
        "desk",
        "机",
    ]
    rows = [
        f"The {en} of the bank is old.\t{way}の{ja}は古い。\nThe {en} is new.\t{ja}は新しい。\n"
        for en, ja, way in zip(nouns[::2], nouns[1::2], ways, strict=True)
    ]
    (tmp_path / "memory.tsv").write_text("".join(rows), encoding="utf-8")
    project.import_parallel(tmp_path / "memory.tsv")
    project.update()
    (use,) = json.loads(yakugo(project, "inconsistencies", "--format", "json").out)
    assert use["term"] == "bank"
    assert {(one["target"], one["count"]) for one in use["renderings"]} == {
        ("銀行", 4),
        ("バンク", 4),
    }
