"""Ignoring terms, and deciding on many at once."""

import pytest

from tests.front.projects import first_answer
from yakugo import YakugoError


def standing(project):
    return [(made.source, made.target, made.state) for made in project.decisions()]


def test_many_decisions_are_one_step(empty):
    empty.accept("kelp", "昆布")
    before = standing(empty)
    rows = [("kelp", "昆布", "reject"), ("凧", "kite", "accept"), ("金曜の朝", "", "ignore")]
    assert len(empty.decide(rows)) == 3
    assert standing(empty) == [
        ("kelp", "昆布", "rejected"),
        ("kite", "凧", "accepted"),
        ("", "金曜の朝", "ignored"),
    ]
    assert len(empty.undo()) == 3
    assert standing(empty) == before


def test_one_bad_row_stores_nothing(empty):
    for bad in (("tide", "", "accept"), (" ", "", "ignore"), ("tide", "潮", "approve")):
        with pytest.raises(YakugoError):
            empty.decide([("kite", "凧", "accept"), bad])
    assert standing(empty) == []


def test_ignoring_ends_by_undo_by_restore_or_by_accepting(yakugo, empty):
    assert "Ignored: Friday morning (en)" in yakugo(empty, "ignore", "Friday morning").err
    assert "already ignored" in yakugo(empty, "ignore", "friday-morning").err
    assert "Restored" in yakugo(empty, "ignore", "--restore", "FRIDAY MORNING").err
    assert standing(empty) == []
    empty.undo()
    empty.accept("Friday morning", "金曜の朝")
    assert standing(empty) == [("Friday morning", "金曜の朝", "accepted")]
    empty.undo()
    assert standing(empty) == [("Friday morning", "", "ignored")]
    assert "No longer ignored" in yakugo(empty, "undo").err


def test_ignoring_outlives_a_rebuild_and_leaves_the_translation_alone(learned):
    learned.ignore("tidal kite")
    learned.update(rebuild=True)
    assert standing(learned) == [("tidal kite", "", "ignored")]
    assert first_answer(learned, "tidal kite") == "潮流カイト"
