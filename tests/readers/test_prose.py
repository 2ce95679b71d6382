import io

import pptx
import pytest

from corpus.readers.plain import read_plain
from tests.readers.files import imported, save, whole_page, word


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


def text_of(tmp_path, name, content):
    return read_plain(save(tmp_path, name, content), html=whole_page)


STYLES = (
    '<w:style w:styleId="Secret"><w:rPr><w:vanish/></w:rPr></w:style>'
    '<w:style w:styleId="Memo"><w:basedOn w:val="Secret"/></w:style>'
)
BOX = f"<w:r><w:pict><w:txbxContent>{paragraph(run('Aside'))}</w:txbxContent></w:pict></w:r>"


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (paragraph(run("relief"), run("ASK", "<w:vanish/>"), run(" valve")), "relief valve"),
        (paragraph(run("ASK", '<w:rStyle w:val="Memo"/>'), run("valve")), "valve"),
        (
            paragraph(
                run("ASK"),
                run("valve", '<w:vanish w:val="0"/>'),
                properties='<w:pStyle w:val="Memo"/>',
            ),
            "valve",
        ),
        (
            paragraph(run("relief "), properties="<w:rPr><w:del/></w:rPr>")
            + paragraph(run("valve")),
            "relief valve",
        ),
        (paragraph(run("val"), "<w:del><w:r><w:br/></w:r></w:del>", run("ve")), "valve"),
        (paragraph(run("relief "), BOX, run("valve")), "relief valve\nAside"),
        (
            f"<w:tbl><w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraph(run('Old'))}</w:tc></w:tr>"
            f"<w:tr><w:tc>{paragraph(run('New'))}</w:tc></w:tr></w:tbl>",
            "New",
        ),
    ],
)
def test_a_word_file_reads_as_it_prints(tmp_path, body, text):
    assert text_of(tmp_path, "a.docx", word(STYLES, body)) == text


def test_slides(tmp_path):
    deck, buffer = pptx.Presentation(), io.BytesIO()
    slide = deck.slides.add_slide(deck.slide_layouts[5])
    slide.shapes.title.text = "The relief\vvalve"
    slide.shapes.add_group_shape().shapes.add_textbox(0, 0, 9, 9).text = "安全\v弁\nPump"
    slide.shapes.add_table(1, 1, 0, 0, 9, 9).table.cell(0, 0).text = "Gauge"
    slide.notes_slide.notes_text_frame.text = "Speak slowly."
    deck.save(buffer)
    save(tmp_path, "a.pptx", buffer.getvalue())
    [document], _ = imported(tmp_path, lang="en")
    assert document.text == "The relief valve\n安全弁\nPump\nGauge\nSpeak slowly."


SRT = """1
00:00:01,000 --> 00:00:02,000
{\\an8}<i>They opened the relief
valve and the pressure</i>

2
00:00:02,100 --> 00:00:03,000
gauge fell.

3
00:00:04,000 --> 00:00:05,000
- How far
- 12
"""
VTT = """WEBVTT - a talk

NOTE not spoken

opening
00:01.000 --> 00:02.000 align:start
<v Ann>They opened the <c.red>relief</c>

00:02.000 --> 00:03.000
They opened the relief
valve <00:02.500>and the pressure&nbsp;gauge fell.

NOTE nor this

last
00:04.000 --> 00:05.000
- How far
- 12
"""
SPOKEN = "They opened the relief valve and the pressure gauge fell.\nHow far\n12"
JAPANESE_SRT = (
    "1\n0:00:01,0 --> 0:00:02,0\n安全\n弁を開けた\n\n2\n0:00:02,0 --> 0:00:03,0\n圧力が下がった\n"
)
MARKDOWN = """---
title: "Boilers"
layout: page
---\t
# The **relief** valve {#valve}

Open the [pressure
gauge](https://example.org/a_b "tip")[^1] with `a<b>` &amp; <kbd>care</kbd>. ![logo](a.png)

```sh
make all
```

- [x] これは**「安全弁」**です

| Part | Use |
|---|---|
| pump | water |

<!-- unseen -->
<div align="center"><custom>Centred</custom></div>

[^1]: Footnote
"""


@pytest.mark.parametrize(
    ("name", "content", "text"),
    [
        ("a.srt", SRT.replace("\n", "\r\n").encode("utf-16"), SPOKEN),
        ("a.txt", SRT.replace("\n\n", "\n"), SPOKEN),
        ("a.vtt", VTT, SPOKEN),
        ("a.srt", JAPANESE_SRT.encode("cp932"), "安全弁を開けた\n圧力が下がった"),
        (
            "a.pot",
            'msgid ""\nmsgstr ""\n\n#: a.c:1\nmsgid "relief "\n"valve"\nmsgstr ""',
            "relief valve",
        ),
        (
            "a.md",
            MARKDOWN,
            "Boilers\nThe relief valve\nOpen the pressure gauge with a<b> & care.\n"
            "これは「安全弁」です\nPart\nUse\npump\nwater\nCentred\nFootnote",
        ),
    ],
)
def test_syntax_is_not_text(tmp_path, name, content, text):
    assert text_of(tmp_path, name, content) == text
