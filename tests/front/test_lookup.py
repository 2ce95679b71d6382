import inspect
import json
import os
import pty
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import pytest
import typer
from hypothesis import given
from hypothesis import strategies as st

from lexicon.results import Answer, Example, Hits, Sentence, Translation, WebEvidence
from tests.front.projects import command, write_stories
from yakugo.cli import answer_table, answers, asking, quick, terminal
from yakugo.cli.app import app
from yakugo.demo import stories

HEAVY = {"numpy", "scipy", "numba", "pydantic", "rich", "typer", "tomlkit", "filelock", "scrapy"}


def test_tsv_has_a_header_and_the_source_as_typed(yakugo, built):
    header, *rows = yakugo(
        built, "lookup", "Tidal Kites", "昆布電池", "--format", "tsv", "--top", "1"
    ).rows
    assert header[:3] == ["source", "target", "score"]
    assert [row[:2] for row in rows] == [
        ["Tidal Kites", "潮流カイト"],
        ["昆布電池", "kelp battery"],
    ]
    assert all(0.5 <= float(row[2]) <= 1 and len(row) == len(header) for row in rows)


def test_a_batch_succeeds_though_some_terms_have_no_answer(yakugo, built, tmp_path):
    (tmp_path / "terms.txt").write_text("zzyzx\r\n\r\n昆布電池\r\n", encoding="utf-16")
    result = yakugo(built, "lookup", "--batch", tmp_path / "terms.txt", "--format=tsv", "--top=1")
    assert [row[:2] for row in result.rows[1:]] == [["昆布電池", "kelp battery"]]
    assert "No answer for zzyzx" in result.err


def test_the_table_shows_both_sentences_with_date_and_address(yakugo, built):
    (answer,) = yakugo(built, "lookup", "Ashkerry", "--format", "json").json
    example = answer["translations"][0]["examples"][0]
    table = yakugo(built, "lookup", "Ashkerry", "--explain").out
    assert answer["confident"]
    assert "**Ashkerry**" in table and "**アシュケリー**" in table and "signals:" in table
    for side in (example["source"], example["target"]):
        assert f"{side['date']}  https://courier.example/" in table


def test_dictionary_entries_are_marked_and_near_matches_offered(yakugo, built):
    assert "dictionary" in yakugo(built, "lookup", "giraffe").out
    assert "No answer" in yakugo(built, "lookup", "giraffe", "--learned").out
    assert "Near matches: tidal kite" in yakugo(built, "lookup", "tidal kitte").out


def test_the_table_shows_every_kind_of_evidence():
    sentence = Sentence("word " * 60 + "glycémique.", 300, 310, "2024-03-05", document="thesis")
    found = Translation(
        "血糖管理",
        0.2,
        variants=("血糖の管理",),
        derivation=(("contrôle", "管理"), ("glycémique", "glycémie", "血糖")),
        web=WebEvidence(Hits(1200), Hits(None), 0.41, (Example(sentence, None),)),
    )
    answer = Answer("contrôle glycémique", "contrôle glycémique", "fr", "ja", translations=(found,))
    lines = [line.strip() for line in answer_table.table([answer], False)]
    assert lines[1].startswith("No good answer")
    assert lines[4:] == [
        "variants: 血糖の管理",
        "parts: contrôle → 管理, glycémique → glycémie → 血糖",
        "web hits: about 1,200 and unknown; context similarity 0.41",
        "fr  …" + "word " * 21 + "**glycémique**.",
        "2024-03-05  thesis",
    ]


@given(st.text())
def test_no_text_can_drive_the_terminal(text):
    sentence = Sentence(text, 0, len(text) // 2, text, text)
    found = Translation(text, 0.9, variants=(text,), examples=(Example(sentence, sentence),))
    answer = Answer(text, text + "s", "en", "ja", translations=(found,), suggestions=(text,))
    packed = terminal.as_json(answer)
    for line in (*answer_table.table([answer], True), packed):
        assert not any(c < " " or "\x7f" <= c <= "\x9f" or c in "\u2028\u202e" for c in line)
    assert json.loads(packed)["query"] == text


def on_a_terminal(words):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
    shown = b""
    with subprocess.Popen(words, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with os.fdopen(ours, "rb", buffering=0) as screen, suppress(OSError):
            while chunk := screen.read(4096):
                shown += chunk
    return shown


def test_a_terminal_gets_bars_and_colour_but_nothing_that_a_page_wrote(empty, tmp_path):
    title = "\x1b]0;owned\x07"
    path = write_stories(tmp_path / f"{title}.jsonl", [replace(stories()[0], title=title)])
    path.write_text(path.read_text() + "not JSON\n")
    empty.accept("kite", "カイト")
    shown = b"".join(
        on_a_terminal(command(empty, *words))
        for words in (["import", path], ["documents", "--format", "tsv"], ["lookup", "kite"])
    )
    assert b"owned" in shown and b"\x1b]" not in shown and b"\x07" not in shown
    assert "━".encode() in shown and b"\x1b[1mkite" in shown


@pytest.mark.parametrize("words", [["tidal kite"], ["--batch", "terms.txt", "--format", "tsv"]])
def test_a_stored_term_loads_nothing_heavy_and_no_settings(learned, words):
    (learned.folder / "terms.txt").write_text("tidal kite\n昆布電池\n", encoding="utf-8")
    (learned.folder / "yakugo.toml").unlink()
    script = "import sys; from yakugo import cli; cli.run(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "lookup", *words],
        cwd=learned.folder,
        capture_output=True,
        text=True,
    )
    assert "潮流カイト" in done.stdout
    assert not HEAVY & set(done.stdout.splitlines()[-1].split())


@pytest.mark.parametrize("name", quick.OPTIONS)
def test_the_quick_parser_knows_every_option(name):
    single = typer.Typer(add_completion=False)
    single.command()(getattr(asking, name))
    params = typer.main.get_command(single).params
    names = {option for each in params for option in each.opts if option.startswith("--")}
    assert names == quick.OPTIONS[name].keys()


def test_the_quick_parser_reads_a_line_as_typer_does(monkeypatch):
    signature, calls = inspect.signature(answers.look_up), []
    monkeypatch.setattr(asking.answers, "look_up", lambda *a, **k: calls.append(bound(*a, **k)))
    group = typer.main.get_command(app)

    def bound(folder, terms, **options):
        given = signature.bind(str(folder), terms, **options)
        given.apply_defaults()
        return given.arguments

    words = [
        "kite",
        "a=b",
        "",
        "3",
        "-3",
        "--",
        "--top=2",
        "--lang=",
        *quick.OPTIONS["lookup"],
    ]

    @given(st.sampled_from([[], ["-p", "news"]]), st.lists(st.sampled_from(words), max_size=5))
    def check(before, after):
        line = [*before, "lookup", "term", *after]
        if (options := quick.parse(line)) is not None:
            group.main(line, standalone_mode=False)
            assert bound(**options) == calls.pop()

    check()
