"""A small project whose news cannot tell a term's translation from its neighbour. Model-written."""

import json

import pytest

from corpus.folding import fold
from corpus.store import Store, terms
from lexicon import queries, records
from tests.search.engines import Server
from yakugo import Project

DICTIONARY = {
    **{"harbour": "港", "wave": "波", "sea": "海", "ship": "船", "bread": "パン", "milk": "牛乳"},
    **{"school": "学校", "teacher": "教師", "bank": "銀行", "money": "金", "snow": "雪"},
}
NEWS = [
    (
        "The marigraph and the bakery stand by the harbour and the sea.",
        "検潮器と菓子屋は港と海にある。",
    ),
    ("The teacher came to the school.", "教師が学校に来た。"),
    ("The bank has money.", "銀行に金がある。"),
    ("The snow fell on the ship.", "雪が船に降った。"),
]
WEB = {
    "en": ["A marigraph records each wave of the sea in the harbour.", "A bakery sells bread."],
    "ja": ["検潮器は港で海の波を記録する。", "菓子屋はパンと牛乳を売る。"],
}


def write(path, rows):
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


@pytest.fixture(scope="session")
def learned_news(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web_ranking")
    project = Project.create(folder / "project", ("en", "ja"), default_dictionary=False)
    (folder / "seed.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in DICTIONARY.items()))
    project.add_dictionary(folder / "seed.tsv")
    rows = [
        {"id": f"{lang}{n}", "lang": lang, "date": f"2024-0{n + 1}-01", "text": text}
        for n, pair in enumerate(NEWS)
        for lang, text in zip(("en", "ja"), pair, strict=True)
    ]
    project.import_documents(write(folder / "news.jsonl", rows))
    project.update()
    return project


@pytest.fixture
def project(learned_news, tmp_path):
    return learned_news.backup(tmp_path / "project")


@pytest.fixture
def local(project, tmp_path):
    """The project, with the local engine."""
    rows = [{"id": text, "lang": lang, "text": text} for lang in WEB for text in WEB[lang]]
    project.import_documents(write(tmp_path / "web.jsonl", rows), web_index=True)
    project.add_engine("local")
    return project


@pytest.fixture
def opened(project):
    with Store(project.folder / "yakugo.db") as store:
        yield store


@pytest.fixture
def rank(opened):
    """Replaces the lexicon with {English term: {translation: probability}}."""

    def row(text, scores):
        silent = bytes([records.SILENT] * len(records.SIGNALS))
        answers = b"".join(records.ANSWER.pack(p, 1, 1, 0, silent) for p in scores.values())
        return terms.TermRow(
            "en",
            queries.ids("en", text)[0],
            text,
            fold(text),
            "noun",
            1,
            1,
            None,
            *next(iter(scores.items())),
            "\t".join(scores),
            answers,
            b"",
            None,
            False,
        )

    def replace(lexicon):
        opened.db.execute("DELETE FROM terms")
        terms.write(opened, [row(*item) for item in lexicon.items()], 0.5)

    return replace


@pytest.fixture
def server():
    started = Server()
    yield started
    started.close()
