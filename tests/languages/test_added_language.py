"""A language in another script, from `yakugo language add` to its translations. The Russian is
model-written."""

import itertools

import pytest

from corpus.decoding import decode
from corpus.languages import forget
from tests.front.conftest import yakugo  # noqa: F401

RULES = """
code = "qru"
name = "Toy Russian"
term_pattern = "A*N+"
function_words = "и в на не что это"
stem_letters = "аеиоуыяйю"
encodings = "cp1251 koi8-r"
months = [
    "января", "февраля", "марта", "апреля", "мая", "июня",
    "июля", "августа", "сентября", "октября", "ноября", "декабря",
]
"""
SUBJECTS = {"банк": "bank", "завод": "factory", "инженер": "engineer", "профессор": "professor"}
VERBS = {"строит": "builds", "покупает": "buys", "проверяет": "tests"}
OBJECTS = {
    "приливный генератор": "tidal generator",
    "солнечный парус": "solar sail",
    "водяной насос": "water pump",
    "ветряной двигатель": "wind engine",
}
SENTENCES = list(itertools.product(SUBJECTS, VERBS, OBJECTS))


@pytest.fixture
def added(yakugo, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setenv("YAKUGO_LANGUAGES", str(tmp_path / "installed"))
    (tmp_path / "language.toml").write_text(RULES, "utf-8")
    (tmp_path / "termhood.toml").write_text('vague = "новый"', "utf-8")
    tags = ("NOUN", "VERB", "ADJ", "NOUN", "PUNCT")
    sentences = [
        "".join(
            "\t".join([str(number), word, word.lower(), tag, *"______"]) + "\n"
            for number, (word, tag) in enumerate(
                zip(f"{subject.title()} {verb} {thing} .".split(), tags, strict=True), 1
            )
        )
        for subject, verb, thing in SENTENCES[::5]
    ]
    (tmp_path / "toy.conllu").write_text("\n".join(sentences), "utf-8")
    yakugo(tmp_path, "language", "add", tmp_path, tmp_path / "toy.conllu")
    yield tmp_path
    forget()


def test_a_cyrillic_language_has_its_terms_listed_and_translated(added, yakugo):  # noqa: F811
    assert (added / "installed/qru/termhood.toml").is_file()
    russian = [f"{subject.title()} {verb} {thing}." for subject, verb, thing in SENTENCES]
    english = [f"The {SUBJECTS[s]} {VERBS[v]} a {OBJECTS[o]}." for s, v, o in SENTENCES]
    assert decode(russian[0].encode("koi8-r")) == russian[0]

    job, memory = added / "job", added / "memory.tsv"
    yakugo(job, "init", "--languages", "en", "qru")
    (added / "report.txt").write_text("\n".join(russian), "cp1251")
    listed = yakugo(job, "terms", added / "report.txt", "--format", "tsv").rows
    assert set(OBJECTS) <= {row[0] for row in listed}

    memory.write_text("".join(map("{}\t{}\n".format, russian, english)), "cp1251")
    yakugo(job, "import", "--parallel", memory)
    yakugo(job, "update")
    exported = added / "glossary.tsv"
    yakugo(job, "export", "-o", exported)
    assert "water pump\tводяной насос" in exported.read_text("utf-8-sig")
    for term, translation in [*OBJECTS.items(), ("банк", "bank"), ("factory", "завод")]:
        (answer,) = yakugo(job, "lookup", term, "--format", "json").json
        assert answer["translations"][0]["target"] == translation
