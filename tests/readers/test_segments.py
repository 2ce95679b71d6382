from xml.sax.saxutils import escape

import pytest

from corpus.readers import limits
from corpus.readers.parallel import read_segments
from corpus.readers.segments import Segment
from settings.errors import YakugoError
from tests.readers.files import EN_JA, imported, save, word, zipped

PAIRS = [("Open the valve.", "弁を開く。"), ("Check the gauge.", "計器を確認する。")]


def xliff(units, attributes='source-language="en-US" target-language="ja-JP"', header=""):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff">'
        f"<file {attributes}><header>{header}</header><body>{units}</body></file></xliff>"
    )


def unit(source, target):
    return f"<trans-unit><source>{source}</source><target>{target}</target></trans-unit>"


def read(tmp_path, content, name="a.xlf", languages=EN_JA):
    return read_segments(save(tmp_path, name, content), languages, problem=pytest.fail)


UNITS = "".join(unit(*pair) for pair in PAIRS)
TRADOS = xliff(
    '<trans-unit translate="no"><source><x id="0"/></source></trans-unit>'
    "<trans-unit><source>Open the valve. Check the gauge. Rest.</source><seg-source>"
    '<g id="1"><mrk mtype="seg" mid="1">Open the val<x id="7"/>ve.</mrk></g> '
    '<mrk mtype="seg" mid="2">Check the<x id="8"/>gauge.</mrk><mrk mtype="seg" mid="3">Rest.</mrk>'
    '</seg-source><target><g id="1"><mrk mtype="seg" mid="1"><mrk mtype="x-sdl-deleted">バルブ'
    '</mrk><mrk mtype="x-sdl-added">弁</mrk>を開く。</mrk></g><mrk mtype="seg" mid="2">'
    '計器を確認する。</mrk><mrk mtype="seg" mid="3"/></target></trans-unit>',
    header='<reference><internal-file form="base64">UEsDBA==\n</internal-file></reference>'
    '<tag-defs><tag id="7"><ph name="b">&lt;bookmarkstart name="a"/></ph></tag></tag-defs>',
)
MEMOQ = xliff(
    unit("Open the<ph>&lt;mq:ch val=&quot;\t&quot; /></ph>valve.", "弁を開く。")
    + "<trans-unit><source>Check the <bpt>{}</bpt>gauge<ept>{}</ept>.</source><target>計器を"
    '<mrk mtype="x-mq-tc" mq:tctype="del">点検</mrk>確認する。</target><mq:minorversions>'
    f"<mq:historical-unit>{unit('Old', '旧')}</mq:historical-unit></mq:minorversions></trans-unit>"
)
PO = r"""msgid ""
msgstr "Language: ja_JP\nContent-Type: text/plain; charset=EUC-JP\n"

msgctxt "menu"
msgid "_Open the valve."
msgstr "弁を開く。(_O)"

#, fuzzy
msgid "Close the valve."
msgstr "弁を開く。"

msgid "Check the\n"
"<b>gauge</b>."
msgid_plural "Check the gauges."
msgstr[0] "計器を確認\nする。"

#~ msgid "Gone"
#~ msgstr "廃止"
"""
FORMS = {
    "plain.xlf": xliff(UNITS + unit("Not yet.", "")),
    "unstated.xliff": xliff(UNITS, "").encode("utf-16"),
    "copied.xlf": xliff(UNITS + unit("Wait.", "Wait.").replace("<target", '<target state="new"')),
    "two.xlf": '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" srcLang="en" trgLang="ja">'
    "<file><unit>"
    + "<ignorable><source> </source></ignorable>".join(
        f"<segment><source>{a}</source><target>{b}</target></segment>" for a, b in PAIRS
    )
    + "</unit></file></xliff>",
    "job.docx.sdlxliff": TRADOS,
    "job.mqxliff": MEMOQ,
    "job.mqxlz": zipped({"document.mqxliff": MEMOQ, "skeleton.xml": "<a/>"}),
    "ja.po": PO.encode("euc_jp"),
    "bare.docx": word("Draft", [list(pair) for pair in PAIRS], [["Date", "5 March"]]),
    "cells.docx": word([["\n".join(side) for side in zip(*PAIRS, strict=True)]]),
    "review.docx": word(
        [
            ["Segment ID", "Segment status", "Source segment", "Target segment"],
            ["1", "Translated (100%)", "Open the <3>valve</3>.", "<3>弁</3>を開く。"],
            ["2", "Draft", *PAIRS[1]],
        ]
    ),
    "keyed.tsv": "".join(f"menu.item{n}\t{a}\t{b}\n" for n, (a, b) in enumerate(PAIRS)),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_bilingual_file_gives_the_clean_result(tmp_path, name):
    segments = read(tmp_path, FORMS[name], name)
    assert [segment[:3] for segment in segments] == [(*pair, "en") for pair in PAIRS]
    assert segments[0].pair(("ja", "en")) == PAIRS[0][::-1]


def test_a_file_keeps_its_own_direction(tmp_path):
    content = xliff(unit("弁", "valve"), 'source-language="ja" target-language="en"')
    assert read(tmp_path, content) == [Segment("弁", "valve", "ja", "segment 1")]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ('relief<x ctype="lb"/>valve', "relief valve"),
        ('relief<ph type="fmt" subType="xlf:lb"/>valve', "relief valve"),
        ("relief<ph>{\\line}</ph>valve<ph>{1}</ph>.", "relief valve."),
        ("re<ph>&lt;wbr/></ph>lief <bpt>&lt;b></bpt>v<ept>&lt;/b></ept>alve", "relief valve"),
        ("pump<ept>&lt;/li></ept><bpt>&lt;li></bpt>valve", "pump valve"),
        ('<g ctype="x-html-li">pump</g><g ctype="bold">v</g>alve', "pump valve"),
        ("R<ph>&amp;amp;</ph>D<ph>&amp;nbsp;</ph>unit", "R&D unit"),
        ('安全<x ctype="lb"/>弁と\n計器', "安全弁と計器"),
        (
            "<![CDATA[<p>The <a href='x'>valve</a></p><p>R&amp;D&nbsp;unit</p>]]>",
            "The valve R&D unit",
        ),
        (escape("relief<br />valve\\nand gauge"), "relief valve and gauge"),
        (escape("Type <name> if a < b, in C:\\new"), "Type <name> if a < b, in C:\\new"),
    ],
)
def test_codes_and_markup(tmp_path, source, text):
    variants = f'<tuv lang="en"><seg>{source}</seg></tuv><tuv lang="ja"><seg>弁</seg></tuv>'
    tmx = f"<tmx><tu>{variants}</tu></tmx>"
    assert read(tmp_path, xliff(unit(source, "弁")))[0].source == text
    assert read(tmp_path, tmx, "a.tmx")[0].source == text


