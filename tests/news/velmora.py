"""Model-written news about a fictional island, and projects built from it."""

import datetime as dt

from corpus.document import Document
from corpus.store import Store, documents
from yakugo import Project

DAY = dt.date(2024, 5, 20)
HARBOUR = [
    Document(
        "en/harbour",
        "en",
        "The Ocean Safety Bureau (OSB) opened a floating lighthouse in the harbour on Monday.\n"
        "Engineer Doran Pelmiro said that the floating lighthouse will guide ships in fog.\n"
        "Fishermen welcomed the plan, and the mayor thanked the government.",
        date=DAY,
        url="http://example.org/en/harbour",
    ),
    Document(
        "ja/harbour",
        "ja",
        "海上保全局(OSB)は月曜日、港に浮体式灯台を開設した。\n"
        "技師のドラン・ペルミロ氏は、浮体式灯台が霧の中で船を導くと述べた。\n"
        "漁師は計画を歓迎し、市長は政府に感謝した。",
        date=DAY,
        url="http://example.org/ja/harbour",
    ),
]


def store_of(project):
    return Store(project.folder / "yakugo.db")


def add(project, articles):
    with store_of(project) as store:
        documents.add(store, articles)


def project_of(folder, articles, languages=("en", "ja"), settings="", **options):
    project = Project.create(folder, languages, **options)
    if settings:
        path = project.folder / "yakugo.toml"
        default = str(options.get("default_dictionary", True)).lower()
        path.write_text(
            f"languages = {list(languages)}\ndefault_dictionary = {default}\n{settings}"
        )
    add(project, articles)
    project.update()
    return project


def best(project, term, **options):
    found = project.lookup(term, learned=True, **options).translations
    return found[0].target if found else None


def paired(project):
    return {pair[:2] for pair in project.pairs()}


def table(project, sql):
    with store_of(project) as store:
        return store.rows(sql)
