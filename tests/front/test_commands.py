import csv
import json
import os
import re
import shlex
import socket
import subprocess
import sys
import tomllib
from pathlib import Path

import feedparser
import pytest
import typer

import yakugo as package
from settings.project import Settings
from tests.front.projects import process, write_stories
from yakugo import Project
from yakugo.cli.app import app

ROOT = Path(__file__).parents[2]
GROUP = typer.main.get_command(app)


def commands(command=GROUP, path=("yakugo",)):
    yield " ".join(path), command
    for name, child in getattr(command, "commands", {}).items():
        yield from commands(child, (*path, name))


def manual(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def test_every_command_and_option_is_documented():
    sections = {part.split("\n")[0]: part for part in re.split(r"\n#+ ", manual("commands.md"))}
    for name, command in commands():
        if not hasattr(command, "commands") or command is GROUP:
            (section,) = [text for title, text in sections.items() if f"`{name}`" in title]
            for option in command.params:
                assert any(spelt in section for spelt in option.opts) or option.opts[0][0] != "-", (
                    name
                )


def test_every_help_has_an_example_that_parses():
    for name, command in commands():
        examples = re.findall(
            r"(?m)^ +(yakugo .*?)(?: [>&].*)?$", command.help.split("Example:")[1]
        )
        examples = [re.sub(r" -p \S+", "", example) for example in examples]
        assert any(example.startswith(name) for example in examples), name
        for example in examples:
            words, chosen = shlex.split(example)[1:], GROUP
            while hasattr(chosen, "commands"):
                chosen = chosen.commands[words.pop(0)]
            chosen.make_context(name, words)


def test_every_public_name_and_setting_is_documented():
    api = manual("python-api.md")
    for name in package.__all__:
        assert getattr(package, name).__name__ == name and f"`{name}`" in api
    for name in vars(Project):
        assert name.startswith("_") or re.search(rf"`(Project\.)?{name}\(", api), name
    pages = "".join(manual(page.name) for page in (ROOT / "docs").glob("*.md"))
    for table, values in Settings(languages=("en", "ja")).model_dump().items():
        for name in values if isinstance(values, dict) else ():
            assert f"`{name}`" in pages, table


def test_the_version_is_the_projects(yakugo):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert yakugo(".", "--version").out == f"yakugo {declared}\n"


def test_the_shell_completes_commands_and_values(empty, monkeypatch):
    monkeypatch.setenv("_YAKUGO_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "yakugo export --format t")
    monkeypatch.setenv("COMP_CWORD", "3")
    assert process(empty).stdout.split() == ["tsv", "tbx", "tmx"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("source add example.org/feed --lang en", "starts with http"),
        ("source add http://127.0.0.1:9/ --lang fr", "Use en or ja"),
        ("source add http://127.0.0.1:9/ --lang en --delay -1", "`delay` is -1"),
        ("source remove http://127.0.0.1:9/", "is not a source"),
        ("engine remove brave", "No such engine"),
        ("dict remove nothing.tsv", "No dictionary"),
        ("import nowhere.jsonl", "nowhere.jsonl"),
        ("import --remove nowhere.jsonl", "No stored document"),
        ("crawl", "Nothing to crawl"),
        ("crawl --since 03/04/2024", "year first"),
        ("crawl --since 2024-03-05 --until 2024-03-04", "period is empty"),
        ("lookup", "Give a term"),
        ("lookup kite --method chi", "Did you mean chi2?"),
        ("lookup kite --top 0", "1 or more"),
        ("export -o terms.txt", "Give --format"),
        ("export -o terms.tsv --min-score 80", "between 0 and 1"),
        ("export -o terms.tsv --state acepted", "Did you mean accepted?"),
        ("export -o project/yakugo.db --format tsv", "project's own files"),
        ("schedule --every 5", "choose 1, 2"),
        ("backup project --overwrite", "the project itself"),
    ],
)
def test_a_mistake_gets_a_message_and_changes_nothing(yakugo, empty, monkeypatch, words, message):
    monkeypatch.chdir(empty.folder.parent)
    before = (empty.folder / "yakugo.toml").read_bytes()
    result = yakugo(empty, *words.split(), code=1)
    assert message in result.err and not result.out
    assert (empty.folder / "yakugo.toml").read_bytes() == before


def test_a_folder_that_is_no_project_is_left_alone(yakugo, tmp_path):
    assert "yakugo init" in yakugo(tmp_path, "lookup", "kite", code=1).err
    assert "Unknown language" in yakugo(tmp_path, "init", "--languages", "en", "jp", code=1).err
    assert not list(tmp_path.iterdir())


def test_a_preset_brings_its_sources_and_window(yakugo, tmp_path):
    yakugo(tmp_path, "init", "--languages", "EN", "ja", "--preset", "globalvoices")
    written = tomllib.loads((tmp_path / "yakugo.toml").read_text())
    assert {source["lang"] for source in written["sources"]} == {"en", "ja"}
    assert written["pairing"]["days_after"] > 2
    assert yakugo(tmp_path, "source", "list").out.count("globalvoices.org") == len(
        written["sources"]
    )


def test_documents_go_in_once_come_out_whole_and_can_be_withdrawn(yakugo, empty, tmp_path):
    path = write_stories(tmp_path / "stories.jsonl")
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    path.write_text(path.read_text() + "{broken\n")
    assert "line 33" in yakugo(empty, "import", path).err
    assert "Added 0 documents; 32 already" in yakugo(empty, "import", path, "--strict", code=3).err
    printed = yakugo(empty, "documents", "--format", "jsonl").out.splitlines()
    assert [json.loads(line) for line in printed] == rows
    assert "withdrew 32" in yakugo(empty, "import", "--remove", path).err
    assert yakugo(empty, "documents").out == ""


def test_dictionaries_parallel_text_and_engines(yakugo, empty, tmp_path):
    files = {
        "own.csv": "Japanese;English\n凧;kite\n海藻;seaweed\n",
        "pivot.tsv": "cerf-volant\tkite\n",
        "memory.tsv": "The kite flies.\t凧が飛ぶ。\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    yakugo(empty, "dict", "add", tmp_path / "own.csv")
    yakugo(empty, "dict", "add", tmp_path / "pivot.tsv", "--languages", "fr", "en")
    yakugo(empty, "import", "--parallel", tmp_path / "memory.tsv")
    yakugo(empty, "import", "--web-index", write_stories(tmp_path / "web.jsonl"))
    yakugo(empty, "engine", "add", "searxng", "http://127.0.0.1:9", "--lang", "ja")
    yakugo(empty, "engine", "add", "local", "--lang", "ja")
    status = yakugo(empty, "status", "--format", "json").json
    assert status["dictionaries"] == {"own.csv": 2, "pivot.tsv": 1}
    assert (status["parallel_segments"], status["web_index"]) == (1, {"en": 16, "ja": 16})
    assert [(engine["lang"], engine["kind"]) for engine in status["engines"]] == [("ja", "local")]
    assert yakugo(empty, "lookup", "kite", "--format", "tsv").rows[1][1] == "凧"
    yakugo(empty, "dict", "remove", "own.csv")
    yakugo(empty, "engine", "remove", "local")
    assert yakugo(empty, "dict", "list").out.split() == ["name", "entries", "pivot.tsv", "1"]
    assert "local" not in yakugo(empty, "engine", "list").out


def test_pairs_and_status(yakugo, built):
    pairs = yakugo(built, "pairs", "--format", "tsv").rows
    assert len(pairs) == 14 and all(source[3:] == target[3:] for source, target, _ in pairs)
    table = yakugo(built, "status").out
    assert re.search(r"en +16 +2024-03-04 +2024-04-17", table)
    for signal in built.status()["lexicon"]["signals"]:
        assert signal["name"] in table


def test_export_filters(yakugo, learned, tmp_path):
    def exported(*filters):
        yakugo(learned, "export", "-o", tmp_path / "terms.csv", *filters)
        with (tmp_path / "terms.csv").open(encoding="utf-8-sig") as file:
            return {row["source"]: row["target"] for row in csv.DictReader(file)}

    learned.accept("fog net", "集霧ネット")
    assert exported()["tidal kite"] == "潮流カイト"
    assert exported("--lang", "ja")["潮流カイト"] == "tidal kite"
    assert exported("--state", "accepted") == {"fog net": "集霧ネット"}
    late = exported("--since", "2024-03-12")
    assert "kelp battery" in late and "tidal kite" not in late
    assert len(exported("--min-score", "0.95")) < len(exported("--min-score", "0.1"))
    assert len(exported("--coverage", "0.2")) < len(exported("--coverage", "0.9"))


def test_a_glossary_marks_terms_with_no_answer(yakugo, built, tmp_path):
    document = tmp_path / "report.txt"
    document.write_text("The island built a tidal kite. Its flux capacitor was made in Zzyzx.\n")
    rows = yakugo(built, "glossary", document, "--format", "tsv").rows
    assert ["tidal kite", "潮流カイト"] in [row[:2] for row in rows]
    assert ["Zzyzx", "", "", "", "no answer"] in rows
    yakugo(built, "glossary", document, "-o", tmp_path / "terms.tbx")
    assert "潮流カイト" in (tmp_path / "terms.tbx").read_text(encoding="utf-8")
    yakugo(built, "glossary", document, "-o", document, "--format", "omegat", code=1)


def test_changes_in_three_formats(yakugo, built):
    found = yakugo(built, "changes", "--since", "2024-01-01", "--format", "json").json
    assert ("tidal kite", "潮流カイト", None) in [
        (c["source"], c["target"], c["previous"]) for c in found
    ]
    feed = feedparser.parse(yakugo(built, "changes", "--format", "atom").out)
    assert (feed.version, feed.bozo) == ("atom10", False)
    assert len({entry.id for entry in feed.entries}) == len(found)
    assert re.search("tidal kite +潮流カイト", yakugo(built, "changes").out)
    assert (
        yakugo(built, "changes", "--since", "2999-01-01T09:00+09:00", "--format", "json").json == []
    )


def test_evaluate_on_a_gold_list(yakugo, built, tmp_path):
    (tmp_path / "gold.tsv").write_text(
        "tidal kite\t潮流カイト\nzzyzx\tザイジックス\n", encoding="utf-8"
    )
    overall = yakugo(built, "evaluate", tmp_path / "gold.tsv").out.splitlines()[1]
    assert overall.split()[1:] == ["2", "0.500", "0.500", "0.500", "0.500", "0.500"]


def test_the_demo_runs_behind_a_dead_proxy_and_beside_modules_of_the_same_names(tmp_path):
    (tmp_path / "corpus").mkdir()
    for name in ("settings.py", "corpus/__init__.py", "crawler.py"):
        (tmp_path / name).write_text("MINE = True\n")
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        proxy = {"http_proxy": f"http://127.0.0.1:{dead.getsockname()[1]}", "no_proxy": ""}
        done = subprocess.run(
            [sys.executable, "-m", "yakugo", "demo"],
            cwd=tmp_path,
            env=os.environ | proxy,
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stderr
    for answer in ("潮流カイト", "銀樹皮病", "霧沢春菜", "kelp battery"):
        assert f"1  {answer} " in done.stdout
    assert "dictionary" not in done.stdout and "No good answer" not in done.stdout

    script = "from yakugo import Project"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert "hides yakugo's own" in done.stderr