def test_an_embedded_original_may_be_of_any_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_CHARACTERS", 200_000)
    assert len(read(tmp_path, TRADOS.replace("UEsDBA==\n", "UEsDBA==\n" * 150_000))) == 2


def test_an_identifier_keeps_its_underscore(tmp_path):
    content = (
        'msgid "Set file_name"\nmsgstr "file_name を設定"\n\nmsgid "Sa&ve"\nmsgstr "保存(&V)"\n'
    )
    assert [s[:2] for s in read(tmp_path, content, "a.po")] == [
        ("Set file_name", "file_name を設定"),
        ("Save", "保存"),
    ]


@pytest.mark.parametrize(
    ("name", "content", "languages", "message"),
    [
        ("a.xlf", xliff(UNITS), ("en", "fr"), "is in en and ja"),
        ("a.xlf", xliff(unit("Not yet.", "")), EN_JA, "holds no aligned text"),
        ("a.docx", word("Only prose.", [["Pump", "Broken"]]), EN_JA, "Give its translation too"),
        ("a.po", 'msgid "a"\nmsgstr "b"\nnonsense\n', EN_JA, "line 3: not valid PO"),
        (
            "gl.po",
            'msgid ""\nmsgstr "Language: gl"\n\nmsgid "The window was not shown"\nmsgstr "Non"',
            ("es", "gl"),
            "is in en and gl",
        ),
    ],
)
def test_the_wrong_file_is_refused(tmp_path, name, content, languages, message):
    with pytest.raises(YakugoError, match=message):
        read(tmp_path, content, name, languages)


@pytest.mark.parametrize("name", ["plain.xlf", "job.mqxlz", "ja.po", "bare.docx"])
def test_a_plain_import_points_to_the_unused_translations(tmp_path, caplog, name):
    save(tmp_path, name, FORMS[name])
    [document], problems = imported(tmp_path, lang="en")
    assert PAIRS[0][0] in document.text
    assert not problems
    assert f"{name} holds translations too. `import --parallel` would use them." in caplog.text
