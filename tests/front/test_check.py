import json

import docx
import openpyxl
import pytest

from yakugo import Project

GLOSSARY = """en\tja\tstatus
swine flu\t新型インフルエンザ\tpreferred
swine flu\t豚インフルエンザ\tforbidden
swine flu\tインフル\tforbidden
colour\t色\tpreferred
background colour\t地色\tpreferred
fill\t塗りつぶす\tpreferred
US\t米国\tpreferred
area\t領域\tpreferred
bank\t銀行\tpreferred
path\tパス\tpreferred
server\tサーバー\tpreferred
server\tサーバ\tforbidden
user\tユーザー\tpreferred
vaccine\tワクチン\tpreferred
vaccine\t予防接種剤\tadmitted
"""
SOURCE = [
    "Swine flu reached the city in March.",
    "Doctors ordered 500 vaccines. The bank paid for them.",
    "Schools closed for 12 days because of swine flu.",
]
TARGET = [
    "新型インフルエンザは3月に市に達した。",
    "医師たちは500本のワクチンを注文し、銀行がその代金を払った。",
    "新型インフルエンザのため、学校は12日間休校した。",
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("client")
    project = Project.create(folder, ("en", "ja"))
    (folder / "client.tsv").write_text(GLOSSARY, encoding="utf-8")
    project.add_dictionary(folder / "client.tsv", binding=True)
    project.update()
    return project


def written(path, lines):
    path.write_text("\n\n".join(lines), encoding="utf-8")
    return path


def findings(project, tmp_path, *rows, **options):
    table = written(tmp_path / "job.tsv", ["\n".join(["en\tja", *map("\t".join, rows)])])
    return [(f.kind, f.term, f.found) for f in project.check(table, **options).findings]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("It filled the areas.", "領域を塗りつぶしました。", []),
        ("It filled the areas.", "地域を塗りつぶしました。", [("missing", "area", "地域")]),
        ("Choose a background colour.", "地色を選びます。", []),
        (
            "Choose a background colour.",
            "背景色を選びます。",
            [("missing", "background colour", "背景色")],
        ),
        ("Enter the path.", "パスワードを入力する。", [("missing", "path", "")]),
        ("The server is up.", "サーバーは稼働中だ。", []),
        ("The server is up.", "サーバは稼働中だ。", [("forbidden", "server", "サーバ")]),
        ("They are a part of us.", "彼らは私たちの一部だ。", []),
        ("The river bank is wet.", "川岸は濡れている。", []),
        (
            "Swine flu spread.",
            "豚インフルエンザが広がった。",
            [("forbidden", "swine flu", "豚インフルエンザ")],
        ),
        ("It spread.", "インフルが広がった。", [("forbidden", "", "インフル")]),
        ("It spread.", "新型インフルエンザが広がった。", []),
    ],
)
def test_inflection_and_longer_terms_are_allowed_for(client, tmp_path, source, target, expected):
    assert findings(client, tmp_path, (source, target)) == expected


def test_a_translation_into_english_is_checked_too(client, tmp_path):
    rows = [("Two banks shut.", "銀行が二つ閉まった。"), ("A lender opened.", "銀行が開いた。")]
    assert [row[:2] for row in findings(client, tmp_path, *rows, lang="ja")] == [
        ("missing", "銀行")
    ]


def test_terms_rendered_in_two_ways(client, tmp_path):
    rows = [
        ("The vaccine works.", "ワクチンは効く。"),
        ("A kelp battery is cheap.", "昆布電池は安い。"),
        ("We sell kelp batteries.", "昆布電池を売っている。"),
        ("The vaccine is new.", "予防接種剤は新しい。"),
        ("The kelp battery failed.", "海藻バッテリーが故障した。"),
        ("A user left.", "ユーザーが去った。"),
        ("Users came.", "ユーザが来た。"),
    ]
    assert findings(client, tmp_path, *rows) == [
        ("inconsistent", "vaccine", "予防接種剤"),
        ("inconsistent", "kelp battery", "海藻バッテリー"),
        ("inconsistent", "user", "ユーザ"),
    ]


def test_two_files_are_aligned_and_the_exit_code_tells(yakugo, client, tmp_path):
    document = docx.Document()
    for line in SOURCE:
        document.add_paragraph(line)
    document.save(source := tmp_path / "news.docx")
    assert "0 findings" in yakugo(client, "check", source, written(tmp_path / "a.txt", TARGET)).err
    wrong = written(tmp_path / "b.txt", [*TARGET[:2], "=" + TARGET[2].replace("新型", "豚")])
    assert "**豚インフルエンザ**" in yakugo(client, "check", source, wrong, code=5).out
    (found,) = yakugo(client, "check", source, wrong, "--format", "json", code=5).json["findings"]
    assert (found["place"], found["source"]["text"]) == ("paragraph 3", SOURCE[2])
    yakugo(client, "check", source, wrong, "-o", tmp_path / "out.xlsx", code=5)
    _, row = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    assert [cell.value for cell in row[1:4]] == ["forbidden", "swine flu", "新型インフルエンザ"]
    assert row[-1].value.startswith("=") and row[-1].data_type == "s"


def test_a_sentence_that_was_left_out_is_reported(client, tmp_path):
    paths = written(tmp_path / "en.txt", SOURCE), written(tmp_path / "ja.txt", TARGET[::2])
    assert [one.term for one in client.check(*paths).findings] == ["vaccine", "bank"]


def test_folders_and_lists_of_documents(client, tmp_path):
    wrong = [line.replace("銀行", "市") for line in TARGET]
    for lang, lines in (("en", SOURCE), ("ja", wrong)):
        (tmp_path / lang).mkdir()
        written(tmp_path / lang / "flu.txt", lines)
        written(tmp_path / f"{lang}.jsonl", [json.dumps({"id": "flu", "text": "\n".join(lines)})])
    for ending, place in (("", "flu.txt, paragraph 2"), (".jsonl", "flu, paragraph 2")):
        (found,) = client.check(tmp_path / f"en{ending}", tmp_path / f"ja{ending}").findings
        assert (found.term, found.place) == ("bank", place)


def test_mistakes_are_explained(yakugo, client, tmp_path):
    source, target = written(tmp_path / "en.txt", SOURCE), written(tmp_path / "ja.txt", TARGET)
    assert "both seem to be in en" in yakugo(client, "check", source, source, code=1).err
    assert "no aligned text" in yakugo(client, "check", source, code=1).err
    assert "another name" in yakugo(client, "check", source, target, "-o", target, code=1).err
    assert target.read_text(encoding="utf-8") == "\n\n".join(TARGET)
