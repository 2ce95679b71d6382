import subprocess
import sys
from pathlib import Path

import pytest

from corpus.readers.plain import read_plain
from corpus.readers.terms import GoldTerm, read_gold, read_terms
from settings.errors import YakugoError
from tests.readers.files import EN_JA, pdf, read_parallel, save, whole_page, workbook, zipped

TERMS = ["cat", "Paris, Texas", "source", "熱帯低気圧"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "\n".join(TERMS)),
        ("a.txt", ("# Terms\r\n\r\n" + " \r\n".join(TERMS)).encode("utf-16")),
        ("a.tsv", "\n".join(TERMS).encode("cp932")),
        ("a.csv", "\n".join(TERMS)),
        ("a.csv", "Note;Term\n" + "\n".join(f"x;{term}" for term in TERMS)),
        ("a.txt", "\n".join(f"{term}\tnoun\tx" for term in TERMS)),
        ("a.xlsx", workbook(A=[["Term"], *([term] for term in TERMS)])),
    ],
)
def test_term_lists(tmp_path, name, content):
    assert read_terms(save(tmp_path, name, content)) == TERMS


def test_a_plain_term_list_loads_only_the_standard_library(tmp_path):
    script = (
        "import sys; before = set(sys.modules); from corpus.readers.terms import read_terms; "
        "read_terms(sys.argv[1]); "
        "new = {name.split('.')[0] for name in set(sys.modules) - before}; "
        "print(*sorted(new - sys.stdlib_module_names))"
    )
    command = [sys.executable, "-c", script, save(tmp_path, "a.txt", "港\n")]
    loaded = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
    assert loaded.split() == ["corpus", "settings"]


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("port\tpuerto\tmuelle\ntide\tmarea\tflujo\n", GoldTerm("port", ("puerto", "muelle"))),
        ("port,puerto\ntide,marea\nport,muelle\n", GoldTerm("port", ("puerto", "muelle"))),
        ("port\tsea\tpuerto\ntide\tsea\tmarea\n", GoldTerm("port", ("puerto",), ("sea",))),
        ("port\trare noun\tpuerto\n", GoldTerm("port", ("puerto",), ("rare", "noun"))),
        (
            "Source;Groups;Target\nport;x;puerto;dique\n",
            GoldTerm("port", ("puerto", "dique"), ("x",)),
        ),
        ("target\tnote\tsource\npuerto\tx\tport\n", GoldTerm("port", ("puerto",))),
        ("term\ttarget 1\ttarget 2\nA\tx\ty\nB\tx\tz\n", GoldTerm("A", ("x", "y"))),
    ],
)
def test_gold_lists(tmp_path, content, first):
    assert read_gold(save(tmp_path, "gold.txt", content))[0] == first


def test_parallel_tables(tmp_path):
    path = save(
        tmp_path, "a.tsv", '開いた。\t"Open," it said.\n雨\tだ。\tRain.\n' + "港\tPort\n" * 2
    )
    problems = []
    pairs = read_parallel(path, EN_JA, problem=problems.append)
    assert pairs == [('"Open," it said.', "開いた。"), ("Port", "港"), ("Port", "港")]
    assert "line 2" in problems[0]


def test_tmx(tmp_path):
    content = """<?xml version="1.0" encoding="UTF-16"?><tmx version="1.4"><body>
    <tu><tuv xml:lang="JA-JP"><seg><bpt i="1">&lt;b></bpt>港<ept i="1">&lt;/b></ept>だ。</seg></tuv>
    <tuv lang="en-US"><seg>A <hi>port</hi>.&#x1F;</seg></tuv></tu>
    <tu><tuv xml:lang="en"><seg>Alone.</seg></tuv></tu></body></tmx>"""
    path, problems = save(tmp_path, "a.tmx", content, "utf-16"), []
    assert read_parallel(path, EN_JA, problem=problems.append) == [("A port.", "港だ。")]
    assert "unit 2" in problems[0]
    with pytest.raises(YakugoError, match="is in en and ja"):
        read_parallel(path, ("en", "fr"), problem=problems.append)


WRAPPED = ["The harbour reopened on Tuesday after a tropical", "storm."]
XLIFF_1 = """<xliff version="1.2"><file><body>
<trans-unit><source>A <g>tropical</g> storm<x/>.</source>
<target>嵐</target><alt-trans><source>Old</source></alt-trans></trans-unit>
<group translate="no"><trans-unit><source>CODE</source></trans-unit></group>
</body></file></xliff>"""
XLIFF_2 = """<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0"><file><unit><segment>
<source>A <pc id="1">tropical</pc> storm.</source></segment></unit></file></xliff>"""


@pytest.mark.parametrize(
    ("name", "content", "text"),
    [
        ("a.txt", "\r\n".join(WRAPPED).encode("utf-16"), " ".join(WRAPPED)),
        ("a.txt", "tide\nport\n", "tide\nport"),
        ("a.pdf", pdf(WRAPPED), " ".join(WRAPPED)),
        ("a.xlf", XLIFF_1, "A tropical storm."),
        ("a.xliff", XLIFF_2, "A tropical storm."),
        ("a.html", "<p>Storm</p>", "<p>Storm</p>"),
    ],
)
def test_plain_text(tmp_path, name, content, text):
    assert read_plain(save(tmp_path, name, content), html=whole_page) == text


def test_a_page_with_no_article_gives_its_visible_text(tmp_path):
    def refuse(page, url, lang):
        raise YakugoError("no article")

    path = save(tmp_path, "a.html", "<script>x</script><li>Flood\n<b>warning</b><li>Tide")
    assert read_plain(path, html=refuse) == "Flood warning\nTide"
    with pytest.raises(YakugoError, match="not a txt"):
        read_plain(save(tmp_path, "a.zip", zipped({"a.txt": "A"})), html=refuse)
