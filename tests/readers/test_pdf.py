import io
import zlib

import pytest

from corpus.readers import limits
from corpus.readers.pdf import pdf_text
from corpus.readers.wrapping import unbroken
from settings.errors import YakugoError
from tests.readers.files import drawn, pdf_of

SENTENCE = "蒸気の圧力が上がると、安全弁が自動的に開いて給水ポンプを守る。"
PIECES = [SENTENCE[start : start + 12] for start in range(0, len(SENTENCE), 12)]


def text_of(*pages, **options):
    return pdf_text(io.BytesIO(pdf_of(*pages, **options)), "a.pdf")


def columns(pieces, top=700):
    return "".join(
        drawn(letter, 500 - 16 * column, top - 10 * row, font="J")
        for column, piece in enumerate(pieces)
        for row, letter in enumerate(piece)
    )


@pytest.mark.parametrize(
    "pages",
    [
        [drawn("\n".join(PIECES))],
        [drawn(SENTENCE.replace("自", "⾃").replace("水", "⽔"))],
        [drawn("蒸気の圧力が上がると、安全\n弁が自動的に開いて給水ポンプを守る。")],
        [columns(PIECES)],
        [
            columns(PIECES[:2]) + drawn("- 1 -", 300, 30),
            columns(PIECES[2:]) + drawn("- 2 -", 300, 30),
        ],
        [columns(PIECES[:2]) + columns(PIECES[2:], top=500)],
        ["".join(drawn(piece, 500 - 16 * n, font="V") for n, piece in enumerate(PIECES))],
        [drawn("\n".join(PIECES[:2])) + drawn(PIECES[2], x=200, y=780 - 20)],
        [drawn(SENTENCE[:2]) + drawn("じょうき", y=760, size=5) + drawn(SENTENCE[2:], x=70)],
        [
            "".join(
                drawn(c, 50 + 10 * n + shift) for n, c in enumerate(SENTENCE) for shift in (0, 0.3)
            )
        ],
    ],
    ids=[
        "narrow",
        "radicals",
        "ragged",
        "upright",
        "pages",
        "tiers",
        "vertical",
        "columns",
        "ruby",
        "overprinted",
    ],
)
def test_japanese_layouts(pages):
    assert text_of(*pages) == SENTENCE


def test_a_font_with_no_map_of_its_own_is_read_by_its_collection():
    hiragana = "".join(chr(842 + ord(letter) - ord("ぁ")) for letter in "みなと")  # Adobe-Japan1
    assert text_of(drawn(hiragana, font="CID")) == "みなと"
    with pytest.raises(YakugoError, match="cannot be decoded"):
        text_of(drawn(hiragana, font="Unmapped"))


@pytest.mark.parametrize("text", ["安全弁\n圧力計\n給水管", "relief valve\nsteam drum\nfeed pump"])
def test_a_list_stays_a_list(text):
    assert text_of(drawn(text)) == text


def test_headings_and_cells_are_not_joined():
    page = drawn("点検の手順", size=14) + drawn(SENTENCE, y=730) + drawn("弁", y=700)
    assert text_of(page + drawn("計器", x=150, y=700)) == f"点検の手順\n{SENTENCE}\n弁\n計器"


def test_a_sentence_passes_heads_numbers_and_footnotes():
    lines = [
        "The boiler is guarded by a spring, which holds down the relief",
        "valve until the needle of the large and well polished pressure",
        "gauge passes the mark.",
    ]
    pages = [
        drawn(f"Chapter {name}", y=770) + drawn(str(n), x=500, y=770) + drawn(line, y=700)
        + drawn(f"Steam Guild, page {n} of 3", y=30)
        for n, (name, line) in enumerate(zip("ABC", lines, strict=True), 1)
    ]  # fmt: skip
    pages[0] += drawn("A footnote.", y=200, size=7)
    assert text_of(*pages) == " ".join(lines) + "\nA footnote."


@pytest.mark.parametrize(
    ("lines", "text"),
    [
        (
            "the tempera-|ture of a high-|pressure boiler",
            "the temperature of a high-pressure boiler",
        ),
        ("an up-to-|date pass-|word", "an up-to-date password"),
        ("an anti-|Soviet EU-|wide e-|mail", "an anti-Soviet EU-wide e-mail"),
        ("pre-|and post-war, 20-|tonne", "pre- and post-war, 20-tonne"),
        ("a work-flow, the work-|flow", "a work-flow, the work-flow"),
        ("the Kelvara and Kel-|vara", "the Kelvara and Kelvara"),
        (
            "la tempéra-|ture est au-|dessus de la normale",
            "la température est au-dessus de la normale",
        ),
    ],
)
def test_hyphens_at_the_end_of_a_line(lines, text):
    assert unbroken([lines.split("|")]) == text


def test_a_stream_that_swells_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE", 0)
    with pytest.raises(YakugoError, match="unpacks to more than"):
        text_of(zlib.compress(b" " * 10**6).decode("latin-1"), filters="/Filter/FlateDecode")
