import re
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from settings import editing
from settings.parsing import parse
from settings.project import Settings
from settings.template import template
from yakugo import Project, YakugoError
from yakugo.folder import Folder

CLEAN = """\
# 日本語のニュース
languages = ["en", "ja"]
default_dictionary = false

[pairing]
days_after = 5
method = "threshold"

# the morning paper
[[sources]]
url = "http://127.0.0.1:9/朝刊"
lang = "ja"

# the evening paper
[[sources]]
url = "http://127.0.0.1:9/evening"  # slow
lang = "en"

# be gentle
[crawl]
delay = 2.5
"""
OTHER_CASE = re.sub(r"(?m)^(\[*\w+)", lambda key: key[0].upper(), CLEAN).replace('"en"', '"EN"')


def test_the_template_holds_the_defaults_whether_or_not_they_are_uncommented():
    text = template(("en", "ja"), True)
    uncommented = re.sub(r"(?m)^# (\w+ = )", r"\1", text)
    assert uncommented.count("\nworkers = ") == 1
    assert parse(text, "x") == parse(uncommented, "x") == Settings(languages=("en", "ja"))


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp932"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        OTHER_CASE.encode(),
        CLEAN.replace("days_after", "days-after").replace("false", "False").encode(),
        CLEAN.replace('"threshold"', "“Threshold”").replace("delay = ", "delay\u3000＝").encode(),
    ],
    ids=["bom", "utf16", "cp932", "crlf", "cr", "case", "spelling", "typography"],
)
def test_a_file_as_people_save_it_is_read_and_edited_like_the_clean_one(empty, saved):
    folder = Folder(empty.folder)
    folder.settings_path.write_bytes(saved)
    assert folder.settings() == parse(CLEAN, "clean")
    empty.add_source("http://127.0.0.1:9/new", "en")
    empty.remove_source("http://127.0.0.1:9/evening")
    assert [source.url[19:] for source in folder.settings().sources] == ["朝刊", "new"]
    assert "# 日本語のニュース" in folder.settings_path.read_text(encoding="utf-8")


def test_edits_keep_every_comment(empty):
    path = empty.folder / "yakugo.toml"
    path.write_text(CLEAN, encoding="utf-8")
    empty.add_source("http://127.0.0.1:9/evening", "en", delay=9)
    assert 'evening"  # slow\nlang = "en"\n' in path.read_text(encoding="utf-8")
    assert [source.delay for source in Folder(empty.folder).settings().sources] == [None, 9]
    empty.remove_source("http://127.0.0.1:9/朝刊")
    empty.remove_source("http://127.0.0.1:9/evening")
    text = path.read_text(encoding="utf-8")
    assert "sources" not in text
    assert "# be gentle\n[crawl]" in text
    assert "# the evening paper" in text


def test_an_inline_array_stays_inline():
    text = 'sources = [{url = "http://a.example", lang = "en"}]  # mine\n'
    text = editing.with_table(text, "sources", {"url": "http://b.example", "lang": "ja"}, ["url"])
    text = editing.without_tables(text, "sources", {"url": "http://a.example"})
    assert text == 'sources = [{url = "http://b.example", lang = "ja"}]  # mine\n'


@given(st.lists(st.text().map(str.strip), unique=True, max_size=4))
def test_any_text_comes_back_from_the_file_and_can_be_removed(urls):
    text = "[crawl]\n# last words\n"
    for url in urls:
        text = editing.with_table(text, "sources", {"url": url}, ["url"])
    assert [table["url"] for table in tomllib.loads(text).get("sources", [])] == urls
    for url in urls:
        text = editing.without_tables(text, "sources", {"url": url})
    assert text.strip() == "[crawl]\n# last words"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "days_after",
            "days_aftre",
            "unknown setting `pairing.days_aftre`. Did you mean `days_after`?",
        ),
        ("[pairing]", "[paring]", "Did you mean `pairing`?"),
        ("delay = 2.5", "workers = 2", "It belongs under [lexicon]."),
        ("delay = 2.5", "default_dictionary = true", "It belongs at the top of the file"),
        ("days_after = 5", 'days_after = "soon"', "`pairing.days_after` is 'soon'"),
        ("delay = 2.5", "delay = 2.5\nDelay = 1", "`delay` is set twice"),
        ('lang = "en"', "", "`sources[2].lang` is missing"),
        (
            'lang = "en"',
            'lang = "fr"',
            "has lang = 'fr', but the project's languages are en and ja",
        ),
        ("delay = 2.5", "delay 2.5", "line 21"),
        ('["en", "ja"]', '["ja", "en"]', "but the project is in en and ja"),
    ],
)
def test_a_mistake_is_named_with_its_remedy(empty, old, new, message):
    (empty.folder / "yakugo.toml").write_text(CLEAN.replace(old, new), encoding="utf-8")
    with pytest.raises(YakugoError) as refusal:
        empty.update()
    assert message in str(refusal.value)
    assert "yakugo.toml" in str(refusal.value)


def test_init_supplies_whichever_file_is_missing(empty, tmp_path):
    empty.accept("kite", "カイト")
    (empty.folder / "yakugo.toml").unlink()
    assert len(Project.create(empty.folder, ("en", "ja")).decisions()) == 1

    (tmp_path / "yakugo.toml").write_text(CLEAN, encoding="utf-8")
    assert len(Project.create(tmp_path, ("en", "ja")).status()["sources"]) == 2
    with pytest.raises(YakugoError, match="already a project"):
        Project.create(tmp_path, ("en", "ja"))
