import pytest

from corpus.readers.translations import read_translations
from corpus.store import documents as stored
from settings.errors import YakugoError
from tests.readers.files import (
    EN_JA,
    ENGLISH,
    JAPANESE,
    imported,
    jsonl,
    save,
    whole_page,
    word,
    workbook,
    zipped,
)


def read(*paths, languages=EN_JA, **options):
    return read_translations(paths, languages, html=whole_page, problem=pytest.fail, **options)


def names(found):
    return [tuple(document.id.partition("#")[0] for document in pair) for pair in found.pairs]


@pytest.mark.parametrize(
    ("english", "japanese"),
    [
        (word(ENGLISH, [["Pump", "ポンプ"]], ENGLISH * 4), word(JAPANESE)),
        (f"{ENGLISH}\n{ENGLISH}", JAPANESE.encode("cp932")),
        (workbook(A=[["Harbour", ENGLISH]]), workbook(A=[["港", JAPANESE]])),
    ],
)
def test_two_files_are_counterparts_whatever_their_names_and_order(tmp_path, english, japanese):
    found = read(save(tmp_path, "hokoku", japanese), save(tmp_path, "report", english))
    assert names(found) == [("report", "hokoku")]
    assert not found.segments


def test_two_files_in_one_language_are_refused_unless_told(tmp_path):
    paths = [save(tmp_path, name, ENGLISH + name) for name in ("a.txt", "b.txt")]
    with pytest.raises(YakugoError, match="only en was found"):
        read(*paths)
    assert names(read(*paths, swap=True)) == [("b.txt", "a.txt")]


def test_two_bilingual_files_are_each_read_as_such(tmp_path):
    found = read(save(tmp_path, "a.tsv", "Port\t港\n"), save(tmp_path, "b.txt", "雨\tRain\n"))
    assert found.segments == [("a.tsv", [("Port", "港")]), ("b.txt", [("Rain", "雨")])]


def test_folders_are_paired_by_name_and_the_rest_is_left(tmp_path):
    matching = [
        ("2023/a.txt", "2023/a.txt"),
        ("2024/a.txt", "2024/a.md"),
        ("Guide 01_en-US.txt", "moved/guide-1 (JA).txt"),
        ("規程_英語版.txt", "規程.txt"),
    ]
    for number, (english, japanese) in enumerate([*matching, ("b.txt", "c.txt")]):
        save(tmp_path, f"en/{english}", f"{ENGLISH} {number}")
        save(tmp_path, f"ja/{japanese}", f"{JAPANESE}{number}")
    save(tmp_path, "en/notes.txt", ENGLISH * 50)
    save(tmp_path, "ja/notes.txt", JAPANESE)
    save(tmp_path, "ja/memory.tsv", "Port\t港\n")
    found = read(tmp_path / "en", tmp_path / "ja")
    assert sorted(names(found)) == matching
    assert sorted(d.source for d in found.unpaired) == ["b.txt", "c.txt", "notes.txt", "notes.txt"]
    assert found.segments == [("memory.tsv", [("Port", "港")])]
    assert len(read(tmp_path).pairs) == len(matching)


def test_a_zip_and_records_with_equal_ids(tmp_path):
    archive = save(tmp_path, "a.zip", zipped({"en/a.txt": ENGLISH, "ja/a.txt": JAPANESE}))
    assert names(read(archive)) == [("en/a.txt", "ja/a.txt")]
    english = save(tmp_path, "a.jsonl", jsonl(*({"id": n, "text": ENGLISH} for n in (1, 2))))
    japanese = save(tmp_path, "b.jsonl", jsonl(*({"id": n, "text": JAPANESE} for n in (2, 3))))
    assert names(read(english, japanese)) == [("2", "2")]
    english = save(tmp_path, "a.csv", f'id,text\nn-1,"{ENGLISH}"\nn-2,"{ENGLISH}"')
    japanese = save(tmp_path, "b.csv", f"id,text\nn-2,{JAPANESE}\nn-3,{JAPANESE}")
    assert names(read(english, japanese)) == [("n-2", "n-2")]


def test_a_corpus_of_one_sentence_a_line(tmp_path):
    pairs = [("Rain, " * (n % 7) + f"day {n}.", "雨、" * (n % 7) + f"{n}日。") for n in range(1000)]
    english, japanese = ("\n".join(side) for side in zip(*pairs, strict=True))
    found = read(save(tmp_path, "train.ja", japanese), save(tmp_path, "train.en", english))
    assert found.segments == [("train.ja", pairs)]


def test_counterparts_are_declared_once_even_if_already_stored(tmp_path, store):
    paths = save(tmp_path, "en/a.txt", ENGLISH), save(tmp_path, "ja/a.txt", JAPANESE)
    stored.add(store, imported(tmp_path / "en", tmp_path / "ja")[0])
    assert stored.add_counterparts(store, read(tmp_path / "en", tmp_path / "ja").pairs) == {
        "changed": 2
    }
    assert stored.add_counterparts(store, read(*paths).pairs) == {"known": 2}
    assert stored.add(store, imported(paths[0].parent)[0]) == {"known": 1}
    first, second = stored.each(store)
    assert (first.alternates, second.alternates) == ((second.id,), (first.id,))


def test_a_file_is_known_from_whichever_folder_it_is_imported(tmp_path, store):
    path = save(tmp_path, "in/manuals/a.txt", ENGLISH)
    assert stored.add(store, imported(tmp_path / "in")[0]) == {"added": 1}
    assert stored.add(store, imported(path)[0]) == {"known": 1}
    assert next(stored.each(store)).id.startswith("manuals/a.txt#")
