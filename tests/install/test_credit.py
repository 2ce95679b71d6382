"""Exports credit the default dictionary when they hold its entries, and only then."""

import zipfile

import pytest

from corpus.readers.dictionaries import read_termbase
from corpus.seeds.editions import LICENCE_URL
from lexicon import exports
from lexicon.results import Entry

LANGUAGES = ("en", "ja")
OF_TERMS = [name for name, one in exports.FORMATS.items() if not one.sentences]
OTHERS = [
    Entry("kelp", "昆布", *LANGUAGES, 0.9),
    Entry("kite", "カイト", *LANGUAGES, 0.9, "dictionary"),  # the user's own
]
LISTED = Entry("Kirisawa", "霧沢", *LANGUAGES, 0.9, "dictionary")


def all_text(path):
    if not zipfile.is_zipfile(path):
        return path.read_text("utf-8")
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist())


def test_every_format_of_terms_credits_what_it_owes(mirror, tmp_path):
    for name in OF_TERMS:
        path = tmp_path / f"{name}{exports.FORMATS[name].suffix}"
        report = exports.export(name, path, LANGUAGES, iter(OTHERS), uses_default=True)
        assert (report.written, report.credit, report.credit_file) == (2, "", None), name
        assert "EDRDG" not in all_text(path), name

        report = exports.export(name, path, LANGUAGES, iter([*OTHERS, LISTED]), uses_default=True)
        assert report.written == 3, name
        assert LICENCE_URL in report.credit and "2025-01-05" in report.credit, name
        assert report.credit in all_text(report.credit_file or path), name


@pytest.mark.parametrize("name", ["xlsx", "tbx", "omegat"])
def test_a_credit_is_not_read_back_as_an_entry(mirror, tmp_path, name):
    path, problems = tmp_path / f"terms{exports.FORMATS[name].suffix}", []
    exports.export(name, path, LANGUAGES, [LISTED], uses_default=True)
    read = read_termbase(path, LANGUAGES, problem=problems.append)
    assert (list(read.entries), problems) == ([("Kirisawa", "霧沢")], [])
