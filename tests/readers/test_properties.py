"""No input ends in a traceback or a hang, and what is written is read back. All are seeded."""

import contextlib
from xml.sax.saxutils import escape

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from corpus.readers.cleaning import clean_line
from corpus.readers.dictionaries import read_termbase
from corpus.readers.markdown import markdown_text
from corpus.readers.parallel import read_segments
from corpus.readers.pdf.furniture import without_furniture
from corpus.readers.pdf.glyphs import DOWN, LEFT, RIGHT, UP, Glyph
from corpus.readers.pdf.lines import Page, lines_of
from corpus.readers.pdf.paragraphs import paragraphs_of
from corpus.readers.plain import read_plain
from corpus.readers.subtitles import subtitle_text
from corpus.readers.wrapping import unbroken, unwrap
from settings.errors import YakugoError
from tests.readers import test_columns, test_prose, test_segments
from tests.readers.files import EN_JA, drawn, imported, pdf_of, save, whole_page

seeded = settings(
    max_examples=25, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)

SAMPLES = {
    "a.sdlxliff": test_segments.TRADOS.encode(),
    "a.mqxliff": test_segments.MEMOQ.encode(),
    "a.po": test_segments.PO.encode(),
    "a.srt": test_prose.SRT.encode(),
    "a.vtt": test_prose.VTT.encode(),
    "a.md": test_prose.MARKDOWN.encode(),
    "a.xml": test_columns.multiterm("Status", "Forbidden"),
    "a.pdf": pdf_of(drawn("The relief valve, which is spring-\nloaded.") + drawn("安全弁", y=700)),
}
DEBRIS = [
    b"",
    b"\n",
    b"\n\n",
    b"<",
    b">",
    b'"',
    b"\\",
    b"&",
    b"-",
    b"0",
    b" ",
    b"\xff",
    b"\0",
    b"[",
]


def read_every_way(path):
    readers = (
        lambda: imported(path, lang="en"),
        lambda: read_plain(path, html=whole_page),
        lambda: read_segments(path, EN_JA, problem=str),
        lambda: read_termbase(path, EN_JA, problem=str),
    )
    for read in readers:
        with contextlib.suppress(YakugoError):
            read()


@pytest.mark.parametrize("name", SAMPLES)
@seeded
@given(
    st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 30), st.sampled_from(DEBRIS)), max_size=4
    )
)
def test_no_damage_crashes_a_reader(tmp_path, name, edits):
    data = SAMPLES[name]
    for place, length, debris in edits:
        start = place * len(data) // 1000
        data = data[:start] + debris + data[start + length :]
    read_every_way(save(tmp_path, name, data))


CELLS = ["", "", "1", "2", "en", "ja", "fr", "valve", "弁", "べん", "x", "forbidden", "a; b", "ID"]
CELLS += ["L_CODE", "Term", "Term_Info", "Source", "Target", "source_lang", "target_lang", "Status"]
CELLS += ["Synonym", "Synonym (fr)", "Do not use", "Notes", "English", "Japanese", "French"]


@settings(seeded, max_examples=100)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=6), min_size=1, max_size=5),
    st.sampled_from([None, None, ("1", "B,C"), ("Term", "ja")]),
    st.sampled_from([None, None, True]),
)
def test_a_table_gives_only_its_own_cells_and_never_a_forbidden_pair(tmp_path, rows, columns, swap):
    path = save(tmp_path, "a.tsv", "".join("\t".join(row) + "\t\n" for row in rows))
    with contextlib.suppress(YakugoError):
        read_segments(path, EN_JA, columns=columns, swap=swap, problem=str)
    with contextlib.suppress(YakugoError):
        found = read_termbase(path, EN_JA, columns=columns, swap=swap, problem=str)
        assert {term for entry in found.entries for term in entry} <= {*CELLS, "a", "b"} - {""}
        for lang, term, other in found.forbidden:
            assert ((term, other) if lang == "en" else (other, term)) not in found.entries


WORDS = st.lists(st.text("abcé>'\"", min_size=1, max_size=5), min_size=1, max_size=6)
BREAKS = ['<x ctype="lb"/>', "<ph>&lt;br/></ph>", "&lt;br>", " ", "\n", '<g id="1"> </g>']


@seeded
@given(WORDS, st.sampled_from(BREAKS))
def test_a_segment_keeps_its_words(tmp_path, words, between):
    words = [f"w{word}" for word in words]
    content = test_segments.xliff(test_segments.unit(between.join(map(escape, words)), "弁"))
    assert test_segments.read(tmp_path, content)[0].source == " ".join(words)


@seeded
@given(st.lists(st.lists(st.text("abc", min_size=1), min_size=1, max_size=3), max_size=5))
def test_subtitles_keep_every_word_in_order(cues):
    cues = [[f"{word}{n}x{m}" for m, word in enumerate(lines)] for n, lines in enumerate(cues)]
    timed = (f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n" + "\n".join(c) for n, c in enumerate(cues))
    assert subtitle_text("\n\n".join(timed)).split() == [word for lines in cues for word in lines]


GLYPHS = st.builds(
    Glyph,
    st.sampled_from([*"ab弁圧。-( ", "fi"]),
    st.integers(0, 6).map(lambda n: 250 + 10.0 * n),
    st.integers(0, 6).map(lambda n: 250 + 10.0 * n),
    st.sampled_from([0.0, 5.0, 10.0]),
    st.sampled_from([0.01, 6.0, 10.0, 10.0]),
    st.sampled_from([RIGHT, RIGHT, DOWN, LEFT, UP]),
)


@settings(seeded, max_examples=50)
@given(st.lists(st.lists(GLYPHS, max_size=20, unique_by=lambda glyph: glyph[1:3]), max_size=3))
def test_no_layout_loses_a_letter_from_the_middle_of_a_page(drawings):
    pages = without_furniture([Page(600, 600, lines_of(glyphs)) for glyphs in drawings])
    read = "".join(line for lines in paragraphs_of(pages) for line in lines)
    written = "".join(glyph.text for glyphs in drawings for glyph in glyphs)
    assert sorted(read.replace(" ", "")) == sorted(written.replace(" ", ""))


@seeded
@given(st.lists(st.text("ab弁-\xad .", max_size=8).map(clean_line), max_size=6))
def test_joining_lines_changes_only_spaces_and_hyphens(lines):
    bare = str.maketrans("", "", " -\xad")
    assert unbroken([lines]).translate(bare) == "".join(lines).translate(bare)


@pytest.mark.parametrize(
    "piece", ["<", "<b ", "a-\n", "{%", "[^", "<!--", "0:00 --> 0:00\n", "&", "a"]
)
def test_repetition_does_not_hang_a_parser(piece):
    text = piece * (6000 // len(piece))
    for parse in (markdown_text, subtitle_text, unwrap):
        assert len(parse(text)) <= len(text)
